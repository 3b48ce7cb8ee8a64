//! Two arrays that are each other's inverse. The violation is the number of items whose image does not
//! point back to them.

use fastrand::Rng;

use super::measure::{Measure, Wish, place, rotated};

/// The arguments are the first array and then the second, which is as long.
pub struct Inverse {
    bases: [i64; 2],
    /// The number of pairs of items that point to each other.
    pairs: usize,
}

impl Inverse {
    pub fn new(bases: [i64; 2]) -> Self {
        Self { bases, pairs: 0 }
    }

    /// The slot that an item with this value points to, and the value that would point back.
    fn image(&self, arguments: &[i64], slot: usize, value: i64) -> Option<(usize, i64)> {
        let length = arguments.len() / 2;
        let (own, other) = (slot / length, 1 - slot / length);
        let image = other * length + place(value, self.bases[other], length)?;
        Some((image, self.bases[own].checked_add((slot % length) as i64)?))
    }

    fn is_paired(&self, arguments: &[i64], slot: usize, value: i64) -> bool {
        self.image(arguments, slot, value).is_some_and(|(image, back)| arguments[image] == back)
    }
}

impl Measure for Inverse {
    fn reset(&mut self, arguments: &[i64]) {
        let slots = 0..arguments.len() / 2;
        self.pairs = slots.filter(|&slot| self.is_paired(arguments, slot, arguments[slot])).count();
    }

    fn change(&mut self, arguments: &[i64], slot: usize, old: i64) {
        self.pairs -= usize::from(self.is_paired(arguments, slot, old));
        self.pairs += usize::from(self.is_paired(arguments, slot, arguments[slot]));
    }

    fn violation(&mut self, arguments: &[i64]) -> u64 {
        (arguments.len() - 2 * self.pairs) as u64
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let mut slots = rotated(arguments.len(), random);
        let slot = slots.find(|&slot| !self.is_paired(arguments, slot, arguments[slot]))?;
        Some(match self.image(arguments, slot, arguments[slot]) {
            Some((image, back)) if random.bool() => Wish::to(image, back),
            _ => Wish::any(slot),
        })
    }
}
