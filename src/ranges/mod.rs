//! Range iterators: sets of integers as streams, so that set-valued operations need no temporary
//! sets (Schulte and Tack, *View-based Propagator Derivation*, "Iterators").
//!
//! A range iterator yields non-empty ranges in ascending order, with a gap between any two. Every
//! combinator keeps that form.

mod cache;
mod complement;
mod intersection;
mod scale;
#[cfg(test)]
mod tests;
mod union;
mod window;
mod word;

use std::ops::RangeInclusive;

pub use cache::Cache;
pub use complement::complement;
pub use intersection::intersection;
pub use scale::{ceiling_division, scale, unscale};
pub use union::union;
pub use window::{members, window};
pub use word::Word;

/// The integers from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

    /// Takes in `next`, which starts no earlier, unless a gap lies between the two.
    fn absorb(&mut self, next: Self) -> bool {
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

    /// The number of members, modulo 2⁶⁴. The complement of a finite set thus measures minus that
    /// set's cardinality, and differences of measures are true counts.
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

/// The members of `kept` that are not in `removed`.
pub fn difference(kept: impl Ranges, removed: impl Ranges) -> impl Ranges {
    intersection(kept, complement(removed))
}

/// `{v + by | v ∈ set}`. Ends that pass 64 bits saturate.
pub fn offset<I: Ranges>(set: I, by: i64) -> std::iter::Map<I, impl FnMut(Range) -> Range> {
    set.map(move |range| Range::new(range.min.saturating_add(by), range.max.saturating_add(by)))
}

/// `{-v | v ∈ set}`.
pub fn minus(set: impl Reversible) -> impl Reversible {
    set.rev().map(Range::negated)
}

/// Joins ranges that overlap or touch, given in order of their lower ends.
fn coalesce(ranges: impl Iterator<Item = Range>) -> impl Ranges {
    let mut ranges = ranges.peekable();
    std::iter::from_fn(move || {
        let mut joined = ranges.next()?;
        while ranges.next_if(|&next| joined.absorb(next)).is_some() {}
        Some(joined)
    })
}

/// The set of all values in `ranges`, which may be empty, overlap and come in any order.
pub fn union_of(ranges: impl IntoIterator<Item = Range>) -> Vec<Range> {
    let mut ranges: Vec<Range> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
    ranges.sort_by_key(|range| range.min);
    coalesce(ranges.into_iter()).collect()
}

/// The set of `values`, which ascend and may repeat.
pub fn of_sorted(values: impl Iterator<Item = i64>) -> impl Ranges {
    coalesce(values.map(Range::single))
}

/// Whether `value` is in a set that is given by its ranges.
pub fn contains(set: &[Range], value: i64) -> bool {
    set.get(set.partition_point(|range| range.max < value)).is_some_and(|range| range.min <= value)
}
