//! The union of two range iterators.

use super::{Ranges, coalesce};

/// The members of either set.
pub fn union(left: impl Ranges, right: impl Ranges) -> impl Ranges {
    let (mut left, mut right) = (left.peekable(), right.peekable());
    coalesce(std::iter::from_fn(move || match (left.peek(), right.peek()) {
        (Some(a), Some(b)) if b.min < a.min => right.next(),
        _ => left.next().or_else(|| right.next()),
    }))
}
