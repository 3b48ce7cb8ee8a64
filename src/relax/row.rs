//! A row of the linear program.

use std::sync::Arc;

use super::columns::{Point, Term};
use super::fact::Fact;
use crate::simplex::{Bounds, Column};

/// `Σ terms ∈ sides`
///
/// The columns ascend. An `f64` holds each coefficient exactly, and the sides are exact too.
#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Box<[Term]>,
    pub sides: Bounds,
    /// Whether all columns are integers. Then so are the sides.
    pub is_integral: bool,
    pub norm: f64,
    /// The greatest size of a coefficient.
    pub greatest: f64,
    /// For a proof, why it is at least its lower side, and at most its upper.
    pub lower_fact: Option<Arc<Fact>>,
    pub upper_fact: Option<Arc<Fact>>,
}

impl Row {
    /// `Σ terms ≤ upper`, written with a positive first coefficient, so that the pool merges opposite rows.
    pub fn at_most(
        mut terms: Box<[Term]>,
        upper: f64,
        is_integral: bool,
        fact: Option<Arc<Fact>>,
    ) -> Self {
        if terms.first().is_some_and(|first| first.coefficient < 0) {
            terms.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
            let sides = Bounds::new(-upper, f64::INFINITY);
            return Self { lower_fact: fact, ..Self::new(terms, sides, is_integral) };
        }
        let sides = Bounds::new(f64::NEG_INFINITY, upper);
        Self { upper_fact: fact, ..Self::new(terms, sides, is_integral) }
    }

    pub fn new(terms: Box<[Term]>, sides: Bounds, is_integral: bool) -> Self {
        let sizes = || terms.iter().map(|term| (term.coefficient as f64).abs());
        let norm = sizes().map(|size| size * size).sum::<f64>().sqrt().max(1.0);
        let greatest = sizes().fold(1.0, f64::max);
        Self { norm, greatest, terms, sides, is_integral, lower_fact: None, upper_fact: None }
    }

    /// Takes the narrower sides of a row with the same terms.
    pub fn narrow(&mut self, other: Self) {
        if other.sides.lower > self.sides.lower {
            (self.sides.lower, self.lower_fact) = (other.sides.lower, other.lower_fact);
        }
        if other.sides.upper < self.sides.upper {
            (self.sides.upper, self.upper_fact) = (other.sides.upper, other.upper_fact);
        }
    }

    pub fn has_facts(&self) -> bool {
        self.lower_fact.is_some() || self.upper_fact.is_some()
    }

    /// The fact that bounds `multiplier` times its terms from above, and how often that is needed.
    pub fn as_parent(&self, multiplier: i128) -> Option<(i128, Arc<Fact>)> {
        let fact = if multiplier > 0 { &self.upper_fact } else { &self.lower_fact };
        Some((multiplier.abs(), fact.clone()?))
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
