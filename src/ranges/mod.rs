//! Range iterators: sets of integers as streams, so that set-valued operations need no temporary
//! sets (Schulte and Tack, *View-based Propagator Derivation*, "Iterators").
//!
//! A range iterator yields non-empty ranges in ascending order, with a gap between any two. Every
//! combinator keeps that form.

mod cache;
mod complement;
mod intersection;
mod range;
mod scale;
#[cfg(test)]
mod tests;
mod union;
mod window;
mod word;

pub use cache::Cache;
pub use complement::complement;
pub use intersection::intersection;
pub use range::{Range, Ranges, Reversible};
pub use scale::{ceiling_division, scale, unscale};
pub use union::union;
pub use window::{members, window};
pub use word::Word;

/// The members of `kept` that are not in `removed`.
pub fn difference(kept: impl Ranges, removed: impl Ranges) -> impl Ranges {
    intersection(kept, complement(removed))
}

/// `{v + by | v ∈ set}`. Ends that pass 64 bits saturate.
pub fn offset<I: Ranges>(set: I, by: i64) -> std::iter::Map<I, impl FnMut(Range) -> Range> {
    set.map(move |range| Range::new(range.min.saturating_add(by), range.max.saturating_add(by)))
}

/// `{-v | v ∈ set}`.
pub fn minus(set: impl Reversible) -> impl Reversible {
    set.rev().map(Range::negated)
}

/// Joins ranges that overlap or touch, given in order of their lower ends.
fn coalesce(ranges: impl Iterator<Item = Range>) -> impl Ranges {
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

/// Whether `value` is in a set that is given by its ranges.
pub fn contains(set: &[Range], value: i64) -> bool {
    set.get(set.partition_point(|range| range.max < value)).is_some_and(|range| range.min <= value)
}
