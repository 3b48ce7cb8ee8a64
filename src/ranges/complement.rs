//! The complement of a range iterator.

use super::range::{Range, Ranges};

/// The 64-bit integers that are not in `set`.
pub fn complement(mut set: impl Ranges) -> impl Ranges {
    let mut uncovered = Some(i64::MIN);
    std::iter::from_fn(move || {
        loop {
            let min = uncovered.take()?;
            let Some(range) = set.next() else {
                return Some(Range::new(min, i64::MAX));
            };
            uncovered = range.max.checked_add(1);
            if min < range.min {
                return Some(Range::new(min, range.min - 1));
            }
        }
    })
}
