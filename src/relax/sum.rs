//! Linear expressions over columns, in which rows and cuts are written.

use std::ops::{Add, Mul, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use super::columns::{Columns, Point, Term};
use super::inequality::{Inequality, least};
use crate::simplex::Column;

/// The limit on the magnitude of each number in a sum, so that many can be added without overflow.
const GREATEST: i128 = 1 << 100;

/// `Σ terms + constant`. A column may come more than once.
#[derive(Clone, Debug)]
pub struct Sum {
    terms: SmallVec<[Term<i128>; 1]>,
    /// Nothing once any number has grown too large. Such a sum gives no inequality.
    constant: Option<i128>,
}

fn modest(number: Option<i128>) -> Option<i128> {
    number.filter(|number| (-GREATEST..=GREATEST).contains(number))
}

impl Sum {
    pub fn constant(value: impl Into<i128>) -> Self {
        Self { terms: SmallVec::new(), constant: modest(Some(value.into())) }
    }

    /// The negation of a sum that is 0 or 1.
    pub fn complement(self) -> Self {
        -self + 1
    }

    pub fn as_constant(&self) -> Option<i128> {
        if self.terms.is_empty() { self.constant } else { None }
    }

    pub fn as_column(&self) -> Option<Column> {
        match (&self.terms[..], self.constant) {
            (&[Term { column, coefficient: 1 }], Some(0)) => Some(column),
            _ => None,
        }
    }

    pub fn value(&self, point: &Point) -> f64 {
        let terms = self.terms.iter().map(|term| term.coefficient as f64 * point[term.column]);
        self.constant.unwrap_or(0) as f64 + terms.sum::<f64>()
    }

    /// A lower bound on the sum, from the root bounds.
    pub fn min(&self, columns: &Columns) -> Option<i128> {
        modest(self.terms.iter().try_fold(self.constant?, |sum, term| {
            sum.checked_add(least(term.coefficient, columns.root[term.column])?)
        }))
    }

    pub fn max(&self, columns: &Columns) -> Option<i128> {
        Some(-(-self.clone()).min(columns)?)
    }

    /// `self ≤ 0`
    pub fn at_most_zero(mut self) -> Option<Inequality> {
        self.terms.sort_unstable_by_key(|term| term.column);
        let merged = self.terms.chunk_by(|a, b| a.column == b.column).map(|terms| Term {
            column: terms[0].column,
            coefficient: terms.iter().map(|term| term.coefficient).sum::<i128>(),
        });
        let terms = merged.filter(|term| term.coefficient != 0).collect();
        Some(Inequality { terms, bound: -self.constant?, parents: None })
    }
}

impl From<Column> for Sum {
    fn from(column: Column) -> Self {
        Self { terms: smallvec![Term { column, coefficient: 1 }], constant: Some(0) }
    }
}

impl From<&Sum> for Sum {
    fn from(sum: &Sum) -> Self {
        sum.clone()
    }
}

macro_rules! from_integer {
    ($($type:ty),*) => {$(
        impl From<$type> for Sum {
            fn from(value: $type) -> Self {
                Self::constant(value)
            }
        }
    )*};
}

from_integer!(i32, i64, i128);

impl<S: Into<Sum>> Add<S> for Sum {
    type Output = Self;

    fn add(mut self, other: S) -> Self {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant = modest(self.constant.zip(other.constant).map(|(a, b)| a + b));
        self
    }
}

impl<S: Into<Sum>> Sub<S> for Sum {
    type Output = Self;

    fn sub(self, other: S) -> Self {
        self + -other.into()
    }
}

impl<N: Into<i128>> Mul<N> for Sum {
    type Output = Self;

    fn mul(mut self, factor: N) -> Self {
        let factor = factor.into();
        self.constant = modest(self.constant.and_then(|constant| constant.checked_mul(factor)));
        for term in &mut self.terms {
            let product = modest(term.coefficient.checked_mul(factor));
            (term.coefficient, self.constant) = (product.unwrap_or(0), product.and(self.constant));
        }
        self
    }
}

impl Neg for Sum {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}

impl<S: Into<Sum>> std::iter::Sum<S> for Sum {
    fn sum<I: Iterator<Item = S>>(parts: I) -> Self {
        parts.fold(Self::constant(0), Add::add)
    }
}
