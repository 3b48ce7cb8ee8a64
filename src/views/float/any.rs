//! The general composition, for code that does not know its views when it is compiled.

use std::ops::Neg;

use super::{
    Constant, EnclosureOps, Ends, FloatVar, FloatView, IntAsFloat, Interval, Offset, Scale, enclose,
};
use crate::engine::{Atom, Event, Lit, State, Subscriber, Variable};
use crate::views::{AnyVar, AnyView, Either};

/// A variable of any type as a float, without a sign.
pub type Root = Either<FloatVar, IntAsFloat<AnyVar>>;

/// Whatever a float of the model can stand for. A constant is an offset from the false literal.
pub type AnyFloat = Offset<Scale<Root>>;

impl Root {
    pub const ZERO: Self =
        Self::Right(IntAsFloat(Either::Right(crate::views::BoolAsInt(Lit::FALSE))));

    pub fn variable(self) -> Variable {
        match self {
            Self::Left(FloatVar(var)) => Variable::Int(var.id()),
            Self::Right(IntAsFloat(var)) => var.variable(),
        }
    }

    pub fn continuous(self) -> Option<FloatVar> {
        if let Self::Left(var) = self { Some(var) } else { None }
    }
}

impl<A: FloatView, B: FloatView> FloatView for Either<A, B> {
    fn bounds(self, state: &impl State) -> Interval {
        match self {
            Self::Left(view) => view.bounds(state),
            Self::Right(view) => view.bounds(state),
        }
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        match self {
            Self::Left(view) => view.grounds(state),
            Self::Right(view) => view.grounds(state),
        }
    }

    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2] {
        match self {
            Self::Left(view) => view.within(allowed, ends),
            Self::Right(view) => view.within(allowed, ends),
        }
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        match self {
            Self::Left(view) => view.subscribe(event, subscriber),
            Self::Right(view) => view.subscribe(event, subscriber),
        }
    }
}

impl Scale<Root> {
    /// The view as a signed variable, if it is a float variable with a factor of exactly 1 or -1.
    pub fn as_var(self) -> Option<FloatVar> {
        let var = self.view.continuous()?;
        let is_unit = self.factor.is_singleton() && self.factor.mag() == 1.0;
        is_unit.then(|| if self.is_minus() { -var } else { var })
    }
}

impl AnyFloat {
    pub fn new(factor: Constant, root: Root, offset: Constant) -> Self {
        Self { view: Scale { view: root, factor }, offset }
    }

    pub fn constant(value: impl Into<Constant>) -> Self {
        Self::new(1.0.into(), Root::ZERO, value.into())
    }

    pub fn root(self) -> Root {
        self.view.view
    }

    pub fn as_constant(self) -> Option<Constant> {
        (self.root() == Root::ZERO).then_some(self.offset)
    }

    pub fn as_var(self) -> Option<FloatVar> {
        if *self.offset == Interval::ZERO { self.view.as_var() } else { None }
    }

    /// `factor · self + offset`, for a factor that is not 0.
    pub fn mapped(self, factor: impl Into<Constant>, offset: impl Into<Constant>) -> Self {
        let (factor, offset) = (factor.into(), offset.into());
        Self::new(factor * self.view.factor, self.root(), factor * self.offset + offset)
    }

    /// Its value where its root has the value `root`.
    pub fn at(self, root: f64) -> f64 {
        self.view.factor.mid() * root + self.offset.mid()
    }
}

impl From<FloatVar> for AnyFloat {
    fn from(FloatVar(var): FloatVar) -> Self {
        let sign = var.orient(1) as f64;
        Self::new(sign.into(), Root::Left(FloatVar(var.id().var())), Constant::ZERO)
    }
}

impl From<AnyView> for AnyFloat {
    fn from(view: AnyView) -> Self {
        let (var, factor, offset) =
            (view.var(), i128::from(view.factor()), i128::from(view.offset));
        let (factor, offset) = match var == var.plain() {
            true => (factor, offset),
            false => (-factor, offset - factor * i128::from(var.negated().1)),
        };
        match var.plain() == Lit::TRUE.into() {
            true => Self::constant(enclose(factor + offset)),
            false => Self::new(
                enclose(factor).into(),
                Root::Right(IntAsFloat(var.plain())),
                enclose(offset).into(),
            ),
        }
    }
}

impl Neg for AnyFloat {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.view.factor, self.root(), -self.offset)
    }
}
