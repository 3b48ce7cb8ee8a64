//! Expressions with their types.

use std::fmt;

use crate::model::Argument;
use crate::types::{Kinds, Type};
use crate::{FloatSetId, SetId, Term};

/// A term and its kind.
#[derive(Clone, Copy)]
pub struct Scalar {
    pub term: Term,
    pub kinds: Kinds,
}

impl Scalar {
    pub fn bool(value: bool) -> Self {
        Self { term: Term::Bool(value), kinds: Kinds::constant(Type::Bool) }
    }

    pub fn int(value: i64) -> Self {
        Self { term: Term::Int(value), kinds: Kinds::constant(Type::Int) }
    }

    pub fn float(value: f64) -> Self {
        Self { term: Term::Float(value), kinds: Kinds::constant(Type::Float) }
    }

    pub fn set(id: SetId) -> Self {
        Self { term: Term::Set(id), kinds: Kinds::constant(Type::Set) }
    }

    pub fn float_set(id: FloatSetId) -> Self {
        Self { term: Term::FloatSet(id), kinds: Kinds::constant(Type::FloatSet) }
    }
}

/// A scalar or an array, and the kinds of its terms. It displays as its type.
#[derive(Clone, Copy)]
pub struct Operand {
    pub argument: Argument,
    pub kinds: Kinds,
}

impl Operand {
    pub fn scalar(self) -> Option<Scalar> {
        match self.argument {
            Argument::Scalar(term) => Some(Scalar { term, kinds: self.kinds }),
            Argument::Array(_) => None,
        }
    }

    pub fn is_array(self) -> bool {
        matches!(self.argument, Argument::Array(_))
    }
}

impl From<Scalar> for Operand {
    fn from(Scalar { term, kinds }: Scalar) -> Self {
        Self { argument: Argument::Scalar(term), kinds }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.argument {
            Argument::Scalar(_) => write!(f, "{}", self.kinds),
            Argument::Array(span) if span.len() == 0 => f.write_str("an empty array"),
            Argument::Array(_) => write!(f, "array of {}", self.kinds),
        }
    }
}
