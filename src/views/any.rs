//! The general compositions, for code that does not know its views when it is compiled.

use std::ops::Neg;

use super::{BoolAsInt, Either, Offset, Scale};
use crate::engine::{IntVar, Lit, Store, Variable};

/// `a·x + b`, the fallback that serves for any view of an integer variable.
pub type Affine = Offset<Scale<IntVar>>;

/// A variable of either type as an integer.
pub type AnyVar = Either<IntVar, BoolAsInt>;

/// Whatever a FlatZinc name can stand for. A constant is an offset from the false literal.
pub type AnyView = Offset<Scale<AnyVar>>;

impl AnyVar {
    /// `None` for a set variable.
    #[inline]
    pub fn of(variable: Variable) -> Option<Self> {
        match variable {
            Variable::Int(id) => Some(id.var().into()),
            Variable::Bool(id) => Some(id.lit().into()),
            Variable::Set(_) => None,
        }
    }

    /// The same variable without its sign.
    pub fn plain(self) -> Self {
        match self {
            Self::Left(var) => var.id().var().into(),
            Self::Right(BoolAsInt(lit)) => lit.id().lit().into(),
        }
    }

    pub fn variable(self) -> Variable {
        match self {
            Self::Left(var) => Variable::Int(var.id()),
            Self::Right(BoolAsInt(lit)) => Variable::Bool(lit.id()),
        }
    }

    /// Its value in the known solution that a debug run is audited against, if there is one.
    pub fn known_value<L>(self, store: &Store<L>) -> Option<i64> {
        match self {
            Self::Left(var) => store.known_value(var),
            Self::Right(BoolAsInt(lit)) => store.known_truth(lit.into()).map(i64::from),
        }
    }

    /// `-self`, as a variable and an offset: `-b` is `¬b - 1`.
    pub fn negated(self) -> (Self, i64) {
        match self {
            Self::Left(var) => (Self::Left(-var), 0),
            Self::Right(BoolAsInt(lit)) => ((!lit).into(), -1),
        }
    }
}

impl From<IntVar> for AnyVar {
    fn from(var: IntVar) -> Self {
        Self::Left(var)
    }
}

impl From<Lit> for AnyVar {
    fn from(lit: Lit) -> Self {
        Self::Right(BoolAsInt(lit))
    }
}

impl<V: super::View<Value = i64>> Offset<Scale<V>> {
    /// `factor · var + offset`, for a positive factor.
    pub fn new(factor: i64, var: V, offset: i64) -> Self {
        Self { view: Scale { view: var, factor }, offset }
    }

    pub fn var(self) -> V {
        self.view.view
    }

    pub fn factor(self) -> i64 {
        self.view.factor
    }
}

impl AnyView {
    pub fn of(var: impl Into<AnyVar>) -> Self {
        Self::new(1, var.into(), 0)
    }

    pub fn constant(value: i64) -> Self {
        Self::new(1, Lit::FALSE.into(), value)
    }
}

impl Neg for AnyView {
    type Output = Self;

    fn neg(self) -> Self {
        let (var, offset) = self.var().negated();
        Self::new(self.factor(), var, self.factor() * offset - self.offset)
    }
}
