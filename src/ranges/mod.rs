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
pub use range::{Range, Ranges, Reversible, contains};
pub use scale::{ceiling_division, scale, unscale};
pub use union::{of_sorted, union, union_of};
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
