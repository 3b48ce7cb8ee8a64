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
            notes.observe_markers(&self.engine.store);
        }
        if let Some(objective) = &mut self.objective {
            objective.note_solution(&self.engine.store);
            self.branching.note_incumbent(&self.engine);
        }
    }

    pub(in crate::search) fn leave_solution(&mut self, restarts: bool) -> Result<(), End> {
        self.has_turned = true;
        // The new bound then holds at the root, where no nogood has to mention it.
        if self.notes.is_some() || (self.objective.is_some() && (L::ON || restarts)) {
            return self.restart(Level::ROOT);
        }
        self.turn(self.shown_depth(), None)
    }

    /// The level at which everything that tells solutions apart became fixed.
    fn shown_depth(&self) -> Level {
        Level(self.decisions.partition_point(|decision| !decision.is_hidden) as u32)
    }

    pub(super) fn is_repeated_solution(&mut self) -> bool {
        let shown = &self.decisions[..self.shown_depth().0 as usize];
        let open =
            shown.iter().filter(|decision| !decision.is_closed).map(|decision| decision.atom);
        let (store, is_scripted) = (&self.engine.store, self.notes.is_some());
        self.projection
            .as_mut()
            .is_some_and(|projection| !is_scripted && projection.repeats(store, open))
    }

    pub(super) fn leave_repeated_solution(&mut self) -> Result<(), End> {
        let clause = self
            .projection
            .as_ref()
            .and_then(|projection| projection.exclusion(&self.engine.store));
        self.turn(self.shown_depth(), clause)
    }
}
