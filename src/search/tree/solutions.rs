//! Going on from a solution: to a better one, or to one that differs.

use super::{End, Tree};
use crate::engine::{Learning, Level};
use crate::views::{AnyView, View};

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
        let of_point = self.continuum.as_ref().and_then(|continuum| continuum.cost());
        of_point.or_else(|| Some(self.objective()?.min(&self.engine.store)))
    }

    /// No solution is better than this.
    pub fn bound(&self) -> Option<i64> {
        let bound = self.objective()?.min(&self.engine.store.root());
        Some(self.best().map_or(bound, |best| bound.min(best)))
    }

    pub(in crate::search) fn let_objective_leap(&mut self) {
        self.objective.iter_mut().for_each(|objective| objective.may_leap = true);
    }

    /// Whether one assignment of the shown variables can lie in two branches.
    pub fn may_repeat(&self) -> bool {
        self.projection.as_ref().is_some_and(|projection| projection.may_branch_on_hidden)
    }

    /// Makes the current solution the incumbent.
    pub(super) fn note_solution(&mut self) {
        self.branching.drop_hints();
        if let Some(notes) = &mut self.notes {
            notes.observe(&self.engine.store, true);
        }
        if let Some((cost, objective)) = self.cost().zip(self.objective.as_mut()) {
            objective.note_solution(cost);
            self.branching.note_incumbent(&self.engine);
        }
    }

    pub(in crate::search) fn leave_solution(&mut self, restarts: bool) -> Result<(), End> {
        self.has_turned = true;
        self.leave_node();
        // The new bound then holds at the root, where no nogood has to mention it.
        if self.notes.is_some() || (self.objective.is_some() && (L::ON || restarts)) {
            return self.restart(Level::ROOT);
        } else if self.objective.as_ref().is_some_and(|objective| objective.is_float()) {
            // The same node may hold a better point.
            return Ok(());
        }
        self.turn(self.shown_depth(), None)
    }

    /// Whether everything that tells solutions apart is fixed.
    pub(super) fn is_shown_fixed(&mut self) -> bool {
        let store = &mut self.engine.store;
        self.projection.as_ref().is_some_and(|shown| shown.is_fixed(store))
            && self.continuum.as_ref().is_none_or(|continuum| continuum.is_narrow(store))
    }

    /// The level at which everything that tells solutions apart became fixed.
    fn shown_depth(&self) -> Level {
        Level(self.decisions.partition_point(|decision| !decision.is_hidden) as u32)
    }

    pub(super) fn is_repeated_solution(&mut self) -> bool {
        let shown = &self.decisions[..self.shown_depth().0 as usize];
        let open =
            shown.iter().filter(|decision| !decision.is_closed).map(|decision| decision.atom);
        // The run compares the solutions of a script, and those with floats, by their values.
        let is_compared = self.notes.is_some()
            || self.continuum.as_ref().is_some_and(|continuum| continuum.is_shown());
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
        self.turn(self.shown_depth(), clause)
    }
}
