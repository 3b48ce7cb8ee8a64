//! Global constraints on arrays of sets, in time that does not depend on the widths of ranges.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use hashbrown::HashSet;

use super::{Arguments, set};
use crate::ranges::{self, Bound, contains};

/// Over `(sets, result)`.
pub fn union(a: &Arguments<'_>) -> bool {
    *ranges::normalized(&all_ranges(a)) == *a.set(1)
}

/// Over `(sets, result)`.
pub fn intersection(a: &Arguments<'_>) -> bool {
    let everything = vec![i64::EVERYTHING];
    a.sets(0).iter().fold(everything, |common, set| ranges::intersection(&common, set)) == a.set(1)
}

pub fn all_disjoint(a: &Arguments<'_>) -> bool {
    let mut ranges = all_ranges(a);
    ranges.sort_unstable_by_key(|range| *range.start());
    ranges.is_sorted_by(|left, right| left.end() < right.start())
}

fn all_ranges(a: &Arguments<'_>) -> Vec<RangeInclusive<i64>> {
    a.sets(0).iter().flatten().cloned().collect()
}

/// No two sets have two elements in common.
pub fn share_at_most_one(a: &Arguments<'_>) -> bool {
    let sets = a.sets(0).iter();
    sets.clone().enumerate().all(|(position, right)| {
        let mut earlier = sets.clone().take(position);
        earlier.all(|left| ranges::cardinality(&ranges::intersection(left, right)) <= 1)
    })
}

pub fn all_different(a: &Arguments<'_>) -> bool {
    let mut seen = HashSet::new();
    a.sets(0).iter().all(|set| seen.insert(set))
}

/// How the first array compares to the second, a proper prefix being the smaller.
pub fn lexicographic(a: &Arguments<'_>) -> Ordering {
    let (left, right) = (a.sets(0).iter(), a.sets(1).iter());
    let by_length = left.len().cmp(&right.len());
    let mut orders = left.zip(right).map(|(left, right)| set::compare(left, right));
    orders.find(|order| order.is_ne()).unwrap_or(by_length)
}

/// Over `(earlier value, later value, sets)`: the first set to hold just one of the two values, if
/// there is one, holds the earlier.
pub fn value_precede(a: &Arguments<'_>) -> bool {
    let (earlier, later) = (a.int(0), a.int(1));
    let first = a.sets(2).iter().find(|set| contains(set, earlier) != contains(set, later));
    first.is_none_or(|set| contains(set, earlier))
}
