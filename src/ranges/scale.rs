//! The image and the preimage of a range iterator under a positive factor.

use super::range::{Range, Ranges, Reversible};
use super::union::coalesce;

/// `{factor · v | v ∈ set}`. Unless the factor is 1, this is a range for each member.
pub fn scale(set: impl Reversible, factor: i64) -> impl Reversible {
    set.flat_map(move |range| {
        let (last_start, length) = match factor {
            1 => (range.min, range.max.abs_diff(range.min)),
            _ => (range.max, 0),
        };
        (range.min..=last_start).map(move |start| {
            Range::new(factor * start, (factor * start).saturating_add_unsigned(length))
        })
    })
}

/// `{v | factor · v ∈ set}`.
pub fn unscale(set: impl Ranges, factor: i64) -> impl Ranges {
    let divided = set.map(move |range| {
        Range::new(ceiling_division(range.min, factor), range.max.div_euclid(factor))
    });
    coalesce(divided.filter(|range| !range.is_empty()))
}

/// `⌈dividend / divisor⌉` for a positive divisor.
pub fn ceiling_division(dividend: i64, divisor: i64) -> i64 {
    dividend / divisor + i64::from(dividend % divisor > 0)
}
