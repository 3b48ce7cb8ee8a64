//! Branch and cut: a search in which the linear relaxation bounds each node and makes the decisions.
//!
//! It alternates between dives for solutions and a tree for the proof. After other turns, the tree goes
//! back to the node at which it was left.

use super::relaxing::Relaxing;
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Learning, Level};
use crate::search::{End, Rule, Setup, Tree, Usage};

const DIVES: [Rule; 3] = [Rule::DiveToNearest, Rule::DiveUp, Rule::DiveToIncumbent];
const CONFLICTS_PER_DIVE: u64 = 10;
/// A dive may take this many times as long as that of another subsolver.
const PATIENCE_WITH_DIVES: u64 = 4;
/// The tree gets this many times the work of the dives.
const BRANCHING_PER_DIVING: u64 = 10;
/// The tree starts again after so many conflicts, with better pseudo-costs and new cuts, and then
/// whenever their number has grown by this factor.
const FIRST_RESTART: u64 = 200;
const RESTART_GROWTH: u64 = 4;
/// The way back to a node is not free, so the tree runs for at least this part of its work so far.
const STRETCHES: u64 = 4;

pub struct BranchAndCut<'a> {
    relaxing: Relaxing<'a>,
    dives: usize,
    /// The work that has gone into dives, and into the tree.
    diving: u64,
    branching: u64,
    /// The conflicts that the tree has had, and at how many it starts again from the root.
    conflicts: u64,
    next_restart: u64,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        Self {
            relaxing: Relaxing::new(setup),
            dives: 0,
            diving: 0,
            branching: 0,
            conflicts: 0,
            next_restart: FIRST_RESTART,
        }
    }

    fn search<L: Learning>(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        let mut stretch = Some(self.branching / STRETCHES);
        while !turn.is_over() {
            turn.tree.use_relaxation(Usage::Guide);
            if !turn.tree.solve_root(turn.end())? {
                break;
            }
            let start = turn.tree.engine.work();
            if let Some(linear) = &mut turn.tree.linear
                && !linear.has_cut_root()
                && self.dives > 0
            {
                linear.reopen_root();
            } else if !self.relaxing.setup.problem.is_optimisation() {
                self.dives += 1;
                while turn.explore_for(turn.tree.engine.tuning.restart_scale)? == Ending::Solution
                    && !turn.is_over()
                {}
            } else if self.dives < DIVES.len()
                || self.diving < self.branching / BRANCHING_PER_DIVING
            {
                turn.tree.use_relaxation(Usage::Decide(DIVES[self.dives % DIVES.len()]));
                self.dives += 1;
                turn.explore_for(CONFLICTS_PER_DIVE)?;
                self.diving += turn.tree.engine.work() - start;
            } else {
                // Only once, or a run of slightly better solutions would never let the turn end.
                turn.extend(stretch.take().unwrap_or(0));
                self.branch(turn)?;
                self.branching += turn.tree.engine.work() - start;
            }
            turn.tree.restart(Level::ROOT)?;
        }
        Ok(())
    }

    fn branch<L: Learning>(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        let before = turn.tree.statistics.failures;
        turn.tree.use_relaxation(Usage::Decide(Rule::PseudoCosts));
        let ending = turn.explore_for(self.next_restart - self.conflicts)?;
        self.conflicts += turn.tree.statistics.failures - before;
        let Some(linear) = &mut turn.tree.linear else { return Ok(()) };
        if self.conflicts >= self.next_restart {
            self.next_restart = RESTART_GROWTH * self.conflicts;
            linear.forget_branch();
            linear.reopen_root();
        } else if ending == Ending::Interrupted {
            linear.remember_branch();
            turn.tree.engine.pin_nogoods_of_branch();
        }
        Ok(())
    }
}

impl<L: Learning> Subsolver<L> for BranchAndCut<'_> {
    fn name(&self) -> &'static str {
        "relaxation"
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        self.relaxing.weight(tree)
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        if self.relaxing.prepare(turn.tree)? {
            turn.overdraft = turn.overdraft.saturating_mul(PATIENCE_WITH_DIVES);
            let leaps = std::mem::replace(&mut turn.tree.policy.leaps, false);
            self.search(turn)?;
            turn.tree.policy.leaps = leaps;
            self.relaxing.lend(turn.tree);
        }
        Ok(())
    }
}
