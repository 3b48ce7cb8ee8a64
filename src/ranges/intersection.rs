//! The intersection of two range iterators.

use super::range::{Range, Ranges};

/// The members of both sets.
pub fn intersection(mut left: impl Ranges, mut right: impl Ranges) -> impl Ranges {
    let (mut left_head, mut right_head) = (left.next(), right.next());
    std::iter::from_fn(move || {
        loop {
            let (a, b) = (left_head?, right_head?);
            if a.max < b.max {
                left_head = left.next();
            } else {
                right_head = right.next();
            }
            let common = Range::new(a.min.max(b.min), a.max.min(b.max));
            if !common.is_empty() {
                return Some(common);
            }
        }
    })
}
