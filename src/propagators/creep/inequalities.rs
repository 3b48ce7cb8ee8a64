//! The inequalities by which propagators keep moving bounds.

use std::collections::HashSet;

use ethnum::I256;

use crate::engine::{Atom, IntVar};
use crate::origin::Origin;
use crate::views::{AffineForm, Summand};

/// An inequality has at most this many pushing terms, and as many pushed ones. Any others are held at
/// their bounds.
const MOST_MOVING_TERMS: usize = 16;

/// `Σ summands ≤ Σ their minima + slack`, which holds because the conditions do.
pub struct Inequality {
    conditions: Vec<Atom>,
    pub origin: Option<Origin>,
    pub summands: Vec<Summand>,
    pub slack: I256,
    /// The terms whose minima rise and those whose maxima fall, each with its place.
    pub pushing: Vec<(usize, AffineForm)>,
    pub pushed: Vec<(usize, AffineForm)>,
}

/// `result ≥ min(operands)`: the upper side of a maximum, in terms of lower bounds.
pub struct Minimum {
    pub result: AffineForm,
    /// The operands that rise.
    pub operands: Vec<AffineForm>,
    /// The operands that do not rise. The result is raised no further than the least of them.
    pub caps: Vec<Summand>,
}

/// Collects inequalities from propagators.
#[derive(Default)]
pub struct Inequalities {
    moving: HashSet<IntVar>,
    pub(super) linear: Vec<Inequality>,
    pub(super) minima: Vec<Minimum>,
}

impl Inequality {
    /// Its conditions, and the current minimum of each term that is not `is_free`.
    pub fn grounds(&self, is_free: impl Fn(usize) -> bool) -> impl Iterator<Item = Atom> {
        let held = self.summands.iter().enumerate().filter(move |&(place, _)| !is_free(place));
        held.map(|(_, summand)| summand.at_least_min).chain(self.conditions.iter().copied())
    }
}

impl Inequalities {
    pub(super) fn new(moving: &[IntVar]) -> Self {
        Self { moving: moving.iter().copied().collect(), ..Self::default() }
    }

    /// Gives `origin` to the inequalities that were added since the last call.
    pub(super) fn sign(&mut self, origin: Origin) {
        let unsigned = self.linear.iter_mut().rev().take_while(|last| last.origin.is_none());
        unsigned.for_each(|inequality| inequality.origin = Some(origin));
    }

    /// Adds `Σ summands ≤ bound`, which holds because the `conditions` do.
    pub fn add(
        &mut self,
        conditions: impl IntoIterator<Item = Atom>,
        summands: impl IntoIterator<Item = Summand>,
        bound: I256,
    ) {
        let summands: Vec<Summand> = summands.into_iter().collect();
        let slack = bound - summands.iter().map(|summand| summand.min).sum::<I256>();
        let forms_where = |is_wanted: &dyn Fn(IntVar) -> bool| -> Vec<(usize, AffineForm)> {
            let forms =
                summands.iter().enumerate().filter_map(|(index, term)| Some((index, term.form?)));
            forms.filter(|(_, form)| is_wanted(form.var)).take(MOST_MOVING_TERMS).collect()
        };
        let pushing = forms_where(&|var| self.moving.contains(&var));
        let pushed = forms_where(&|var| self.moving.contains(&-var));
        if !pushing.is_empty() && !pushed.is_empty() {
            let conditions = conditions.into_iter().collect();
            self.linear.push(Inequality {
                conditions,
                origin: None,
                summands,
                slack,
                pushing,
                pushed,
            });
        }
    }

    /// Adds that a result is at most its greatest operand. Both are given as their negations.
    pub fn add_maximum(&mut self, result: Summand, operands: impl Iterator<Item = Summand>) {
        let moving =
            |summand: &Summand| summand.form.filter(|form| self.moving.contains(&form.var));
        let (rising, caps): (Vec<_>, Vec<_>) =
            operands.partition(|operand| moving(operand).is_some());
        if let Some(result) = moving(&result)
            && !rising.is_empty()
        {
            let operands = rising.iter().filter_map(moving).collect();
            self.minima.push(Minimum { result, operands, caps });
        }
    }
}
