//! A row of the linear program.

use super::columns::Point;
use crate::simplex::{Bounds, Column};

/// `coefficient · column`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term<N = i64> {
    pub column: Column,
    pub coefficient: N,
}

/// `Σ terms ∈ sides`
///
/// The columns ascend. The coefficients are floats too. Each side is
/// meant exactly as the float that it is.
#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Box<[Term]>,
    pub sides: Bounds,
    /// Whether all columns are integers. Then so are the sides.
    pub is_integral: bool,
    pub norm: f64,
    /// The greatest size of a coefficient.
    pub greatest: f64,
}

impl Row {
    /// `Σ terms ≤ upper`, written with a positive first coefficient, so that opposite rows meet.
    pub fn at_most(mut terms: Box<[Term]>, upper: f64, is_integral: bool) -> Self {
        let mut sides = Bounds::new(f64::NEG_INFINITY, upper);
        if terms.first().is_some_and(|first| first.coefficient < 0) {
            terms.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
            sides = Bounds::new(-upper, f64::INFINITY);
        }
        Self::new(terms, sides, is_integral)
    }

    pub fn new(terms: Box<[Term]>, sides: Bounds, is_integral: bool) -> Self {
        let sizes = || terms.iter().map(|term| (term.coefficient as f64).abs());
        let norm = sizes().map(|size| size * size).sum::<f64>().sqrt().max(1.0);
        Self { norm, greatest: sizes().fold(1.0, f64::max), terms, sides, is_integral }
    }

    pub fn entries(&self) -> impl Iterator<Item = (Column, f64)> + Clone {
        self.terms.iter().map(|term| (term.column, term.coefficient as f64))
    }

    pub fn coefficient(&self, column: Column) -> i64 {
        let place = self.terms.binary_search_by_key(&column, |term| term.column);
        place.map_or(0, |place| self.terms[place].coefficient)
    }

    #[inline]
    pub fn activity(&self, point: &Point) -> f64 {
        self.entries().map(|(column, coefficient)| coefficient * point[column]).sum()
    }

    /// The distance by which it cuts the point off. It is negative if the row has slack there.
    #[inline]
    pub fn efficacy(&self, point: &Point) -> f64 {
        self.sides.violation(self.activity(point)) / self.norm
    }

    /// Whether its sides differ by no more than the uncertainty of a float constant.
    pub fn is_equation(&self) -> bool {
        let width = self.sides.width();
        width == 0.0
            || (width.is_finite()
                && !self.is_integral
                && width <= 1e-12 * self.sides.upper.abs().max(self.greatest))
    }
}
