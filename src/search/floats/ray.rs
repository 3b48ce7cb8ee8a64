//! The proof that an objective has no limit: a direction in which a solution can move for ever.
//!
//! The simplex proposes the direction, and it is corrected and checked in exact arithmetic.

use num_rational::BigRational;
use num_traits::Zero;

use super::exact::{Condition, correct};
use super::program::{Column, Constraint, Program, Solved};
use super::state::FloatSearch;
use crate::engine::{Domains, State};
use crate::propagators::NonlinearTerm;
use crate::views::float::{EnclosureOps, FloatView, Form, Interval, IntervalOps};

impl FloatSearch {
    /// Whether the objective falls for ever from a solution, with the non-linear terms held fixed.
    pub(super) fn has_ray(&self, domains: &Domains) -> bool {
        let Some(objective) = self.objective else { return false };
        let mut columns: Vec<_> = self
            .space
            .roots
            .iter()
            .map(|root| {
                let step = |bound: f64| {
                    if bound.is_infinite() && root.continuous().is_some() {
                        bound.signum()
                    } else {
                        0.0
                    }
                };
                let bounds = root.bounds(domains);
                Column { bounds: Interval::new(step(bounds.inf()), step(bounds.sup())), cost: 0.0 }
            })
            .collect();
        let goal = self.space.column(objective.root());
        columns[goal].cost = objective.view.factor.mid();

        let rows = self.constraints.rows.iter().filter(|row| domains.is_true(row.control));
        let mut forms: Vec<Form> = rows.map(|row| row.form.clone()).collect();
        forms.extend(self.constraints.active_limits(domains).map(|limit| limit.form.clone()));
        for &term in &self.constraints.nonlinear_terms {
            let has_fixed_factor = matches!(term, NonlinearTerm::Product { .. })
                && term.arguments().iter().any(|view| view.bounds(domains).is_singleton());
            if has_fixed_factor {
                forms.extend(term.envelope(domains));
            } else {
                for view in term.arguments().into_iter().chain([term.result()]) {
                    columns[self.space.column(view.root())].bounds = Interval::ZERO;
                }
            }
        }
        let homogeneous =
            |form| Constraint::new(self.space.constraint(form).terms.into_iter(), 0.0);
        let program = Program { columns, rows: forms.iter().map(homogeneous).collect() };
        let (Solved::Optimal(direction), _) = program.solve(&self.stop) else { return false };
        let direction: Vec<f64> = direction
            .iter()
            .zip(&program.columns)
            .map(|(step, column)| step.clamp(column.bounds.inf(), column.bounds.sup()))
            .collect();
        direction[goal] * program.columns[goal].cost < 0.0
            && self.confirm(&direction, &forms, goal).is_some()
    }

    /// Succeeds if no form grows along some direction near this one, in which `goal` still moves.
    fn confirm(&self, direction: &[f64], forms: &[Form], goal: usize) -> Option<()> {
        let moving: Vec<usize> =
            (0..direction.len()).filter(|&at| direction[at].is_normal()).collect();
        let never_grows = |form: &Form| {
            let terms = form.terms_and_residues().filter_map(|term| {
                let column = self.space.column(term.view);
                let unknown = moving.binary_search(&column).ok()?;
                let worst =
                    if direction[column] > 0.0 { term.factor.sup() } else { term.factor.inf() };
                let factor = term.factor.exact().or_else(|| BigRational::from_float(worst));
                Some(factor.map(|factor| (unknown, factor)))
            });
            let sum = terms.collect::<Option<_>>()?;
            Some(Condition { sum, may_be_negative: true, may_be_positive: false })
        };
        let conditions: Vec<_> = forms.iter().map(never_grows).collect::<Option<_>>()?;
        let guess: Vec<f64> = moving.iter().map(|&column| direction[column]).collect();
        let steps = correct(&guess, &conditions, &self.stop)?;
        (!steps[moving.binary_search(&goal).ok()?].is_zero()).then_some(())
    }
}
