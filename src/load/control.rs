//! Reification by control literals.

use std::ops::Not;

use crate::engine::Lit;

/// The literals that switch a constraint and its negation on.
///
/// A plain constraint, its `_imp` form and its `_reif` form differ only in these. Negating a
/// constraint swaps them, which is how `and` comes from `or`.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    pub holds_if: Lit,
    pub fails_if: Lit,
}

impl Control {
    pub const ALWAYS: Self = Self::only_if(Lit::TRUE);

    /// `lit → constraint`
    pub const fn only_if(lit: Lit) -> Self {
        Self { holds_if: lit, fails_if: Lit::FALSE }
    }

    /// `lit ↔ constraint`
    pub fn exactly_if(lit: Lit) -> Self {
        Self { holds_if: lit, fails_if: !lit }
    }
}

impl Not for Control {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds_if: self.fails_if, fails_if: self.holds_if }
    }
}
