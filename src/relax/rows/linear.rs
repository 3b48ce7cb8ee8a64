//! Rows for clauses and sums, also under a control.

use super::builder::Builder;
use crate::engine::{Atom, Learning};
use crate::problem::{Affine, Control, Domain, Linear, Literal};
use crate::ranges::Range;
use crate::relax::sum::Sum;

impl<L: Learning> Builder<'_, L> {
    pub(super) fn clause(&mut self, control: Control, literals: &[Literal]) -> Option<()> {
        let truths = Vec::from_iter(literals.iter().map(|&literal| self.literal(literal)));
        let (holds, fails) = (self.literal(control.holds_if), self.literal(control.fails_if));
        self.at_least(truths.iter().sum(), holds);
        if control.fails_if != Literal::FALSE {
            truths.into_iter().for_each(|truth| self.at_most(truth + &fails, 1));
        }
        Some(())
    }

    pub(super) fn linear(&mut self, control: Control, linear: &Linear) -> Option<()> {
        if let [term] = linear.terms[..] {
            // The control may be no more than a name for one of the variable's atoms.
            let (atom, _) = self.plain(self.encoding.lit(control.holds_if).into());
            let names_atom = !matches!(atom, Atom::Lit(_))
                && atom.variable() == self.encoding.view(term.var.into()).var().variable();
            if names_atom && control.equivalent().is_some() {
                return Some(());
            }
        }
        let sides = [
            (control.holds_if, linear.allowed.clone()),
            (control.fails_if, linear.allowed.complement()),
        ];
        let mut is_whole = true;
        for (condition, allowed) in
            sides.into_iter().filter(|(condition, _)| *condition != Literal::FALSE)
        {
            is_whole &= self.sum_within_if(condition, linear, &allowed);
        }
        is_whole.then_some(())
    }

    /// `condition → linear ∈ allowed`. Tells whether the rows state that in full.
    fn sum_within_if(&mut self, condition: Literal, linear: &Linear, allowed: &Domain) -> bool {
        if let [term] = linear.terms[..] {
            let (view, allowed) = (Affine::from(term.var), allowed.divided(term.coefficient));
            let truth = match (allowed.fixed(), allowed.lacks_only()) {
                (Some(value), _) => Some(self.equals(view, value)),
                (_, Some(value)) => Some(self.equals(view, value).complement()),
                _ => None,
            };
            if let Some(truth) = truth {
                let condition = self.literal(condition);
                self.at_most(condition, truth);
                return true;
            }
        }
        let possible = allowed.intersection(&linear.activity(&self.problem.domains).domain());
        if possible.is_empty() || (!possible.is_interval() && allowed.lacks_only().is_some()) {
            return false;
        }
        let sum: Sum = linear.weighted().map(|(weight, view)| self.int(view) * weight).sum();
        let (condition, hull) = (self.literal(condition), possible.hull());
        // An end that the sum has anyway is not worth a row, and may have been rounded.
        let min = if allowed.contains(hull.min.saturating_sub(1)) { i64::MIN } else { hull.min };
        let max = if allowed.contains(hull.max.saturating_add(1)) { i64::MAX } else { hull.max };
        let is_equation = allowed.fixed().is_some();
        self.within_if(
            &condition,
            sum,
            if is_equation { allowed.hull() } else { Range::new(min, max) },
        );
        possible.is_interval()
    }
}
