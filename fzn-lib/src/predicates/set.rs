//! Relations between sets of integers, in time that does not depend on the widths of their ranges.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::Arguments;
use crate::ranges::{self, contains};

pub fn member(a: &Arguments<'_>) -> bool {
    contains(a.set(1), a.int(0))
}

pub fn subset(a: &Arguments<'_>) -> bool {
    ranges::is_subset(a.set(0), a.set(1))
}

pub fn superset(a: &Arguments<'_>) -> bool {
    ranges::is_subset(a.set(1), a.set(0))
}

pub fn cardinality(a: &Arguments<'_>) -> bool {
    ranges::cardinality(a.set(0)) == a.wide(1)
}

pub fn minimum(a: &Arguments<'_>) -> bool {
    a.set(0).first().is_some_and(|range| *range.start() == a.int(1))
}

pub fn maximum(a: &Arguments<'_>) -> bool {
    a.set(0).last().is_some_and(|range| *range.end() == a.int(1))
}

/// Over `(values, weights, set, total)`. A value that is listed twice weighs twice, and one that is
/// not listed weighs nothing.
pub fn weight(a: &Arguments<'_>) -> bool {
    let entries = a.ints(0).iter().zip(a.ints(1).iter());
    let chosen = entries.filter(|&(value, _)| contains(a.set(2), value));
    chosen.map(|(_, weight)| i128::from(weight)).sum::<i128>() == a.wide(3)
}

pub fn order(a: &Arguments<'_>) -> Ordering {
    compare(a.set(0), a.set(1))
}

/// Compares the ascending lists of elements lexicographically, a prefix being the smaller.
pub fn compare(left: &[RangeInclusive<i64>], right: &[RangeInclusive<i64>]) -> Ordering {
    let Some(index) = left.iter().zip(right).position(|(left, right)| left != right) else {
        return left.len().cmp(&right.len());
    };
    // Of two ranges that start together, the shorter ends its set, which makes that a prefix, or
    // is followed by a gap, which makes its next element the greater.
    let shorter_is = |range_count: usize| {
        if index + 1 == range_count { Ordering::Less } else { Ordering::Greater }
    };
    left[index].start().cmp(right[index].start()).then_with(|| {
        if left[index].end() < right[index].end() {
            shorter_is(left.len())
        } else {
            shorter_is(right.len()).reverse()
        }
    })
}

/// Whether the third set is `{v | rule(v in first, v in second)}`. `rule(false, false)` must be
/// false.
pub fn combines(a: &Arguments<'_>, rule: fn(bool, bool) -> bool) -> bool {
    let sets @ [left, right, result] = [a.set(0), a.set(1), a.set(2)];
    // Membership changes only where a range starts or has just ended.
    let ranges = sets.into_iter().flatten();
    let mut changes = ranges.flat_map(|range| [*range.start(), range.end().saturating_add(1)]);
    changes
        .all(|value| contains(result, value) == rule(contains(left, value), contains(right, value)))
}
