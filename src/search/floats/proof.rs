//! Turns the multipliers of a linear program into an inference.
//!
//! The weighted sum of the cuts is taken in interval arithmetic and then propagated like any other
//! inequality, so it is valid however poor the multipliers are (Neumaier and Shcherbina, 2004).
//! Its reason names only the cuts and bounds that went into it.
//!
//! Rounding leaves a tiny coefficient on each variable that should cancel. That spoils the sum if
//! the variable has a huge bound or none, or if the contradiction is as narrow as `0 < 0`. Then the
//! multipliers are corrected and the sum is taken in rational numbers.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::exact::{Combination, Condition, correct};
use crate::engine::{Atom, Conflict, Domains, Key, Learning, Lit, Store};
use crate::propagators::{Cut, FloatSum};
use crate::views::float::{
    EnclosureOps, Ends, FloatView, Form, Interval, IntervalOps, Root, Scale, is_open,
};

/// A coefficient that cancels to this share of its parts is meant to be 0.
const CANCELLED: f64 = 1e-9;
/// What is left of such a coefficient does no harm beside a bound of this size.
const HARMLESS: f64 = 1e4;

/// Cuts with positive weights.
pub struct Proof<'a> {
    cuts: Vec<&'a Cut>,
    weights: Vec<f64>,
}

/// One variable's part in the sum.
struct Column {
    root: Root,
    /// Its coefficient in each cut that has one.
    factors: Vec<(usize, BigRational)>,
    /// Roughly its coefficient in the sum, and the greatest part of that.
    sum: f64,
    size: f64,
}

impl<'a> Proof<'a> {
    pub fn new(cuts: &'a [Cut], multipliers: Vec<f64>) -> Self {
        let weighted = cuts.iter().zip(multipliers);
        let (cuts, weights) =
            weighted.filter(|(_, weight)| *weight > 0.0 && weight.is_finite()).unzip();
        Self { cuts, weights }
    }

    pub fn propagate<L: Learning>(&self, store: &mut Store<L>) -> Result<(), Conflict> {
        let weighted = self.cuts.iter().zip(&self.weights);
        let sum = Form::new(
            weighted.flat_map(|(cut, &weight)| cut.form.parts().map(move |part| (weight, part))),
        );
        if sum.is_finite() {
            let (terms, bound) = (sum.views().into(), -sum.constant.inf());
            FloatSum { control: Lit::TRUE, terms, bound, ends: Ends::Closed }
                .filter(store, &self.conditions())?;
        }
        Ok(())
    }

    /// For a sum that is meant to be a contradiction with some room to spare.
    pub fn refute<L: Learning>(
        &self,
        store: &mut Store<L>,
        stop: &AtomicBool,
    ) -> Result<(), Conflict> {
        self.propagate(store)?;
        self.refute_exactly(|bound| bound.abs() <= HARMLESS, store, stop)?;
        self.refute_exactly(f64::is_finite, store, stop)
    }

    /// For a sum that is meant to be `0 < 0`.
    pub fn refute_tie<L: Learning>(
        &self,
        store: &mut Store<L>,
        stop: &AtomicBool,
    ) -> Result<(), Conflict> {
        self.propagate(store)?;
        self.refute_exactly(|_| false, store, stop)
    }

    fn conditions(&self) -> Vec<Atom> {
        self.cuts.iter().flat_map(|cut| &cut.conditions).copied().collect()
    }

    fn refute_exactly<L: Learning>(
        &self,
        is_harmless: fn(f64) -> bool,
        store: &mut Store<L>,
        stop: &AtomicBool,
    ) -> Result<(), Conflict> {
        match self.contradiction(is_harmless, store, stop) {
            Some(reason) => Err(store.fail(|| reason.iter().copied())),
            None => Ok(()),
        }
    }

    /// Atoms under which the sum cannot be at most 0. A coefficient that nearly cancels is made to
    /// cancel exactly, unless the bound that it meets `is_harmless`.
    fn contradiction(
        &self,
        is_harmless: fn(f64) -> bool,
        domains: &Domains,
        stop: &AtomicBool,
    ) -> Option<Vec<Atom>> {
        let mut reason = self.conditions();
        let mut losses = vec![Interval::ZERO; self.cuts.len()];
        let mut columns = BTreeMap::new();
        for (index, (cut, weight)) in self.cuts.iter().zip(&self.weights).enumerate() {
            for term in cut.form.terms_and_residues() {
                let factor = match term.factor.exact() {
                    Some(factor) => factor,
                    None => {
                        let (factor, loss) = underestimate(term, domains);
                        losses[index] += loss;
                        reason.extend(term.view.grounds(domains));
                        BigRational::from_float(factor)?
                    }
                };
                let empty = Column { root: term.view, factors: Vec::new(), sum: 0.0, size: 0.0 };
                let column = columns.entry(term.view.variable().index()).or_insert(empty);
                column.factors.push((index, factor));
                column.sum += weight * term.factor.mid();
                column.size = column.size.max(weight * term.factor.mag());
            }
        }
        let coefficients: Vec<_> =
            columns.values().map(|column| column.condition(is_harmless, domains)).collect();
        let weights = correct(&self.weights, &coefficients, stop)?;

        let mut is_strict =
            self.cuts.iter().zip(&weights).any(|(cut, weight)| cut.is_strict && !weight.is_zero());
        let mut least = BigRational::zero();
        for (Column { root, .. }, coefficient) in columns.values().zip(&coefficients) {
            let coefficient = coefficient.sum.at(&weights);
            if !coefficient.is_zero() {
                let (side, bounds) = (usize::from(coefficient.is_negative()), root.bounds(domains));
                let ground = root.grounds(domains)[side];
                least += coefficient * BigRational::from_float([bounds.inf(), bounds.sup()][side])?;
                is_strict |= is_open(ground, domains);
                reason.push(ground);
            }
        }
        // A closed sum keeps the benefit of its constants' uncertainty, as it does in propagation.
        let constant = |(index, (cut, &loss)): (usize, (&&Cut, &Interval))| {
            let constant = cut.form.constant;
            let value = match constant.exact() {
                Some(value) if self.is_strict() && loss == Interval::ZERO => value,
                _ => BigRational::from_float((*constant + loss).inf())?,
            };
            Some((index, value))
        };
        let constants: Combination =
            self.cuts.iter().zip(&losses).enumerate().map(constant).collect::<Option<_>>()?;
        least += constants.at(&weights);
        (least.is_positive() || (least.is_zero() && is_strict)).then_some(reason)
    }

    fn is_strict(&self) -> bool {
        self.cuts.iter().any(|cut| cut.is_strict)
    }
}

impl Column {
    /// A positive coefficient needs a lower bound, and a negative one an upper bound.
    fn condition(&self, is_harmless: fn(f64) -> bool, domains: &Domains) -> Condition {
        let bounds = self.root.bounds(domains);
        let may_stay = bounds.is_singleton() || self.sum.abs() > CANCELLED * self.size;
        let serves = |bound: f64| bound.is_finite() && (may_stay || is_harmless(bound));
        Condition {
            sum: self.factors.iter().cloned().collect(),
            may_be_negative: serves(bounds.sup()),
            may_be_positive: serves(bounds.inf()),
        }
    }
}

/// For a term whose coefficient is known only as an interval: a float in its place, and what must
/// then be added so that the term is no greater than before.
fn underestimate(term: Scale<Root>, domains: &Domains) -> (f64, Interval) {
    let (bounds, (least, greatest)) = (term.view.bounds(domains), term.factor.bounds());
    let factor = if -bounds.inf() <= bounds.sup() { least } else { greatest };
    (factor, (*term.factor - factor) * bounds)
}
