//! Linear constraints, whose right side is a domain.

use smallvec::SmallVec;

use super::domain::{Domain, HUGE};
use super::variable::{Affine, Literals, Var};
use crate::ranges::Range;
use crate::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub var: Var,
    pub coefficient: i64,
}

/// `Σ terms ∈ allowed`
///
/// The variables ascend, and have modest domains. No coefficient is 0, the first is positive, and
/// their magnitudes add up to less than [`HUGE`]. So every sum of terms fits `i128`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: SmallVec<[Term; 3]>,
    /// It is modest.
    pub allowed: Domain,
}

/// The least and the greatest value of a term or of a sum.
///
/// A missing bound is a number far beyond all true ones, which stays so when others are added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub min: i128,
    pub max: i128,
}

impl Span {
    const INFINITY: i128 = 1 << 126;

    pub fn is_finite(bound: i128) -> bool {
        bound.unsigned_abs() < 1 << 125
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self { min: self.min.saturating_add(other.min), max: self.max.saturating_add(other.max) }
    }

    /// The least modest interval that contains it.
    pub fn domain(self) -> Domain {
        Domain::around(self.min, self.max)
    }
}

impl Term {
    #[inline]
    pub fn span(self, domains: &Table<Var, Domain>) -> Span {
        let Range { min, max } = domains[self.var].hull();
        let times = |end: i64| match end {
            i64::MIN | i64::MAX if (end > 0) == (self.coefficient > 0) => Span::INFINITY,
            i64::MIN | i64::MAX => -Span::INFINITY,
            _ => i128::from(end) * i128::from(self.coefficient),
        };
        let (min, max) = if self.coefficient > 0 { (min, max) } else { (max, min) };
        Span { min: times(min), max: times(max) }
    }

    pub fn view(self) -> Affine {
        Affine { var: self.var, scale: self.coefficient, offset: 0 }
    }

    pub fn negated(self) -> Self {
        Self { coefficient: -self.coefficient, ..self }
    }
}

impl Linear {
    /// `Σ weight · view ∈ allowed`, unless its numbers are huge. The views' domains must be modest.
    pub fn new(
        weighted: impl IntoIterator<Item = (i64, Affine)>,
        allowed: &Domain,
    ) -> Option<Self> {
        let (mut terms, mut constant, mut room) = (SmallVec::<[Term; 3]>::new(), 0_i128, HUGE);
        for (weight, view) in weighted {
            constant = constant.checked_add(i128::from(weight) * i128::from(view.offset))?;
            if view.var != Var::ZERO {
                let coefficient = weight.checked_mul(view.scale)?;
                room = room.checked_sub(coefficient.checked_abs()?).filter(|&room| room > 0)?;
                terms.push(Term { var: view.var, coefficient });
            }
        }
        if !terms.is_sorted_by(|a, b| a.var < b.var) {
            terms.sort_unstable_by_key(|term| term.var);
            terms.dedup_by(|term, kept| {
                let is_repeat = term.var == kept.var;
                kept.coefficient += if is_repeat { term.coefficient } else { 0 };
                is_repeat
            });
        }
        terms.retain(|term| term.coefficient != 0);
        let mut allowed = allowed.shifted(constant.checked_neg()?)?;
        if terms.first().is_some_and(|first| first.coefficient < 0) {
            terms.iter_mut().for_each(|term| *term = term.negated());
            allowed = allowed.negated();
        }
        Some(Self { terms, allowed })
    }

    /// The sum that is left when a multiple of an equation is subtracted, unless its numbers are huge.
    pub fn less_multiple_of(&self, equation: &Self, multiple: i64) -> Option<Self> {
        let constant = (multiple, Affine::constant(equation.equals()?));
        let mut weighted = Vec::from_iter(self.weighted().chain([constant]));
        for (weight, view) in equation.weighted() {
            weighted.push((weight.checked_mul(-multiple)?, view));
        }
        Self::new(weighted, &self.allowed)
    }

    /// The terms as [`Self::new`] takes them.
    pub fn weighted(&self) -> impl Iterator<Item = (i64, Affine)> + Clone {
        self.terms.iter().map(|term| (term.coefficient, term.var.into()))
    }

    /// The right side, if this is an equation.
    pub fn equals(&self) -> Option<i64> {
        self.allowed.fixed()
    }

    pub fn coefficient(&self, var: Var) -> Option<i64> {
        let place = self.terms.binary_search_by_key(&var, |term| term.var).ok()?;
        Some(self.terms[place].coefficient)
    }

    /// The least and the greatest value of the sum.
    #[inline]
    pub fn activity(&self, domains: &Table<Var, Domain>) -> Span {
        self.terms.iter().fold(Span::default(), |sum, term| sum.plus(term.span(domains)))
    }

    /// The values that an equation gives to `var`, whose coefficient is `sign`.
    pub fn solved_for(&self, var: Var, sign: i64, domains: &Table<Var, Domain>) -> Option<Span> {
        let right = i128::from(sign * self.equals()?);
        let others = self.terms.iter().filter(|term| term.var != var);
        let moved = others.map(|term| Term { coefficient: -sign * term.coefficient, ..*term });
        Some(moved.fold(Span { min: right, max: right }, |sum, term| sum.plus(term.span(domains))))
    }

    /// For an inequality `sign · Σ ≤ bound` that can fail: the sign, and the greatest possible excess
    /// over the bound.
    pub fn excess(&self, activity: Span) -> Option<(i64, i64)> {
        let (sign, excess) = match *self.allowed.as_slice() {
            [Range::ALL] => return None,
            [Range { min: i64::MIN, max }] => (1, activity.max.saturating_sub(max.into())),
            [Range { min, max: i64::MAX }] => (-1, i128::from(min).saturating_sub(activity.min)),
            _ => return None,
        };
        i64::try_from(excess).ok().filter(|&excess| excess > 0).map(|excess| (sign, excess))
    }

    /// If the sum counts literals: the literals, and how many of them may be true.
    pub fn as_count(&self, domains: &Table<Var, Domain>) -> Option<(Literals, Domain)> {
        let is_literal =
            |term: &Term| term.coefficient.abs() == 1 && domains[term.var].is_boolean();
        if self.terms.is_empty() || !self.terms.iter().all(is_literal) {
            return None;
        }
        let literals: Literals = self
            .terms
            .iter()
            .map(|term| term.var.literal().negated_if(term.coefficient < 0))
            .collect();
        let negations = literals.iter().filter(|literal| literal.is_negated()).count() as i64;
        let counts = self
            .allowed
            .preimage(1, -negations)
            .intersection(&Range::new(0, literals.len() as i64).into());
        Some((literals, counts))
    }

    pub fn value(&self, values: &Table<Var, i64>) -> i128 {
        let value = |term: &Term| i128::from(term.coefficient) * i128::from(values[term.var]);
        self.terms.iter().map(value).sum()
    }

    pub fn holds(&self, values: &Table<Var, i64>) -> bool {
        self.allowed.contains_wide(self.value(values))
    }
}
