//! Statements about one variable, of which shared nogoods are made.

use super::variable::{Literal, SetVar, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Literal(Literal),
    AtLeast(Var, i64),
    AtMost(Var, i64),
    Equal(Var, i64),
    NotEqual(Var, i64),
    Has(SetVar, i64),
    Lacks(SetVar, i64),
}
