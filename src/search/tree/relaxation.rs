//! A tree's linear relaxation, as its subsolvers steer it.

use super::Tree;
use super::end::End;
use crate::engine::{Atom, Learning};
use crate::relax::{Relaxation, Source, TooLarge};
use crate::search::linear::{LinearSearch, Usage};
use crate::search::setup::{Role, Setup};

impl<L: Learning> Tree<L> {
    /// Builds the relaxation with up to `room` entries. The tree stays without one if that is void.
    pub fn relax(
        &mut self,
        setup: Setup,
        room: usize,
        may_omit: bool,
    ) -> Result<Result<(), TooLarge>, End> {
        if self.engine.store.is_at_root() {
            self.propagate()?;
        }
        let floats = self.floats.as_ref().map(|floats| floats.constraints());
        let source = Source {
            problem: setup.problem,
            encoding: setup.encoding,
            floats,
            room,
            may_omit,
            stop: &setup.options.stop,
        };
        Ok(Relaxation::new(source, &self.engine).map(|relaxation| {
            if !relaxation.is_void() {
                if setup.role != Role::SmallModel {
                    log::info!("the linear relaxation has {relaxation}");
                }
                self.linear = Some(Box::new(LinearSearch::new(relaxation, &mut self.engine)));
            }
        }))
    }

    /// Returns the usage before.
    pub fn use_relaxation(&mut self, usage: Usage) -> Usage {
        let work = self.engine.work();
        self.linear.as_mut().map_or(Usage::Idle, |linear| linear.set_usage(usage, work))
    }

    /// If the tree is at its root, solves and cuts the relaxation until the engine's work reaches
    /// `deadline`. Tells whether the search may go on.
    pub fn solve_root(&mut self, deadline: u64) -> Result<bool, End> {
        let is_at_root = self.engine.store.is_at_root();
        let Some(linear) =
            self.linear.as_mut().filter(|linear| is_at_root && !linear.is_root_done())
        else {
            return Ok(true);
        };
        linear.deadline = deadline;
        self.leave_node();
        self.propagate()?;
        while self.run_hooks()? {
            self.propagate()?;
        }
        Ok(self.linear.as_ref().is_some_and(|linear| linear.is_root_done()))
    }

    /// The relaxation's own decision, or else that of the branching.
    pub(super) fn branch(&mut self) -> Option<Atom> {
        let Some(linear) = &mut self.linear else { return self.branching.choose(&mut self.engine) };
        let has_incumbent =
            self.objective.as_ref().is_some_and(|objective| objective.best.is_some());
        let incumbent = |atom| self.branching.is_aimed_at(atom).filter(|_| has_incumbent);
        if !self.branching.has_hints()
            && let Some(atom) = linear.decide(&mut self.engine, &incumbent)
        {
            return Some(atom);
        }
        let atom = self.branching.choose(&mut self.engine)?;
        let is_prescribed = self.branching.follows_plan || self.branching.has_hints();
        Some(if is_prescribed { atom } else { linear.guide(atom, &self.engine) })
    }
}
