//! Unknowns, literals, and linear expressions over them.

use std::ops::{Add, Mul, Neg, Not, Sub};

use fzn_lib::Term;

/// An integer of the formula. A Boolean is one from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unknown(pub usize);

impl Unknown {
    pub const ZERO: Self = Self(0);

    pub fn is_one(self) -> Literal {
        Literal { unknown: self, is_negated: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub unknown: Unknown,
    pub is_negated: bool,
}

impl Literal {
    pub const FALSE: Self = Self { unknown: Unknown::ZERO, is_negated: false };
    pub const TRUE: Self = Self { unknown: Unknown::ZERO, is_negated: true };

    pub(super) fn of(term: Term) -> Self {
        match Int::of(term) {
            Int::Unknown(unknown) => unknown.is_one(),
            Int::Fixed(value) => (value == 1).into(),
        }
    }
}

impl From<bool> for Literal {
    fn from(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Unknown(Unknown),
    Fixed(i64),
}

impl Int {
    /// For an integer or a Boolean.
    pub(super) fn of(term: Term) -> Self {
        match term {
            Term::Var(id) => Self::Unknown(Unknown(id.index() + 1)),
            Term::Int(value) => Self::Fixed(value),
            _ => Self::Fixed(matches!(term, Term::Bool(true)).into()),
        }
    }

    pub fn fixed(self) -> Option<i64> {
        if let Self::Fixed(value) = self { Some(value) } else { None }
    }
}

/// `Σ coefficient · unknown + constant`
#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub terms: Vec<(i128, Unknown)>,
    pub constant: i128,
    /// Whether the constant has wrapped, which makes the sum meaningless.
    pub(super) has_overflowed: bool,
}

impl Sum {
    pub fn new(terms: Vec<(i128, Unknown)>, constant: i128) -> Self {
        Self { terms, constant, has_overflowed: false }
    }

    /// The sum must have been [merged](Self::merged).
    pub fn coefficient(&self, unknown: Unknown) -> i128 {
        self.terms
            .binary_search_by_key(&unknown, |term| term.1)
            .map_or(0, |place| self.terms[place].0)
    }

    /// The same sum with each unknown once, in ascending order, and with no coefficient 0.
    pub fn merged(mut self) -> Self {
        self.terms.sort_by_key(|&(_, unknown)| unknown);
        let merge = |terms: &[(i128, Unknown)]| (terms.iter().map(|term| term.0).sum(), terms[0].1);
        let merged = self.terms.chunk_by(|a, b| a.1 == b.1).map(merge);
        self.terms = merged.filter(|&(by, unknown)| by != 0 && unknown != Unknown::ZERO).collect();
        self
    }
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self { constant: constant.into(), ..Self::default() }
    }
}

impl From<Int> for Sum {
    fn from(int: Int) -> Self {
        match int {
            Int::Unknown(unknown) => Self { terms: vec![(1, unknown)], ..Self::default() },
            Int::Fixed(value) => value.into(),
        }
    }
}

impl From<Literal> for Sum {
    fn from(literal: Literal) -> Self {
        let plain = Self::from(Int::Unknown(literal.unknown));
        if literal.is_negated { -plain + 1 } else { plain }
    }
}

impl<S: Into<Sum>> Add<S> for Sum {
    type Output = Self;

    fn add(mut self, other: S) -> Self {
        let other = other.into();
        let (constant, has_wrapped) = self.constant.overflowing_add(other.constant);
        self.terms.extend(other.terms);
        self.has_overflowed |= has_wrapped || other.has_overflowed;
        Self { constant, ..self }
    }
}

/// A sum is multiplied by a number of the model at most once, so its coefficients fit.
impl Mul<i64> for Sum {
    type Output = Self;

    fn mul(mut self, factor: i64) -> Self {
        let (constant, has_wrapped) = self.constant.overflowing_mul(factor.into());
        self.terms.iter_mut().for_each(|(coefficient, _)| *coefficient *= i128::from(factor));
        Self { constant, has_overflowed: self.has_overflowed || has_wrapped, ..self }
    }
}

impl Neg for Sum {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}

impl<S: Into<Sum>> Sub<S> for Sum {
    type Output = Self;

    fn sub(self, other: S) -> Self {
        self + -other.into()
    }
}

impl<S: Into<Sum>> Add<S> for Int {
    type Output = Sum;

    fn add(self, other: S) -> Sum {
        Sum::from(self) + other
    }
}

impl<S: Into<Sum>> Sub<S> for Int {
    type Output = Sum;

    fn sub(self, other: S) -> Sum {
        Sum::from(self) - other
    }
}

impl<S: Into<Sum>> std::iter::Sum<S> for Sum {
    fn sum<I: Iterator<Item = S>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// `Σ weight · item`
pub(super) fn weighted(weights: &[i64], items: impl IntoIterator<Item = impl Into<Sum>>) -> Sum {
    weights.iter().zip(items).map(|(&weight, item)| item.into() * weight).sum()
}
