//! Global constraints on sets of indices into an array.
//!
//! A walk over the elements of a set stops at the first that is no index, so its time is bounded by
//! the length of the array, however wide the set.

use std::ops::RangeInclusive;

use super::Arguments;
use super::arguments::offset;
use crate::ranges::{self, contains};

/// Over `(integers, their first index, sets, their first index)`: each index of the integers is in
/// the set that its integer names, and the sets hold nothing else.
pub fn integers(a: &Arguments<'_>) -> bool {
    let mut pairs = (a.int(1)..).zip(a.ints(0).iter());
    total_cardinality(a, 2) == a.ints(0).iter().len() as i128
        && pairs.all(|(index, value)| leads_back(a, index, value))
}

/// Over `(f, first index of f, g, first index of g)`. It is enough that `j in f[i]` implies
/// `i in g[j]`, and that both arrays have the same total cardinality.
pub fn inverse(a: &Arguments<'_>) -> bool {
    let mut pairs = (a.int(1)..).zip(a.sets(0).iter());
    total_cardinality(a, 0) == total_cardinality(a, 2)
        && pairs.all(|(index, set)| elements(set).all(|value| leads_back(a, index, value)))
}

/// Whether the third argument, indexed from the fourth, has a set at `value` that holds `index`.
fn leads_back(a: &Arguments<'_>, index: i64, value: i64) -> bool {
    let set = offset(value, a.int(3)).and_then(|position| a.sets(2).get(position));
    set.is_some_and(|set| contains(set, index))
}

fn total_cardinality(a: &Arguments<'_>, position: usize) -> i128 {
    a.sets(position).iter().map(ranges::cardinality).sum()
}

/// Over `(set, Booleans, first index)`: the set is that of the indices of the true ones.
pub fn booleans(a: &Arguments<'_>) -> bool {
    is_marked_by(a.set(0), a.int(2), a.bools(1).iter())
}

/// Over `(values, first index, indices, image)`: the image is the set of the values at the indices.
pub fn range(a: &Arguments<'_>) -> bool {
    let singleton = |index| a.ints(0).get(offset(index, a.int(1))?).map(|value| value..=value);
    let image: Option<Vec<_>> = elements(a.set(2)).map(singleton).collect();
    image.is_some_and(|image| *ranges::normalized(&image) == *a.set(3))
}

/// Over `(values, first index, indices, targets)`: the indices are those of all the values that are
/// targets.
pub fn roots(a: &Arguments<'_>) -> bool {
    is_marked_by(a.set(2), a.int(1), a.ints(0).iter().map(|value| contains(a.set(3), value)))
}

/// Whether the set holds just the indices, counted from `base`, whose marks are true.
fn is_marked_by(set: &[RangeInclusive<i64>], base: i64, marks: impl Iterator<Item = bool>) -> bool {
    elements(set).eq((base..).zip(marks).filter_map(|(index, mark)| mark.then_some(index)))
}

fn elements(set: &[RangeInclusive<i64>]) -> impl Iterator<Item = i64> {
    set.iter().cloned().flatten()
}
