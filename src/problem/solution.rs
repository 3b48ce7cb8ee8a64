//! A value for each variable of a problem.

use super::domain::Domain;
use super::variable::{Affine, FloatVar, Literal, SetVar, Var};
use crate::table::Table;

/// Eliminated variables have no true values until postsolve.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Solution {
    pub integers: Table<Var, i64>,
    pub sets: Table<SetVar, Domain>,
    pub floats: Table<FloatVar, f64>,
}

impl Solution {
    pub fn assign(&mut self, literal: Literal, truth: bool) {
        self.integers[literal.var()] = (truth != literal.is_negated()).into();
    }

    #[inline]
    pub fn value(&self, view: Affine) -> i64 {
        view.at(self.integers[view.var])
    }

    pub fn is_true(&self, literal: Literal) -> bool {
        self.value(literal.into()) == 1
    }
}
