//! Propagators: one algorithm a file, generic over its views and over learning.
//!
//! Each is written for the simplest form of its constraint. `compile` derives the others.
//! A propagator with a `control` literal enforces `control → constraint`: a true control gives the
//! plain constraint, and two of them give a reified one.

mod arithmetic {
    pub mod maximum;
    pub mod power;
    pub mod times;
}
mod boolean {
    pub mod at_least;
    pub mod parity;
}
mod distinct {
    pub mod bounds;
    pub mod value;
}
mod element {
    pub mod bound;
    pub mod domain;
}
mod linear {
    pub mod domain;
    pub mod equal;
    pub mod less_equal;
    pub mod not_equal;
}
#[cfg(test)]
pub mod harness;
#[cfg(test)]
mod tests;

pub use arithmetic::maximum::Maximum;
pub use arithmetic::power::Power;
pub use arithmetic::times::Times;
pub use boolean::at_least::AtLeast;
pub use boolean::parity::Parity;
pub use distinct::bounds::DistinctBounds;
pub use distinct::value::DistinctValues;
pub use element::bound::ElementAtMost;
pub use element::domain::ElementDomain;
pub use linear::domain::TernarySum;
pub use linear::equal::Equal;
pub use linear::less_equal::SumAtMost;
pub use linear::not_equal::SumNotEqual;

/// The most values that a propagator goes through one at a time.
pub const SMALL_DOMAIN: u64 = 4096;
