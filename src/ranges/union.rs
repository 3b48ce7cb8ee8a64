//! Unions of range iterators, of ranges and of single values.

use super::range::{Range, Ranges};

/// The members of either set.
pub fn union(left: impl Ranges, right: impl Ranges) -> impl Ranges {
    let (mut left, mut right) = (left.peekable(), right.peekable());
    coalesce(std::iter::from_fn(move || match (left.peek(), right.peek()) {
        (Some(a), Some(b)) if b.min < a.min => right.next(),
        _ => left.next().or_else(|| right.next()),
    }))
}

/// Joins ranges that overlap or touch, given in order of their lower ends.
pub(super) fn coalesce(ranges: impl Iterator<Item = Range>) -> impl Ranges {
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
