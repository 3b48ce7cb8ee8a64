//! Global constraints on which values differ.

use hashbrown::HashSet;

use super::Arguments;
use super::arguments::offset;
use crate::ranges::contains;

pub fn all_different(a: &Arguments<'_>) -> bool {
    a.sorted_ints(0).is_sorted_by(|left, right| left < right)
}

/// Over `(values, those that may repeat)`.
pub fn all_different_except(a: &Arguments<'_>) -> bool {
    a.sorted_ints(0).is_sorted_by(|left, right| left < right || contains(a.set(1), *left))
}

/// Over `(f, first index of f, g, first index of g)`. Between equally long arrays, a left inverse
/// is a right inverse too.
pub fn inverse(a: &Arguments<'_>) -> bool {
    let mut pairs = (a.int(1)..).zip(a.ints(0).iter());
    pairs.all(|(index, image)| {
        offset(image, a.int(3)).and_then(|position| a.ints(2).get(position)) == Some(index)
    })
}

pub fn all_equal(a: &Arguments<'_>) -> bool {
    a.ints(0).iter().is_sorted_by(|left, right| left == right)
}

/// Over `(number of distinct values, values)`.
pub fn nvalue(a: &Arguments<'_>) -> bool {
    a.sorted_ints(1).chunk_by(i64::eq).count() as i64 == a.int(0)
}

/// Two arrays take the same values, however often.
pub fn same(a: &Arguments<'_>) -> bool {
    let values = |position| a.ints(position).iter().collect::<HashSet<_>>();
    values(0) == values(1)
}
