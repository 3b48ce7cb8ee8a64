//! Global constraints on the order of values.

use std::cmp::Ordering;

use hashbrown::HashMap;

use super::Arguments;

/// How the first array compares to the second, a proper prefix being the smaller.
pub fn lexicographic(a: &Arguments<'_>) -> Ordering {
    a.ints(0).iter().cmp(a.ints(1).iter())
}

/// Over `(values, strict)`: each value compares to the next as `step`, or equals it if not strict.
pub fn monotone(a: &Arguments<'_>, step: Ordering) -> bool {
    let strict = a.bool(1);
    a.ints(0)
        .iter()
        .is_sorted_by(|left, right| left.cmp(right) == step || (!strict && left == right))
}

/// Over `(chain, values)`: each entry of the chain occurs only after the previous entry has.
pub fn value_precede_chain(a: &Arguments<'_>) -> bool {
    // Backwards, so that the first occurrence is the one that stays.
    let first: HashMap<_, _> =
        a.ints(1).iter().enumerate().rev().map(|(position, value)| (value, position)).collect();
    a.ints(0).iter().map(|link| first.get(&link)).is_sorted_by(|earlier, later| {
        later.is_none_or(|later| earlier.is_some_and(|earlier| earlier < later))
    })
}

/// A value above 1 occurs only after the value below it has.
pub fn seq_precede_chain(a: &Arguments<'_>) -> bool {
    let extend = |highest: i64, value| (value <= highest + 1).then_some(highest.max(value));
    a.ints(0).iter().try_fold(0, extend).is_some()
}

/// The second array is the first in ascending order.
pub fn sort(a: &Arguments<'_>) -> bool {
    a.sorted_ints(0).iter().copied().eq(a.ints(1).iter())
}
