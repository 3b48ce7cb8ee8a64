//! A record of what each propagator was posted over, from which its variants are listed.

use super::{IntVar, Lit, SetVar, Variable};

/// A variable as a propagator sees it, with its sign.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Int(IntVar),
    Lit(Lit),
    Set(SetVar),
    /// The literal that switches the propagator on.
    Control(Lit),
}

impl Operand {
    pub fn variable(self) -> Variable {
        match self {
            Self::Int(var) => Variable::Int(var.id()),
            Self::Lit(lit) | Self::Control(lit) => Variable::Bool(lit.id()),
            Self::Set(var) => Variable::Set(var.id()),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Instantiation {
    /// The propagator's type, with those of its views.
    pub type_name: &'static str,
    /// Those that were not fixed.
    pub operands: Vec<Operand>,
}
