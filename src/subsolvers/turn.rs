//! What a subsolver is, and what it has to work with while it has its turn.

use crate::engine::{Atom, Learning};
use crate::search::{End, Role, Stop, Tree};

pub trait Subsolver<L> {
    /// For people to read.
    fn name(&self) -> &'static str;

    /// What its weight is multiplied by for now. At 0 it waits.
    fn promise(&self, _tree: &Tree<L>) -> f64 {
        1.0
    }

    /// Works until the turn is over, or the search ends. It leaves no assumptions of its own behind
    /// if it shares its tree. Another subsolver's turn then starts with a restart.
    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End>;
}

/// A tree's way to the shared state of the run, and to the user.
pub trait Host<L> {
    /// Whether the model's checker accepts the tree's candidate.
    fn accepts(&mut self, tree: &Tree<L>) -> bool;

    /// Takes the solution at which the tree stands.
    fn publish(&mut self, tree: &Tree<L>, finder: &'static str) -> Result<(), End>;

    /// Trades solutions, bounds, nogoods and work with the other workers.
    fn exchange(&mut self, tree: &mut Tree<L>, at_work: &'static str) -> Result<(), End>;

    /// Waits for work to steal, once the last part is done.
    fn next_part(&mut self) -> Result<Vec<Atom>, End>;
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
    host: &'a mut dyn Host<L>,
    name: &'static str,
    end: u64,
    steps_to_exchange: u32,
    pub has_found_solution: bool,
}

impl<'a, L: Learning> Turn<'a, L> {
    pub fn new(
        tree: &'a mut Tree<L>,
        host: &'a mut dyn Host<L>,
        name: &'static str,
        budget: u64,
    ) -> Self {
        let end = tree.engine.work().saturating_add(budget);
        Self { tree, host, name, end, steps_to_exchange: 0, has_found_solution: false }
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
        Ok(match self.tree.advance()? {
            Stop::Candidate => {
                let is_solution = self.host.accepts(self.tree);
                self.tree.judge(is_solution);
                None
            }
            Stop::Solution => {
                self.has_found_solution = true;
                self.host.publish(self.tree, self.name)?;
                self.tree.leave_solution()?;
                Some(Ending::Solution)
            }
            Stop::DeadEnd if is_at_limit(self.tree) => Some(Ending::Limit),
            Stop::DeadEnd => self.is_over().then_some(Ending::Interrupted),
        })
    }
}
