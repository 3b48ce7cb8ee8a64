//! Boxes that may not overlap. Tasks on a machine are boxes with one axis.
//!
//! Each pair adds to the violation the least distance that one has to move to clear the other.

use fastrand::Rng;

use super::measure::{Measure, Wish, rotated};

/// A pair counts for no more than this, so that the total cannot overflow.
const DEEPEST: i64 = 1 << 24;

/// For each box the arguments are the number of its object, or 0 if it is absent, and then its origin
/// and its size along each axis.
pub struct Overlap<const AXES: usize> {
    /// Whether a box of no size has to keep out of the others too.
    is_strict: bool,
    /// For each box, the sum over its pairs.
    depths: Vec<u64>,
    total: u64,
}

impl<const AXES: usize> Overlap<AXES> {
    const STRIDE: usize = 1 + 2 * AXES;

    pub fn new(is_strict: bool) -> Self {
        Self { is_strict, depths: Vec::new(), total: 0 }
    }

    fn is_solid(&self, shape: &[i64]) -> bool {
        shape[0] != 0 && (self.is_strict || (0..AXES).all(|axis| shape[2 + 2 * axis] != 0))
    }

    #[inline]
    fn depth(&self, one: &[i64], other: &[i64]) -> u64 {
        let reach = |from: &[i64], to: &[i64], at: usize| from[at] + from[at + 1] - to[at];
        let along = |axis| reach(one, other, 1 + 2 * axis).min(reach(other, one, 1 + 2 * axis));
        let depth = (0..AXES).map(along).fold(DEEPEST, i64::min);
        let counts = depth > 0 && one[0] != other[0] && self.is_solid(one) && self.is_solid(other);
        if counts { depth as u64 } else { 0 }
    }

    fn shape(arguments: &[i64], index: usize) -> &[i64] {
        &arguments[index * Self::STRIDE..][..Self::STRIDE]
    }

    /// The first origin at or after the box's own at which it is clear of all others.
    fn next_gap(&self, arguments: &[i64], index: usize, at: usize) -> i64 {
        let mut shape = Self::shape(arguments, index).to_vec();
        let others = (0..self.depths.len()).filter(|&other| other != index);
        let mut others = Vec::from_iter(others.map(|other| Self::shape(arguments, other)));
        others.sort_unstable_by_key(|other| other[at]);
        for other in others {
            if self.depth(&shape, other) > 0 {
                shape[at] = other[at] + other[at + 1];
            }
        }
        shape[at]
    }
}

impl<const AXES: usize> Measure for Overlap<AXES> {
    fn reset(&mut self, arguments: &[i64]) {
        (self.depths, self.total) = (vec![0; arguments.len() / Self::STRIDE], 0);
        let shape = |index| Self::shape(arguments, index);
        let mut order = Vec::from_iter(0..self.depths.len());
        order.sort_unstable_by_key(|&index| shape(index)[1]);
        for (rank, &one) in order.iter().enumerate() {
            let end = shape(one)[1] + shape(one)[2];
            for &other in order[rank + 1..].iter().take_while(|&&other| shape(other)[1] < end) {
                let depth = self.depth(shape(one), shape(other));
                self.depths[one] += depth;
                self.depths[other] += depth;
                self.total += depth;
            }
        }
    }

    fn change(&mut self, arguments: &[i64], slot: usize, old: i64) {
        let index = slot / Self::STRIDE;
        let now = Self::shape(arguments, index);
        let mut before = smallvec::SmallVec::<[i64; 7]>::from_slice(now);
        before[slot % Self::STRIDE] = old;
        self.total -= std::mem::take(&mut self.depths[index]);
        let mut own = 0;
        for (other, shape) in arguments.chunks_exact(Self::STRIDE).enumerate() {
            if other != index {
                let depth = self.depth(now, shape);
                self.depths[other] = self.depths[other] + depth - self.depth(&before, shape);
                own += depth;
            }
        }
        self.depths[index] = own;
        self.total += own;
    }

    fn violation(&mut self, _: &[i64]) -> u64 {
        self.total
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let index = rotated(self.depths.len(), random).find(|&index| self.depths[index] > 0)?;
        let own = Self::shape(arguments, index);
        let others = rotated(self.depths.len(), random).filter(|&other| other != index);
        let mut shapes = others.map(|other| Self::shape(arguments, other));
        let other = shapes.find(|other| self.depth(own, other) > 0)?;
        let (first, at) = (index * Self::STRIDE, 1 + 2 * random.usize(..AXES));
        Some(match random.u8(..8) {
            0 => Wish::to(first, 0),
            1 => Wish::to(first + at + 1, other[at] - own[at]),
            2 | 3 => Wish::to(first + at, other[at] - own[at + 1]),
            4 | 5 => Wish::to(first + at, other[at] + other[at + 1]),
            _ => Wish::to(first + at, self.next_gap(arguments, index, at)),
        })
    }

    fn cost(&self, arity: usize) -> usize {
        1 + arity / 4
    }
}
