//! The values that are missing between a variable's bounds.
//!
//! Moving a bound leaves the holes alone, so only questions about values within the bounds have a
//! meaning. Both bounds are members, which ends every search for one.

use std::num::NonZero;

use crate::ranges::{Range, window};

/// The widest domain that gets a bit for each value.
const WIDEST_BITSET: u64 = 4096;

#[derive(Clone, Debug)]
pub enum Holes {
    /// Bit `v mod 64` is set if `v` is missing. That serves a domain of up to 64 values, and one of
    /// any width that has never had a hole.
    Word { bits: u64, is_narrow: bool },
    /// Bit `i` is set if `base + i` is missing.
    Bits { base: i64, words: Box<[u64]> },
    /// Sorted and disjoint, but possibly adjacent, so that each can be taken back on its own.
    Gaps(Vec<Range>),
}

impl Default for Holes {
    fn default() -> Self {
        Self::Word { bits: 0, is_narrow: false }
    }
}

impl Holes {
    #[inline(always)]
    pub fn has(&self, value: i64) -> bool {
        match self {
            Self::Word { bits, .. } => upward(*bits, value) & 1 == 1,
            Self::Bits { base, words } => {
                let bit = (value - base) as usize;
                words[bit / 64] >> (bit % 64) & 1 == 1
            }
            Self::Gaps(gaps) => gaps_from(gaps, value).first().is_some_and(|gap| gap.min <= value),
        }
    }

    /// A bit for each of the 64 values from `from` on, set if it is a hole.
    #[inline(always)]
    pub fn word(&self, from: i64) -> u64 {
        match self {
            Self::Word { bits, .. } => upward(*bits, from),
            Self::Bits { base, words } => {
                let bit = (from - base) as usize;
                let next = words.get(bit / 64 + 1).copied().unwrap_or(0);
                ((u128::from(next) << 64 | u128::from(words[bit / 64])) >> (bit % 64)) as u64
            }
            Self::Gaps(gaps) => window(gaps_from(gaps, from).iter().copied(), from),
        }
    }

    /// The first value from `from` up to `to` that is a hole (`hole`), or that is none.
    #[inline]
    pub fn find_upward(&self, from: i64, to: i64, hole: bool) -> Option<i64> {
        let found = match self {
            Self::Word { bits, .. } => {
                let wanted = NonZero::new(upward(select(*bits, hole), from))?;
                from.saturating_add(wanted.trailing_zeros().into())
            }
            Self::Bits { base, words } => {
                let (bit, last) = ((from - base) as usize, (to - base) as usize);
                let mut index = bit / 64;
                let mut word = select(words[index], hole) & (u64::MAX << (bit % 64));
                while word == 0 {
                    index += 1;
                    word = select(*words[..=last / 64].get(index)?, hole);
                }
                base.saturating_add((index * 64) as i64 + i64::from(word.trailing_zeros()))
            }
            Self::Gaps(gaps) => find_among(gaps_from(gaps, from).iter().copied(), from, hole)?,
        };
        (found <= to).then_some(found)
    }

    /// The first value from `from` down to `to` that is a hole (`hole`), or that is none.
    #[inline]
    pub fn find_downward(&self, from: i64, to: i64, hole: bool) -> Option<i64> {
        let found = match self {
            Self::Word { bits, .. } => {
                let wanted = NonZero::new(downward(select(*bits, hole), from))?;
                from.saturating_sub(wanted.leading_zeros().into())
            }
            Self::Bits { base, words } => {
                let (bit, last) = ((from - base) as usize, (to - base) as usize);
                let mut index = bit / 64;
                let mut word = select(words[index], hole) & (u64::MAX >> (63 - bit % 64));
                while word == 0 {
                    index = index.checked_sub(1).filter(|&index| index >= last / 64)?;
                    word = select(words[index], hole);
                }
                base + (index * 64) as i64 + i64::from(word.ilog2())
            }
            Self::Gaps(gaps) => {
                let below = &gaps[..gaps.partition_point(|gap| gap.min <= from)];
                -find_among(below.iter().rev().map(|gap| gap.negated()), -from, hole)?
            }
        };
        (found >= to).then_some(found)
    }

    /// The number of holes between `bounds`, which are members.
    #[inline]
    pub fn count(&self, bounds: Range) -> u64 {
        match self {
            Self::Word { bits, .. } => (bits & mask(bounds)).count_ones().into(),
            Self::Bits { base, words } => {
                let (first, last) = ((bounds.min - base) as usize, (bounds.max - base) as usize);
                let mut count = 0;
                let mut word = words[first / 64] & (u64::MAX << (first % 64));
                for &next in &words[first / 64 + 1..=last / 64] {
                    count += std::mem::replace(&mut word, next).count_ones();
                }
                u64::from(count + (word << (63 - last % 64)).count_ones())
            }
            Self::Gaps(gaps) => gaps_from(gaps, bounds.min)
                .iter()
                .take_while(|gap| gap.min <= bounds.max)
                .map(|gap| gap.size())
                .sum(),
        }
    }

    /// Whether a representation has been chosen, so that holes can be added.
    #[inline(always)]
    pub fn is_chosen(&self) -> bool {
        !matches!(self, Self::Word { is_narrow: false, .. })
    }

    /// Chooses the representation for a variable that will never lie outside `hull`.
    #[cold]
    pub fn for_hull(hull: Range) -> Self {
        match hull.size() {
            ..=64 => Self::Word { bits: 0, is_narrow: true },
            size @ ..=WIDEST_BITSET => {
                Self::Bits { base: hull.min, words: vec![0; size.div_ceil(64) as usize].into() }
            }
            _ => Self::Gaps(Vec::new()),
        }
    }

    /// Makes holes of `members`.
    #[inline(always)]
    pub fn add(&mut self, members: Range) {
        debug_assert!(self.is_chosen());
        match self {
            Self::Word { bits, .. } => *bits |= mask(members),
            Self::Bits { base, words } => {
                for bit in (members.min - *base) as usize..(members.max - *base) as usize + 1 {
                    words[bit / 64] |= 1 << (bit % 64);
                }
            }
            Self::Gaps(gaps) => {
                gaps.insert(gaps.partition_point(|gap| gap.max < members.min), members);
            }
        }
    }

    /// Takes back a hole that was added as a single value.
    #[inline]
    pub fn take_back(&mut self, value: i64) {
        match self {
            Self::Word { bits, .. } => *bits &= !mask(Range::single(value)),
            Self::Bits { base, words } => {
                let bit = (value - *base) as usize;
                words[bit / 64] &= !(1 << (bit % 64));
            }
            Self::Gaps(gaps) => {
                gaps.remove(gaps.partition_point(|gap| gap.max < value));
            }
        }
    }
}

/// Turns a word so that its lowest bit is that of `value`, with the greater values above it.
#[inline(always)]
pub fn upward(bits: u64, value: i64) -> u64 {
    bits.rotate_right(value as u32)
}

/// Turns a word so that its highest bit is that of `value`, with the lesser values below it.
#[inline(always)]
pub fn downward(bits: u64, value: i64) -> u64 {
    upward(bits, value).rotate_right(1)
}

/// The bits in a word of up to 64 values.
#[inline(always)]
fn mask(values: Range) -> u64 {
    let unused = values.min.wrapping_sub(values.max).wrapping_sub(1);
    u64::MAX.wrapping_shr(unused as u32).rotate_left(values.min as u32)
}

/// The bits of the holes (`hole`), or of the members.
#[inline(always)]
fn select(word: u64, hole: bool) -> u64 {
    if hole { word } else { !word }
}

/// The gaps that end at `value` or later.
fn gaps_from(gaps: &[Range], value: i64) -> &[Range] {
    &gaps[gaps.partition_point(|gap| gap.max < value)..]
}

fn find_among(mut gaps: impl Iterator<Item = Range>, from: i64, hole: bool) -> Option<i64> {
    if hole {
        return gaps.next().map(|gap| gap.min.max(from));
    }
    let mut member = from;
    while let Some(gap) = gaps.next().filter(|gap| gap.min <= member) {
        member = gap.max + 1;
    }
    Some(member)
}
