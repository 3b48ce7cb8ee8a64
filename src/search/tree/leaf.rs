//! The end of a branch, where every discrete variable is fixed and only floats may be open.

use super::Tree;
use super::end::{End, Stop};
use super::path::Decision;
use crate::engine::Learning;
use crate::load::Encoding;
use crate::problem::{Problem, Solution};
use crate::search::floats::Finding;
use crate::views::float::AnyFloat;

impl<L: Learning> Tree<L> {
    pub fn has_floats(&self) -> bool {
        self.floats.is_some()
    }

    /// Goes on from a node where every discrete variable is fixed.
    pub(super) fn reach_leaf(&mut self) -> Result<Option<Stop>, End> {
        let has_incumbent = self.best().is_some();
        let floats = self.floats.as_mut();
        match floats
            .map_or(Finding::Solution, |floats| floats.examine(&mut self.engine, has_incumbent))
        {
            Finding::Propagate => {}
            Finding::Decide(atom) => {
                let is_hidden = self.is_shown_fixed();
                self.decide(Decision::open(atom, is_hidden));
            }
            Finding::Candidate => return Ok(Some(Stop::Candidate)),
            Finding::Solution if self.is_repeated_solution() => self.leave_repeated_solution()?,
            Finding::Solution => {
                self.note_solution();
                return Ok(Some(Stop::Solution));
            }
            Finding::Unbounded => return Err(End::Unbounded),
            Finding::Undecidable => {
                self.engine.forfeit_proof();
                self.engine.store.fail(|| self.path.decisions.iter().map(|decision| decision.atom));
                self.recover()?;
            }
        }
        Ok(None)
    }

    /// The verdict of the checker on a candidate.
    pub fn judge(&mut self, is_solution: bool) {
        self.floats.iter_mut().for_each(|floats| floats.judge(is_solution));
    }

    /// Reads the candidate or solution at which it stands.
    pub fn read(&self, problem: &Problem, encoding: &Encoding, solution: &mut Solution) {
        encoding.read(problem, &self.engine.store, |view| self.float_value(view), solution);
    }

    /// Its value in the latest candidate or solution.
    pub fn float_value(&self, view: AnyFloat) -> f64 {
        self.floats.as_ref().map_or(0.0, |floats| floats.value(view))
    }
}
