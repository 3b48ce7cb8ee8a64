//! Statements about one variable, or about the order of two, of which shared nogoods are made.

use super::domain::Domain;
use super::solution::Solution;
use super::variable::{Literal, SetVar, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Atom {
    Literal(Literal),
    AtLeast(Var, i64),
    AtMost(Var, i64),
    Equal(Var, i64),
    NotEqual(Var, i64),
    Has(SetVar, i64),
    Lacks(SetVar, i64),
    /// `before + lag ≤ after`
    Precedes {
        before: Var,
        lag: i64,
        after: Var,
    },
}

impl Atom {
    /// Its variable and the values that it allows, if it is about one integer.
    pub fn as_domain(self) -> Option<(Var, Domain)> {
        Some(match self {
            Self::Literal(literal) => {
                (literal.var(), Domain::single((!literal.is_negated()).into()))
            }
            Self::AtLeast(var, bound) => (var, Domain::at_least(bound)),
            Self::AtMost(var, bound) => (var, Domain::at_most(bound)),
            Self::Equal(var, value) => (var, Domain::single(value)),
            Self::NotEqual(var, value) => (var, Domain::single(value).complement()),
            Self::Has(..) | Self::Lacks(..) | Self::Precedes { .. } => return None,
        })
    }

    pub fn holds_in(self, solution: &Solution) -> bool {
        match self {
            Self::Has(set, value) => solution.sets[set].contains(value),
            Self::Lacks(set, value) => !solution.sets[set].contains(value),
            Self::Precedes { before, lag, after } => {
                solution.integers[before] + lag <= solution.integers[after]
            }
            _ => self
                .as_domain()
                .is_some_and(|(var, allowed)| allowed.contains(solution.integers[var])),
        }
    }
}
