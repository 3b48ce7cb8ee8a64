//! Sets of integers or floats as lists of ranges.
//!
//! A list is *normal* if its ranges are non-empty and ascending, with a gap between any two. Equal
//! sets then have equal lists. Every function here takes normal lists unless it says otherwise.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::RangeInclusive;

/// The type of a range's bounds. A float bound is never NaN.
pub(crate) trait Bound: Copy + PartialOrd {
    const EVERYTHING: RangeInclusive<Self>;

    /// Whether `next` is greater than this bound, with room for a value in between.
    fn leaves_gap_before(self, next: Self) -> bool;

    /// The representation, for hashing.
    fn bits(self) -> u64;
}

impl Bound for i64 {
    const EVERYTHING: RangeInclusive<Self> = Self::MIN..=Self::MAX;

    fn leaves_gap_before(self, next: Self) -> bool {
        self.saturating_add(1) < next
    }

    fn bits(self) -> u64 {
        self.cast_unsigned()
    }
}

impl Bound for f64 {
    const EVERYTHING: RangeInclusive<Self> = Self::NEG_INFINITY..=Self::INFINITY;

    fn leaves_gap_before(self, next: Self) -> bool {
        self < next
    }

    fn bits(self) -> u64 {
        self.to_bits()
    }
}

pub(crate) fn is_normal<T: Bound>(ranges: &[RangeInclusive<T>]) -> bool {
    ranges.iter().all(|range| !range.is_empty())
        && ranges.is_sorted_by(|left, right| left.end().leaves_gap_before(*right.start()))
}

/// Brings any list of ranges into normal form.
pub(crate) fn normalize<T: Bound>(ranges: &mut Vec<RangeInclusive<T>>) {
    if is_normal(ranges) {
        return;
    }
    ranges.retain(|range| !range.is_empty());
    ranges.sort_unstable_by(|a, b| a.start().partial_cmp(b.start()).unwrap_or(Ordering::Equal));
    ranges.dedup_by(|next, kept| {
        let joined = !kept.end().leaves_gap_before(*next.start());
        if joined && next.end() > kept.end() {
            *kept = *kept.start()..=*next.end();
        }
        joined
    });
}

/// The normal form of any list of ranges.
pub(crate) fn normalized<T: Bound>(ranges: &[RangeInclusive<T>]) -> Cow<'_, [RangeInclusive<T>]> {
    let mut ranges = Cow::Borrowed(ranges);
    if !is_normal(&ranges) {
        normalize(ranges.to_mut());
    }
    ranges
}

/// The ranges of `set` that end at or after `value`.
fn reaching<T: Bound>(set: &[RangeInclusive<T>], value: T) -> &[RangeInclusive<T>] {
    &set[set.partition_point(|range| *range.end() < value)..]
}

pub(crate) fn contains<T: Bound>(set: &[RangeInclusive<T>], value: T) -> bool {
    reaching(set, value).first().is_some_and(|range| *range.start() <= value)
}

pub(crate) fn is_subset<T: Bound>(
    inner: &[RangeInclusive<T>],
    outer: &[RangeInclusive<T>],
) -> bool {
    inner.iter().all(|range| {
        let cover = reaching(outer, *range.end()).first();
        cover.is_some_and(|cover| cover.start() <= range.start())
    })
}

pub(crate) fn intersection<T: Bound>(
    left: &[RangeInclusive<T>],
    right: &[RangeInclusive<T>],
) -> Vec<RangeInclusive<T>> {
    let mut common = Vec::new();
    for a in left {
        for b in reaching(right, *a.start()).iter().take_while(|b| b.start() <= a.end()) {
            let start = if a.start() < b.start() { b.start() } else { a.start() };
            let end = if a.end() < b.end() { a.end() } else { b.end() };
            common.push(*start..=*end);
        }
    }
    common
}

/// The number of integers in any range, which is 0 if its bounds are crossed.
pub(crate) fn width(range: &RangeInclusive<i64>) -> i128 {
    (i128::from(*range.end()) - i128::from(*range.start()) + 1).max(0)
}

pub(crate) fn cardinality(set: &[RangeInclusive<i64>]) -> i128 {
    set.iter().map(width).sum()
}
