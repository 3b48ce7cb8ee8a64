//! The tree's part in the search for floats.

use super::{Decision, End, Step, Tree};
use crate::engine::{Conflict, Learning};
use crate::search::continuum::Finding;
use crate::views::float::AnyFloat;

impl<L: Learning> Tree<L> {
    /// Whether the relaxation has run, so that there may be more to propagate.
    #[inline]
    pub(super) fn relax(&mut self) -> Result<bool, Conflict> {
        let Some(continuum) = &mut self.continuum else { return Ok(false) };
        continuum
            .prune(&mut self.engine, &mut |variable, value| self.branching.suggest(variable, value))
    }

    /// Goes on from a node where every discrete variable is fixed.
    pub(super) fn reach_leaf(&mut self) -> Result<Option<Step>, End> {
        let has_incumbent = self.best().is_some();
        let continuum = self.continuum.as_mut();
        match continuum.map_or(Finding::Solution, |continuum| {
            continuum.examine(&mut self.engine, has_incumbent)
        }) {
            Finding::Propagate => {}
            Finding::Decide(atom) => {
                let is_hidden = self.is_shown_fixed();
                self.decide(Decision { atom, is_closed: false, is_hidden, assumption: None });
            }
            Finding::Candidate => return Ok(Some(Step::Candidate)),
            Finding::Solution if self.is_repeated_solution() => self.leave_repeated_solution()?,
            Finding::Solution => {
                self.note_solution();
                return Ok(Some(Step::Solution));
            }
            Finding::Unbounded => return Err(End::Unbounded),
            Finding::Undecidable => {
                self.engine.forfeit_proof();
                self.engine.store.fail(|| self.decisions.iter().map(|decision| decision.atom));
                self.recover()?;
            }
        }
        Ok(None)
    }

    /// The verdict of the checker on a candidate.
    pub fn judge(&mut self, is_solution: bool) {
        self.continuum.iter_mut().for_each(|continuum| continuum.judge(is_solution));
    }

    /// A float's value in the candidate or solution.
    pub fn float_value(&self, view: AnyFloat) -> f64 {
        self.continuum.as_ref().map_or(0.0, |continuum| continuum.value(view))
    }

    pub(super) fn leave_node(&mut self) {
        self.continuum.iter_mut().for_each(|continuum| continuum.leave_node());
    }
}
