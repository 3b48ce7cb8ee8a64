//! Variables, and the statements about them that inferences and reasons are made of.

use std::ops::Not;

use crate::table::{key, signed};

/// Integer variables lie within `±LIMIT`, so a bound can be negated or moved by one.
///
/// A bound that stands at the limit means that there is none, and arithmetic must not derive
/// anything from it. The store records when the limit costs a value: see
/// [`Engine::reached_limit`](super::Engine::reached_limit).
pub const LIMIT: i64 = i64::MAX - 1;

key! {
    /// A Boolean variable.
    pub struct BoolId
}

key! {
    /// A Boolean variable or its negation, which differ in the lowest bit.
    pub struct Lit
}

key! {
    /// An integer variable.
    pub struct IntId
}

key! {
    /// An integer variable `x` or its negation `-x`, which differ in the lowest bit.
    ///
    /// The engine knows lower bounds only: the upper bound of `x` is the lower bound of `-x`.
    pub struct IntVar
}

key! {
    /// A set variable.
    pub struct SetId
}

key! {
    /// A set variable or its complement among all integers, which differ in the lowest bit.
    ///
    /// The engine knows members only: a value is out of `s` if it is in the complement.
    pub struct SetVar
}

signed!(BoolId::lit, Lit::id, Not::not);
signed!(IntId::var, IntVar::id, Neg::neg);
signed!(SetId::var, SetVar::id, Not::not);

impl Lit {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
}

impl From<bool> for Lit {
    fn from(value: bool) -> Self {
        Self::FALSE.negated_if(value)
    }
}

impl IntVar {
    /// It fills places that are yet to be written.
    pub const FIRST: Self = Self(0);

    /// Translates a value within the limit between this signed variable and the plain one.
    #[inline]
    pub fn orient(self, value: i64) -> i64 {
        if self.is_negated() { -value } else { value }
    }
}

/// A variable of any type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Bool(BoolId),
    Int(IntId),
    Set(SetId),
}

/// Booleans are the most numerous, and get every other index.
impl super::Key for Variable {
    #[inline]
    fn index(self) -> usize {
        match self {
            Self::Bool(id) => 2 * id.index(),
            Self::Int(id) => 4 * id.index() + 1,
            Self::Set(id) => 4 * id.index() + 3,
        }
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        match index % 4 {
            1 => Self::Int(IntId::from_index(index / 4)),
            3 => Self::Set(SetId::from_index(index / 4)),
            _ => Self::Bool(BoolId::from_index(index / 2)),
        }
    }
}

/// A statement about one variable. It is a plain value, and needs no literal to exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Atom {
    Lit(Lit),
    AtLeast(IntVar, i64),
    Equal(IntVar, i64),
    NotEqual(IntVar, i64),
    In(SetVar, i64),
}

impl Atom {
    pub const TRUE: Self = Self::Lit(Lit::TRUE);
    pub const FALSE: Self = Self::Lit(Lit::FALSE);

    pub fn variable(self) -> Variable {
        match self {
            Self::Lit(lit) => Variable::Bool(lit.id()),
            Self::AtLeast(var, _) | Self::Equal(var, _) | Self::NotEqual(var, _) => {
                Variable::Int(var.id())
            }
            Self::In(var, _) => Variable::Set(var.id()),
        }
    }

    #[inline]
    pub fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }
}

impl From<Lit> for Atom {
    #[inline]
    fn from(lit: Lit) -> Self {
        Self::Lit(lit)
    }
}

impl From<bool> for Atom {
    #[inline]
    fn from(value: bool) -> Self {
        Self::Lit(value.into())
    }
}

impl Not for Atom {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::Lit(lit) => Self::Lit(!lit),
            Self::AtLeast(var, bound) => Self::AtLeast(-var, 1_i64.saturating_sub(bound)),
            Self::Equal(var, value) => Self::NotEqual(var, value),
            Self::NotEqual(var, value) => Self::Equal(var, value),
            Self::In(var, value) => Self::In(!var, value),
        }
    }
}
