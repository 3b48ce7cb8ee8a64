//! The linear relaxation within the tree: it is solved at the nodes, cut at the root, and its point
//! guides the decisions.

mod branching;
mod payoff;
mod pseudo_costs;
mod root;

use self::branching::Brancher;
pub use self::branching::Rule;
pub use self::payoff::Payoff;
use self::root::RootCuts;
use super::hook::{Hook, Node};
use crate::engine::{Atom, Conflict, Domains, Engine, Learning, Level};
use crate::relax::{Relaxation, WORK_PER_UNIT};
use crate::simplex::Status;
use crate::views::View;

/// A solve below the root may take this much work, and as much again as the whole root took.
const WORK_PER_NODE: u64 = 2_000_000;
/// The point guides decisions down to this depth.
const LEVELS: usize = 100;
const LEVELS_PER_COLUMN: usize = 3;
/// A value this near to an integer rounds to that alone.
const INTEGRALITY: f64 = 1e-6;

/// What the subsolver that is at work wants of the relaxation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Usage {
    Idle,
    /// It prunes, for this much work beside each unit of other work. The decisions are not its own.
    Prune {
        share: f64,
    },
    /// It prunes at each node, and chooses the values for activity-based search.
    Guide,
    /// It prunes at each node, and makes the decisions while its point is fractional.
    Decide(Rule),
}

impl Usage {
    pub const AT_EVERY_NODE: Self = Self::Prune { share: 1e18 };
}

pub struct LinearSearch {
    pub relaxation: Relaxation,
    pub payoff: Payoff,
    /// Whether it is worth solving within neighbourhoods too.
    pub is_strong: bool,
    /// Whether it has earned as much work as the rest of the search.
    pub is_promising: bool,
    /// The values of the discrete columns in the latest optimum at the root.
    root_point: Vec<f64>,
    usage: Usage,
    /// The engine's work at which the root has to pause.
    pub deadline: u64,
    root: RootCuts,
    brancher: Brancher,
    /// What is known of the current node.
    stage: Stage,
    /// The relaxation's work that the engine has been charged for.
    charged: u64,
    /// Under [`Usage::Prune`], the work that it may still do, as of this work of the engine.
    credit: f64,
    credited: u64,
}

/// The integers on either side of a column's value.
pub struct Rounding {
    /// The column is at least the lower, and at most the upper.
    pub atoms: [Atom; 2],
    /// Whether the two are one.
    pub is_exact: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Unsolved,
    /// The point was optimal at this node or above it.
    Solved,
    /// A solve gave no point, and another would give none either.
    Failed,
}

impl LinearSearch {
    pub fn new<L: Learning>(relaxation: Relaxation, engine: &mut Engine<L>) -> Self {
        let mut search = Self {
            payoff: Payoff::new(&relaxation, &engine.store),
            brancher: Brancher::default(),
            relaxation,
            is_strong: false,
            is_promising: false,
            root_point: Vec::new(),
            usage: Usage::Idle,
            deadline: 0,
            root: RootCuts::default(),
            stage: Stage::Unsolved,
            charged: 0,
            credit: 0.0,
            credited: engine.work(),
        };
        search.charge(engine);
        search
    }

    pub fn is_deciding(&self) -> bool {
        matches!(self.usage, Usage::Decide(_))
    }

    /// Returns the usage before.
    pub fn set_usage(&mut self, usage: Usage, work: u64) -> Usage {
        if self.usage == Usage::Idle {
            (self.stage, self.credited) = (Stage::Unsolved, work);
        }
        std::mem::replace(&mut self.usage, usage)
    }

    /// Whether the root has been solved and cut as far as it will be for now.
    pub fn is_root_done(&self) -> bool {
        self.root.is_done()
    }

    pub fn has_cut_root(&self) -> bool {
        self.root.series > 0
    }

    pub fn has_root_point(&self) -> bool {
        !self.root_point.is_empty()
    }

    /// Those of the latest optimum at the root.
    pub fn roundings(&self) -> impl Iterator<Item = Rounding> {
        self.relaxation.discrete_columns().zip(&self.root_point).map(|((_, view), value)| {
            let (low, high) =
                ((value + INTEGRALITY).floor() as i64, (value - INTEGRALITY).ceil() as i64);
            Rounding { atoms: [view.at_least(low), view.at_most(high)], is_exact: low == high }
        })
    }

    /// Starts a series of rounds of cuts. Another pays once the root's bounds have narrowed.
    pub fn reopen_root(&mut self) {
        self.root.reopen();
        self.stage = Stage::Unsolved;
    }

    /// Has the next run under [`Rule::PseudoCosts`] go back to the current node.
    pub fn remember_branch(&mut self) {
        self.brancher.remember_branch();
    }

    pub fn forget_branch(&mut self) {
        self.brancher.forget_branch();
    }

    /// A decision of its own.
    pub fn decide<L: Learning>(
        &mut self,
        engine: &mut Engine<L>,
        incumbent: &dyn Fn(Atom) -> Option<bool>,
    ) -> Option<Atom> {
        let Usage::Decide(rule) = self.usage else { return None };
        let atom = match self.brancher.retrace(rule, &engine.store) {
            None if self.has_usable_point(engine) => {
                self.brancher.choose(rule, &mut self.relaxation, &engine.store, incumbent)
            }
            retraced => retraced,
        };
        self.charge(engine);
        atom
    }

    /// Another's decision, turned round if that is the side on which the point lies.
    pub fn guide<L: Learning>(&self, atom: Atom, engine: &Engine<L>) -> Atom {
        let guides =
            matches!(self.usage, Usage::Guide | Usage::Decide(_)) && self.has_usable_point(engine);
        if guides { branching::towards_point(atom, &self.relaxation, &engine.store) } else { atom }
    }

    /// Over wide domains the point can run ahead of the decisions for ever, so depth sets a limit.
    fn has_usable_point<L: Learning>(&self, engine: &Engine<L>) -> bool {
        self.stage == Stage::Solved
            && engine.level().0 as usize
                <= LEVELS + LEVELS_PER_COLUMN * self.relaxation.discrete_count()
    }

    fn charge<L: Learning>(&mut self, engine: &mut Engine<L>) {
        let work = self.relaxation.work() / WORK_PER_UNIT;
        let new = work - std::mem::replace(&mut self.charged, work);
        engine.charge(new as usize);
        self.payoff.work += new;
        if let Usage::Prune { .. } = self.usage {
            (self.credit, self.credited) = (self.credit - new as f64, self.credited + new);
        }
    }

    /// The work that a solve may take now, in the relaxation's own measure.
    fn allowance<L: Learning>(&mut self, engine: &Engine<L>) -> Option<u64> {
        let most = match engine.store.is_at_root() && !self.root.is_done() {
            true => self.deadline.checked_sub(engine.work())?.saturating_mul(WORK_PER_UNIT),
            false => WORK_PER_NODE + self.root.work,
        };
        if let Usage::Prune { share } = self.usage {
            let elapsed =
                engine.work().saturating_sub(std::mem::replace(&mut self.credited, engine.work()));
            self.credit = (self.credit + share * elapsed as f64).min(most as f64);
            (self.credit >= 0.0).then_some(())?;
        }
        Some(most)
    }

    fn solve<L: Learning>(&mut self, work: u64, engine: &mut Engine<L>) -> Result<bool, Conflict> {
        let (is_at_root, start) = (engine.store.is_at_root(), self.relaxation.work());
        if is_at_root {
            self.relaxation.round_ceiling(&mut engine.store)?;
        }
        let mut status = self.relaxation.solve(&engine.store, work);
        let mut deduced = self.relaxation.deduce(status, engine);
        if matches!(status, Status::Infeasible | Status::CutOff) && deduced.is_ok() {
            // The exact sum does not bear the simplex out, so rounding errors have misled it.
            self.relaxation.start_afresh();
            status = self.relaxation.solve(&engine.store, work);
            deduced = self.relaxation.deduce(status, engine).map(|_| true);
        }
        self.stage = if status == Status::Optimal { Stage::Solved } else { Stage::Failed };
        if is_at_root && status == Status::Optimal {
            let columns = self.relaxation.discrete_columns();
            self.root_point = columns.map(|(column, _)| self.relaxation.point[column]).collect();
        }
        self.brancher.note_solve(status, &self.relaxation, &engine.store);
        self.payoff.note_solve(status, deduced, &self.relaxation, is_at_root);
        if is_at_root
            && deduced.is_ok()
            && self.root.advance(status, start, &mut self.relaxation, &engine.store)
        {
            self.stage = Stage::Unsolved;
            return Ok(true);
        }
        Ok(deduced? || is_at_root)
    }
}

impl<L: Learning> Hook<L> for LinearSearch {
    fn at_fixpoint(&mut self, node: &mut Node<L>) -> Result<bool, Conflict> {
        let engine = &mut *node.engine;
        let is_on_its_way = node.awaits_assumption
            || (self.usage == Usage::Decide(Rule::PseudoCosts)
                && self.brancher.has_remembered_branch());
        let is_wanted = self.usage != Usage::Idle
            && (!is_on_its_way || engine.store.is_at_root() && !self.root.is_done());
        match self.stage {
            Stage::Failed => return Ok(false),
            Stage::Solved if is_wanted && self.relaxation.keeps_point(&engine.store) => {
                return Ok(false);
            }
            _ => self.stage = Stage::Unsolved,
        }
        let Some(work) = is_wanted.then(|| self.allowance(engine)).flatten() else {
            return Ok(false);
        };
        let result = self.solve(work, engine);
        self.charge(engine);
        result
    }

    fn at_solution(&mut self, _: &Domains) {
        if self.usage == Usage::Decide(Rule::PseudoCosts) {
            self.brancher.remember_branch();
        }
    }

    fn leave_node(&mut self) {
        if self.stage == Stage::Failed {
            self.stage = Stage::Unsolved;
        }
    }

    fn before_backtrack(&mut self, level: Level) {
        self.stage = Stage::Unsolved;
        self.brancher.backtrack(level);
    }
}
