//! What a subsolver is, and what it has to work with while it has its turn.

use std::sync::atomic::Ordering;

use super::pool::SolutionPool;
use crate::engine::{Atom, Learning};
use crate::problem::Solution;
use crate::search::{End, Role, Stop, Tree};

pub trait Subsolver<L> {
    /// For people to read.
    fn name(&self) -> &'static str;

    /// What its weight is multiplied by for now. At 0 it waits.
    fn promise(&self, _tree: &Tree<L>) -> f64 {
        1.0
    }

    /// Whether it only looks for solutions, so that its work is lost unless it finds one.
    fn is_heuristic(&self) -> bool {
        false
    }

    /// The part of all work that it gets however little it gains.
    fn least_share(&self, _tree: &Tree<L>) -> f64 {
        0.0
    }

    /// Works until the turn is over, or the search ends. It leaves no assumptions of its own behind
    /// if it shares its tree. Another subsolver's turn then starts with a restart.
    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End>;
}

/// A tree's way to the shared state of the run, and to the user.
pub trait Host<L> {
    /// Whether the model's checker accepts the tree's candidate.
    fn accepts(&mut self, tree: &Tree<L>) -> bool;

    /// The same for values of the problem's variables.
    fn is_solution(&mut self, candidate: Solution) -> bool;

    /// Takes the solution at which the tree stands.
    fn publish(&mut self, tree: &Tree<L>, finder: &'static str) -> Result<(), End>;

    /// Takes a solution that was found outside the tree. It need not be better than the incumbent.
    fn offer(&mut self, found: Found, tree: &Tree<L>, finder: &'static str) -> Result<(), End>;

    fn pool(&self) -> &SolutionPool;

    /// Trades solutions, bounds, nogoods and work with the other workers.
    fn exchange(&mut self, tree: &mut Tree<L>, at_work: &'static str) -> Result<(), End>;

    /// Waits for work to steal, once the last part is done.
    fn next_part(&mut self) -> Result<Vec<Atom>, End>;
}

/// A solution of the problem, with its cost if there is an objective.
pub struct Found {
    pub solution: Solution,
    pub cost: Option<i64>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Solution,
    /// It has had the conflicts that its subsolver allows.
    Limit,
    /// Nothing is left under its assumptions.
    Refuted,
    /// The turn is over. The tree stays where it is, so the run can go on later.
    Interrupted,
}

pub struct Turn<'a, L> {
    pub tree: &'a mut Tree<L>,
    pub host: &'a mut dyn Host<L>,
    name: &'static str,
    end: u64,
    /// How far past its end a dive may go once there is an incumbent.
    pub overdraft: u64,
    steps_to_exchange: u32,
    /// How many solutions it has found, and by how much they have improved the incumbent.
    pub solutions: u64,
    pub gain: u64,
}

impl<'a, L: Learning> Turn<'a, L> {
    pub fn new(
        tree: &'a mut Tree<L>,
        host: &'a mut dyn Host<L>,
        name: &'static str,
        budget: u64,
    ) -> Self {
        let end = tree.engine.work().saturating_add(budget);
        Self {
            tree,
            host,
            name,
            end,
            overdraft: u64::MAX,
            steps_to_exchange: 0,
            solutions: 0,
            gain: 0,
        }
    }

    /// The engine's work at which it is over.
    pub fn end(&self) -> u64 {
        self.end
    }

    /// Lets it last for at least this much more work. Its subsolver then waits longer for the next.
    pub fn extend(&mut self, work: u64) {
        self.end = self.end.max(self.tree.engine.work().saturating_add(work));
    }

    pub fn is_over(&self) -> bool {
        self.tree.engine.work() >= self.end
    }

    /// Counts work that was done outside the tree, and catches up with the run.
    pub fn spend(&mut self, work: u64) -> Result<(), End> {
        self.tree.engine.charge(work as usize);
        if self.tree.engine.stop_flag().load(Ordering::Relaxed) {
            return Err(End::Stopped);
        }
        self.host.exchange(self.tree, self.name)
    }

    /// Passes on a solution that was found outside the tree, which then adopts it if it is better.
    pub fn offer(&mut self, found: Found) -> Result<(), End> {
        self.count_solution(self.tree.best(), found.cost);
        self.host.offer(found, self.tree, self.name)?;
        self.host.exchange(self.tree, self.name)
    }

    fn count_solution(&mut self, incumbent: Option<i64>, cost: Option<i64>) {
        match incumbent.zip(cost) {
            Some((incumbent, cost)) if cost >= incumbent => return,
            Some((incumbent, cost)) => {
                self.gain = self.gain.saturating_add(incumbent.abs_diff(cost))
            }
            None => {}
        }
        self.solutions += 1;
    }

    /// A run of this many more conflicts at most.
    pub fn explore_for(&mut self, conflicts: u64) -> Result<Ending, End> {
        let limit = self.tree.statistics.failures.saturating_add(conflicts);
        self.explore(&|tree| tree.statistics.failures >= limit)
    }

    /// Searches the tree, and asks at each dead end whether the run has reached its limit.
    pub fn explore(&mut self, is_at_limit: &dyn Fn(&Tree<L>) -> bool) -> Result<Ending, End> {
        loop {
            match self.step(is_at_limit) {
                Ok(None) => {}
                Ok(Some(ending)) => return Ok(ending),
                Err(End::Refuted) if self.tree.role == Role::WorkStealing => {
                    self.tree.enter(self.host.next_part()?);
                }
                Err(End::Refuted) if self.tree.has_assumptions() => return Ok(Ending::Refuted),
                Err(End::Refuted) => return Err(End::Exhausted),
                Err(end) => return Err(end),
            }
        }
    }

    fn step(&mut self, is_at_limit: &dyn Fn(&Tree<L>) -> bool) -> Result<Option<Ending>, End> {
        if self.steps_to_exchange == 0 {
            self.steps_to_exchange = self.tree.engine.tuning.exchange_interval;
            self.host.exchange(self.tree, self.name)?;
        }
        self.steps_to_exchange -= 1;
        let incumbent = self.tree.best();
        self.tree.pause = incumbent.map_or(u64::MAX, |_| self.end.saturating_add(self.overdraft));
        Ok(match self.tree.advance()? {
            Stop::Candidate => {
                let is_solution = self.host.accepts(self.tree);
                self.tree.judge(is_solution);
                None
            }
            Stop::Solution => {
                self.count_solution(incumbent, self.tree.cost());
                self.host.publish(self.tree, self.name)?;
                self.tree.leave_solution()?;
                Some(Ending::Solution)
            }
            Stop::DeadEnd if is_at_limit(self.tree) => Some(Ending::Limit),
            Stop::DeadEnd => self.is_over().then_some(Ending::Interrupted),
        })
    }
}
