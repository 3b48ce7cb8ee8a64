//! Free search: strategies take turns on one tree, and so share its nogoods, activities and bounds.
//!
//! Turns are measured in the engine's work and not in time, so that a seed gives one run. A strategy
//! that has lately improved the incumbent or the bound gets more of them.

mod cores;
mod graph;
mod neighbourhoods;
mod probing;
mod temperament;

use cores::Cores;
pub use cores::LinearObjective;
pub use graph::Graph;
use neighbourhoods::Neighbourhoods;
use probing::Probing;
use temperament::RestartStyle;
pub use temperament::Temperament;

use super::director::Ending;
use super::restarts::Restarts;
use super::{Aim, End, Plan, RestartPolicy, Structure, Tree};
use crate::engine::{Learning, Level};
use crate::tuning::Tuning;

/// A turn is this part of the work so far, once that is more than the shortest turn.
const TURNS_SO_FAR: u64 = 48;
/// How much the latest turn counts in a strategy's success, and how far success multiplies its share.
const FADING: f64 = 0.3;
const BOOST: f64 = 5.0;
/// A turn that closes this part of the gap from below is as successful as one that finds a solution.
const TELLING_PART_OF_GAP: f64 = 0.05;
/// A restless run may end this many times as soon as a steady one.
const HASTE: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strategy {
    Annotation,
    Activity,
    Neighbourhoods,
    Cores,
    Probing,
}

struct Account {
    strategy: Strategy,
    weight: f64,
    /// The work done, each turn divided by the share that it had. The least is next.
    clock: f64,
    /// A fading average of whether its turns succeeded.
    success: f64,
}

/// How things stood when a turn began.
#[derive(Clone, Copy, Default)]
struct Turn {
    account: usize,
    start: u64,
    length: u64,
    solutions: u64,
    bound: Option<i64>,
}

pub struct FreeSearch {
    accounts: Vec<Account>,
    turn: Turn,
    solutions: u64,
    /// The number of conflicts at which the current run ends.
    limit: u64,
    lengths: Restarts,
    is_restless: bool,
    decay: f64,
    neighbourhoods: Neighbourhoods,
    cores: Option<Cores>,
    probing: Probing,
}

impl FreeSearch {
    pub fn new<L: Learning>(
        plan: &Plan,
        structure: Structure,
        temperament: Temperament,
        tuning: &Tuning,
    ) -> Self {
        let is_optimising = matches!(plan.aim, Aim::Minimize(_));
        let cores = structure.objective.filter(|_| L::ON).map(Cores::new);
        let offers = [
            (Strategy::Annotation, temperament.annotation, !plan.branches.is_empty()),
            (Strategy::Activity, temperament.activity, true),
            (
                Strategy::Neighbourhoods,
                temperament.neighbourhoods,
                is_optimising && structure.decisions.len() > 1,
            ),
            (Strategy::Cores, temperament.bounds, cores.is_some()),
            (
                Strategy::Probing,
                temperament.bounds / 4.0,
                is_optimising && plan.continuum.is_none(),
            ),
        ];
        let offers = offers.into_iter().filter(|&(_, weight, applies)| applies && weight > 0.0);
        let account =
            |(strategy, weight, _)| Account { strategy, weight, clock: 0.0, success: 0.5 };
        Self {
            accounts: offers.map(account).collect(),
            turn: Turn { length: tuning.shortest_turn, ..Turn::default() },
            solutions: 0,
            limit: 0,
            lengths: Restarts::new(RestartPolicy::standard(tuning)),
            is_restless: L::ON && temperament.restarts == RestartStyle::Restless,
            decay: temperament.restarts.decay(),
            neighbourhoods: Neighbourhoods::new(structure.decisions, structure.graph, plan.seed),
            cores,
            probing: Probing::default(),
        }
    }

    pub fn prepare<L: Learning>(&mut self, tree: &mut Tree<L>) {
        tree.keeps_refutations = true;
        tree.forget_deep_refutations();
        tree.branching.engage_activity(self.decay);
        tree.let_objective_leap();
        self.turn.start = tree.engine.work();
        self.start_run(tree);
    }

    fn current(&self) -> Strategy {
        self.accounts[self.turn.account].strategy
    }

    pub fn strategy(&self) -> &'static str {
        match self.current() {
            Strategy::Annotation => "annotation",
            Strategy::Activity => "activity",
            Strategy::Neighbourhoods => "neighbourhood",
            Strategy::Cores => "cores",
            Strategy::Probing => "probing",
        }
    }

    fn is_turn_over<L: Learning>(&self, tree: &Tree<L>) -> bool {
        self.accounts.len() > 1 && tree.engine.work() >= self.turn.start + self.turn.length
    }

    #[inline]
    pub fn is_run_over<L: Learning>(&self, tree: &Tree<L>) -> bool {
        let failures = tree.statistics.failures;
        self.is_turn_over(tree)
            || match self.current() {
                Strategy::Activity if self.is_restless => {
                    failures >= self.limit && tree.glue.is_rising()
                }
                _ => failures >= self.limit,
            }
    }

    pub fn after<L: Learning>(&mut self, ending: Ending, tree: &mut Tree<L>) -> Result<(), End> {
        let is_turn_over = self.is_turn_over(tree);
        self.solutions += u64::from(ending == Ending::Solution);
        if ending == Ending::Solution && tree.objective().is_none() {
            return Ok(());
        }
        // Those nogoods lead its next turn back here. The other strategies would let them be deleted.
        if self.current() == Strategy::Annotation {
            tree.engine.pin_nogoods_of_branch();
        }
        tree.restart(Level::ROOT)?;
        match (self.current(), &mut self.cores) {
            (Strategy::Neighbourhoods, _)
                if ending != Ending::Limit || tree.statistics.failures >= self.limit =>
            {
                self.neighbourhoods.adapt(ending)
            }
            (Strategy::Cores, Some(cores)) => cores.absorb(ending, is_turn_over, tree)?,
            (Strategy::Probing, _) => self.probing.absorb(ending, tree)?,
            _ => {}
        }
        if is_turn_over {
            self.pass_turn(tree);
        }
        self.start_run(tree);
        Ok(())
    }

    fn pass_turn<L: Learning>(&mut self, tree: &Tree<L>) {
        let (work, bound, best) = (tree.engine.work(), tree.bound(), tree.best());

        let closed = match (self.turn.bound, bound, best) {
            (Some(old), Some(new), Some(best)) if new > old => {
                new.abs_diff(old) as f64 / best.abs_diff(old).max(1) as f64
            }
            _ => 0.0,
        };
        let reward = if self.solutions > self.turn.solutions {
            1.0
        } else {
            (closed / TELLING_PART_OF_GAP).min(1.0)
        };
        let account = &mut self.accounts[self.turn.account];
        account.success += FADING * (reward - account.success);
        let now = account.clock;
        account.clock +=
            (work - self.turn.start) as f64 / (account.weight * (1.0 + BOOST * account.success));

        let needs_incumbent =
            |strategy| matches!(strategy, Strategy::Neighbourhoods | Strategy::Probing);
        let mut next = self.turn.account;
        for index in 0..self.accounts.len() {
            if needs_incumbent(self.accounts[index].strategy) && best.is_none() {
                self.accounts[index].clock = now;
            } else if self.accounts[index].clock < self.accounts[next].clock {
                next = index;
            }
        }
        let length = tree.engine.tuning.shortest_turn.max(work / TURNS_SO_FAR);
        self.turn = Turn { account: next, start: work, length, solutions: self.solutions, bound };
    }

    fn start_run<L: Learning>(&mut self, tree: &mut Tree<L>) {
        let (strategy, failures) = (self.current(), tree.statistics.failures);
        tree.branching.follows_plan = strategy == Strategy::Annotation;
        let (assumptions, conflicts) = match (strategy, &mut self.cores) {
            (Strategy::Annotation, _) => (Vec::new(), u64::MAX),
            (Strategy::Neighbourhoods, _) => {
                (self.neighbourhoods.next(tree), tree.engine.tuning.neighbourhood_conflicts)
            }
            (Strategy::Cores, Some(cores)) => {
                (cores.assumptions(&tree.engine.store), self.lengths.next_length())
            }
            (Strategy::Probing, _) => {
                (self.probing.assumptions(tree), 4 * self.lengths.next_length())
            }
            _ => {
                let haste = if self.is_restless { HASTE } else { 1 };
                (Vec::new(), self.lengths.next_length().div_ceil(haste))
            }
        };
        self.limit = failures.saturating_add(conflicts);
        if !tree.is_partner() {
            tree.assume(assumptions);
            tree.is_lenient = strategy == Strategy::Neighbourhoods;
        }
    }
}
