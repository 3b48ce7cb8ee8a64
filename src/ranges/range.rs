//! A range of integers, and iterators over ranges.

use std::ops::RangeInclusive;

/// The integers from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Range {
    pub min: i64,
    pub max: i64,
}

impl Range {
    pub const ALL: Self = Self::new(i64::MIN, i64::MAX);

    pub const fn new(min: i64, max: i64) -> Self {
        Self { min, max }
    }

    pub fn single(value: i64) -> Self {
        Self::new(value, value)
    }

    pub fn is_empty(self) -> bool {
        self.min > self.max
    }

    /// The number of values of a non-empty range, saturating.
    pub fn size(self) -> u64 {
        self.max.abs_diff(self.min).saturating_add(1)
    }

    pub fn values(self) -> RangeInclusive<i64> {
        self.min..=self.max
    }

    pub fn negated(self) -> Self {
        Self::new(self.max.saturating_neg(), self.min.saturating_neg())
    }

    /// Extends it over `next`, which starts no earlier. Returns false if a gap lies between the two.
    pub(super) fn absorb(&mut self, next: Self) -> bool {
        let touches = next.min <= self.max.saturating_add(1);
        if touches {
            self.max = self.max.max(next.max);
        }
        touches
    }
}

impl From<&RangeInclusive<i64>> for Range {
    fn from(range: &RangeInclusive<i64>) -> Self {
        Self::new(*range.start(), *range.end())
    }
}

/// A range iterator.
pub trait Ranges: Iterator<Item = Range> + Sized {
    /// The members of the set, in ascending order.
    fn values(self) -> impl Iterator<Item = i64> {
        self.flat_map(Range::values)
    }

    /// The number of members, modulo 2⁶⁴. For the complement of a finite set this is minus that
    /// set's cardinality, so the difference between a set and a subset is still a true count.
    fn measure(self) -> i64 {
        self.fold(0, |sum, range| {
            sum.wrapping_add(range.max.wrapping_sub(range.min)).wrapping_add(1)
        })
    }
}

impl<I: Iterator<Item = Range>> Ranges for I {}

/// A range iterator that also runs from its upper end, so that negating it needs no cache.
pub trait Reversible: DoubleEndedIterator<Item = Range> {}

impl<I: DoubleEndedIterator<Item = Range>> Reversible for I {}

/// Whether `value` is in a set that is given by its ranges.
pub fn contains(set: &[Range], value: i64) -> bool {
    set.get(set.partition_point(|range| range.max < value)).is_some_and(|range| range.min <= value)
}
