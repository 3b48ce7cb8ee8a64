//! Search: a tree that is explored in runs, and a director that says what each run is for.

mod activity;
mod bisection;
mod branching;
mod candidate;
mod command;
mod completion;
mod continuum;
mod director;
mod free;
mod heap;
mod objective;
mod phase;
mod plan;
mod priority;
mod projection;
mod restarts;
mod script;
mod tournament;
mod tree;
mod usefulness;
mod value_choice;

pub use activity::Targets;
pub use bisection::Bisection;
pub use candidate::Candidate;
pub use command::{Command, Source};
pub use completion::Completion;
pub use continuum::{Bend, ContinuumPlan, Relaxation, Row, Sense};
use director::{Director, Ending};
pub use free::{Graph, LinearObjective};
pub use phase::{PhasePlan, VariableChoice};
pub use plan::{Aim, Branch, Plan, Reconstruction, Structure};
pub use restarts::RestartPolicy;
use tree::Step;
pub use tree::{Brevity, End, Nogood, Tree};
pub use value_choice::{Value, ValueChoice};

use crate::engine::{Engine, Learning};

/// Why [`Search::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Every variable is fixed to the next solution: a better one, or one that differs.
    Solution,
    /// The floats have values that may be a solution. Unless [`Tree::judge`] says so, they are none.
    Candidate,
    /// Nothing was found. The caller may exchange work and knowledge with others.
    Pause,
}

/// How one search takes part in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Alone,
    /// One of several that each search the whole tree in their own way. They count from 0.
    Rival(usize),
    /// One of several that divide the tree among them.
    Partner,
}

pub struct Search<L> {
    pub tree: Tree<L>,
    director: Director,
    is_at_solution: bool,
    steps_to_pause: u32,
}

impl<L: Learning> Search<L> {
    pub fn new(engine: Engine<L>, mut plan: Plan, part: Part) -> Self {
        let mut director = Director::new::<L>(&mut plan, part, engine.tuning);
        let steps_to_pause = engine.tuning.pause_interval;
        let mut tree = Tree::new(engine, plan, part);
        director.prepare(&mut tree);
        Self { tree, director, is_at_solution: false, steps_to_pause }
    }

    pub fn advance(&mut self) -> Result<Progress, End> {
        if std::mem::take(&mut self.is_at_solution) {
            let left = self.tree.leave_solution(self.director.restarts_after_solutions());
            left.or_else(|end| self.on_end(end))?;
            self.director.after(Ending::Solution, &mut self.tree)?;
        }
        while self.steps_to_pause > 0 {
            self.steps_to_pause -= 1;
            match self.tree.step() {
                Ok(Step::Solution) => {
                    self.is_at_solution = true;
                    return Ok(Progress::Solution);
                }
                Ok(Step::Candidate) => return Ok(Progress::Candidate),
                Ok(Step::DeadEnd) if self.director.is_run_over(&self.tree) => {
                    self.director.after(Ending::Limit, &mut self.tree)?;
                }
                Ok(Step::DeadEnd) => {}
                Err(end) => self.on_end(end)?,
            }
        }
        self.steps_to_pause = self.tree.engine.tuning.pause_interval;
        Ok(Progress::Pause)
    }

    /// A director that made assumptions goes on when they are refuted.
    fn on_end(&mut self, end: End) -> Result<(), End> {
        match end {
            End::Refuted if self.tree.is_partner() => Err(end),
            End::Refuted if self.tree.has_assumptions() => {
                self.director.after(Ending::Refuted, &mut self.tree)
            }
            End::Refuted => Err(End::Exhausted),
            End::Exhausted | End::Unbounded | End::Stopped => Err(end),
        }
    }

    pub fn is_free(&self) -> bool {
        matches!(self.director, Director::Free(_))
    }

    /// The name of the strategy that is at work.
    pub fn strategy(&self) -> &'static str {
        self.director.strategy()
    }
}
