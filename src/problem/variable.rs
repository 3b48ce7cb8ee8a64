//! Variables, and the views of them that constraints take as arguments.

use std::ops::Neg;

use super::domain::Domain;
use crate::table::{key, signed};

key! {
    /// An integer variable. A Boolean is one whose domain lies within 0..1.
    #[derive(PartialOrd, Ord)]
    pub struct Var
}

key! {
    /// A Boolean variable or its negation, which differ in the lowest bit.
    #[derive(PartialOrd, Ord)]
    pub struct Literal
}

key! {
    /// A set variable.
    #[derive(PartialOrd, Ord)]
    pub struct SetVar
}

key! {
    /// A float variable.
    #[derive(PartialOrd, Ord)]
    pub struct FloatVar
}

pub type Literals = smallvec::SmallVec<[Literal; 8]>;

signed!(Var::literal, Literal::var, Not::not);

impl Var {
    /// Every problem has this variable, which is fixed to 0. Constants are offsets from it.
    pub const ZERO: Self = Self(0);
}

impl Literal {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
}

impl From<bool> for Literal {
    fn from(value: bool) -> Self {
        Self::FALSE.negated_if(value)
    }
}

/// `scale · var + offset`: a minus, scale or offset view, as data. The scale is never 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Affine {
    pub var: Var,
    pub scale: i64,
    pub offset: i64,
}

impl Affine {
    pub fn constant(value: i64) -> Self {
        Self { var: Var::ZERO, scale: 1, offset: value }
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.var == Var::ZERO).then_some(self.offset)
    }

    /// This view as a literal. Its variable must be a Boolean, and its own values lie within 0..1.
    #[inline]
    pub fn literal(self) -> Literal {
        self.var.literal().negated_if(self.offset == 1)
    }

    /// Its value where its variable has `value`.
    #[inline]
    pub fn at(self, value: i64) -> i64 {
        self.scale * value + self.offset
    }

    /// The value of its variable at which it has `value`, if there is one.
    #[inline]
    pub fn preimage(self, value: i64) -> Option<i64> {
        let scaled = value.checked_sub(self.offset)?;
        (scaled.checked_rem(self.scale)? == 0).then(|| scaled / self.scale)
    }

    /// This view with `inner` substituted for its variable.
    #[inline]
    pub fn after(self, inner: Self) -> Self {
        match inner.as_constant() {
            Some(value) => Self::constant(self.at(value)),
            None => Self {
                var: inner.var,
                scale: self.scale * inner.scale,
                offset: self.at(inner.offset),
            },
        }
    }
}

impl From<Var> for Affine {
    #[inline]
    fn from(var: Var) -> Self {
        Self { var, scale: 1, offset: 0 }
    }
}

impl From<Literal> for Affine {
    #[inline]
    fn from(literal: Literal) -> Self {
        let var = literal.var();
        if literal.is_negated() { Self { var, scale: -1, offset: 1 } } else { var.into() }
    }
}

impl Neg for Affine {
    type Output = Self;

    fn neg(self) -> Self {
        match self.as_constant() {
            Some(value) => Self::constant(-value),
            None => Self { var: self.var, scale: -self.scale, offset: -self.offset },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SetArgument {
    Variable(SetVar),
    Constant(Domain),
}

impl SetArgument {
    pub fn variable(&self) -> Option<SetVar> {
        if let Self::Variable(set) = *self { Some(set) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FloatArgument {
    Variable(FloatVar),
    /// As the model writes it, which may be rounded.
    Constant(f64),
}

/// What a variable of the model, or a name in an annotation, stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableRef {
    /// An integer or a Boolean.
    Int(Affine),
    Set(SetVar),
    Float(FloatVar),
}
