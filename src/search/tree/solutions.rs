//! Going on from a solution: to a better one, or to one that differs.

use super::end::End;
use super::policy::AfterSolution;
use super::{Tree, all_hooks};
use crate::engine::{Atom, Learning, Level, Variable};
use crate::views::{AnyVar, AnyView, View};

/// Up to this many values, a variable is fixed by one decision. Beyond, two need no literal.
const FEW_VALUES: u64 = 128;

impl<L: Learning> Tree<L> {
    /// The view that is minimised.
    pub fn objective(&self) -> Option<AnyView> {
        self.objective.as_ref().map(|objective| objective.view)
    }

    /// Its value in the best solution that is known, here or elsewhere.
    pub fn best(&self) -> Option<i64> {
        self.objective.as_ref()?.best
    }

    /// Its value in the current solution.
    pub fn cost(&self) -> Option<i64> {
        let of_point = self.floats.as_ref().and_then(|floats| floats.cost());
        of_point.or_else(|| Some(self.objective()?.min(&self.engine.store)))
    }

    /// No solution is better than this.
    pub fn bound(&self) -> Option<i64> {
        let bound = self.objective()?.min(&self.engine.store.root());
        Some(self.best().map_or(bound, |best| bound.min(best)))
    }

    /// Whether the branch begins with a leap that a restart should take back.
    pub fn has_leapt_too_far(&self) -> bool {
        let first = self
            .path
            .decisions
            .first()
            .filter(|first| !first.is_closed)
            .zip(self.objective.as_ref());
        first.is_some_and(|(first, objective)| objective.is_failed_leap(first.atom))
    }

    /// Atoms that give a variable its value from the incumbent, if there is one.
    pub fn as_in_incumbent(&self, variable: Variable) -> Vec<Atom> {
        let store = &self.engine.store;
        let value = match variable {
            _ if self.best().is_none() => return Vec::new(),
            Variable::Set(id) => {
                let lits = store.sets.lits(id);
                return lits
                    .flat_map(|lit| self.as_in_incumbent(Variable::Bool(lit.id())))
                    .collect();
            }
            Variable::Bool(id) => self.branching.is_aimed_true(id.lit(), store).map(i64::from),
            Variable::Int(_) => self.branching.target(variable),
        };
        match (AnyVar::of(variable), value, variable) {
            (Some(var), Some(value), Variable::Int(id)) if store.size(id) > FEW_VALUES => {
                vec![var.at_most(value), var.at_least(value)]
            }
            (Some(var), Some(value), _) => vec![var.equal_to(value)],
            _ => Vec::new(),
        }
    }

    /// Whether one assignment of the shown variables can lie in two branches.
    pub fn may_repeat(&self) -> bool {
        self.projection.as_ref().is_some_and(|projection| projection.may_branch_on_hidden)
    }

    /// Makes the current solution the incumbent.
    pub(super) fn note_solution(&mut self) {
        self.branching.drop_hints();
        all_hooks(&mut self.linear, &mut self.floats, &mut self.hooks)
            .for_each(|hook| hook.at_solution(&self.engine.store));
        if let Some((cost, objective)) = self.cost().zip(self.objective.as_mut()) {
            objective.note_solution(cost);
            self.branching.note_incumbent(&self.engine);
        }
    }

    pub fn leave_solution(&mut self) -> Result<(), End> {
        self.has_turned = true;
        self.leave_node();
        let restarts = match self.policy.after_solution {
            // The new bound then holds at the root, where no nogood has to mention it.
            AfterSolution::GoOn => L::ON && self.objective.is_some(),
            AfterSolution::RestartIfOptimising => self.objective.is_some(),
            AfterSolution::Restart => true,
        };
        if restarts {
            return self.restart(Level::ROOT);
        } else if self.objective.as_ref().is_some_and(|objective| objective.is_float()) {
            // The same node may hold a better point.
            return Ok(());
        }
        self.turn(self.path.shown_depth(), None)
    }

    /// Whether everything that tells solutions apart is fixed.
    pub(super) fn is_shown_fixed(&mut self) -> bool {
        let store = &mut self.engine.store;
        self.projection.as_ref().is_some_and(|shown| shown.is_fixed(store))
            && self.floats.as_ref().is_none_or(|floats| floats.is_narrow(store))
    }

    pub(super) fn is_repeated_solution(&mut self) -> bool {
        let shown = self.path.above(self.path.shown_depth());
        let open =
            shown.iter().filter(|decision| !decision.is_closed).map(|decision| decision.atom);
        // The run compares the solutions of a script, and those with floats, by their values.
        let is_compared = self.policy.after_solution == AfterSolution::Restart
            || self.floats.as_ref().is_some_and(|floats| floats.is_shown());
        let store = &self.engine.store;
        self.projection
            .as_mut()
            .is_some_and(|projection| !is_compared && projection.repeats(store, open))
    }

    pub(super) fn leave_repeated_solution(&mut self) -> Result<(), End> {
        let clause = self
            .projection
            .as_ref()
            .and_then(|projection| projection.exclusion(&self.engine.store));
        self.turn(self.path.shown_depth(), clause)
    }
}
