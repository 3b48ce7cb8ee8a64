//! A view as data, for reasoning about several propagators together.

use ethnum::I256;

use crate::engine::{Atom, IntVar};

/// A view as `scale · var + offset`, with a positive scale.
#[derive(Clone, Copy, Debug)]
pub struct AffineForm {
    pub scale: I256,
    pub var: IntVar,
    pub offset: I256,
}

/// A term of an inequality.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    /// `None` unless the term is a view of an integer variable.
    pub form: Option<AffineForm>,
    pub min: I256,
    /// States that the term is at least `min`.
    pub at_least_min: Atom,
}
