//! Local search as a subsolver: where its runs start, how long they last, and what the tree gets
//! from them.

use fastrand::Rng;

use super::turn::{Found, Subsolver, Turn};
use crate::engine::Learning;
use crate::local::{Network, Start, Walk};
use crate::problem::{Hint, Problem, Solution};
use crate::search::{End, Restarts, Setup, Tree};

/// So many of its steps take about as long as one unit of the engine's work.
const STEPS_PER_UNIT: u64 = 6;
/// Building the network takes this much of the engine's work for each of its entries.
const WORK_PER_ENTRY: u64 = 2;
/// A stretch is this many steps for each entry. Progress is judged after each.
const STEPS_PER_ENTRY: u64 = 24;
/// A turn has at least so many stretches. Until there is a solution, it goes on while each repairs
/// more than one in so many of the violated constraints.
const LEAST_STRETCHES: u64 = 2;
const TELLING_PART: usize = 12;

pub struct LocalSearch<'a> {
    setup: Setup<'a>,
    stage: Stage,
}

enum Stage {
    /// The network is built when the engine's work has reached this.
    Waiting(u64),
    Walking(Box<Runs>),
    Unfit,
}

/// The walk, and what decides when it starts again.
struct Runs {
    walk: Walk,
    stretch: u64,
    lengths: Restarts,
    /// The stretches that this run may still go without progress.
    patience: u64,
    count: u64,
    /// The cost of the best solution that it knows.
    ceiling: Option<i64>,
    /// The fewest violated constraints of any point that it has given to the tree.
    fewest_violated: usize,
    random: Rng,
}

impl<'a> LocalSearch<'a> {
    /// Unless it is to start at once, it lets the others do as much work as building takes.
    pub fn new<L: Learning>(setup: Setup<'a>, tree: &Tree<L>, starts_at_once: bool) -> Self {
        let delay = if starts_at_once { 0 } else { WORK_PER_ENTRY * setup.problem.size() };
        Self { setup, stage: Stage::Waiting(tree.engine.work() + delay) }
    }
}

impl<L: Learning> Subsolver<L> for LocalSearch<'_> {
    fn name(&self) -> &'static str {
        "local search"
    }

    fn is_heuristic(&self) -> bool {
        true
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        match self.stage {
            Stage::Waiting(due) => (tree.engine.work() >= due).into(),
            Stage::Walking(_) => 1.0,
            Stage::Unfit => 0.0,
        }
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        if let Stage::Waiting(_) = self.stage {
            self.stage = Network::new(self.setup.problem).map_or(Stage::Unfit, |network| {
                turn.tree.engine.charge((WORK_PER_ENTRY * network.size) as usize);
                Stage::Walking(Box::new(Runs::new(network, self.setup)))
            });
        }
        let Stage::Walking(runs) = &mut self.stage else { return Ok(()) };
        turn.extend(LEAST_STRETCHES * runs.stretch / STEPS_PER_UNIT);
        while runs.walk_stretch(self.setup, turn)? || !turn.is_over() {}
        runs.hand_over(self.setup, turn)
    }
}

impl Runs {
    fn new(network: Network, setup: Setup) -> Self {
        let tuning = setup.options.tuning;
        Self {
            stretch: (STEPS_PER_ENTRY * network.size)
                .max(tuning.shortest_turn * STEPS_PER_UNIT / 2),
            walk: Walk::new(network, setup.seed),
            lengths: Restarts::luby(tuning.stretches_per_walk),
            patience: 0,
            count: 0,
            ceiling: None,
            fewest_violated: usize::MAX,
            random: Rng::with_seed(setup.seed),
        }
    }

    /// Tells whether it is closing in on a first solution so fast that its turn should go on.
    fn walk_stretch<L: Learning>(&mut self, setup: Setup, turn: &mut Turn<L>) -> Result<bool, End> {
        let start = self.walk.assignment.work;
        let is_outdated =
            turn.tree.best().is_some_and(|best| self.ceiling.is_none_or(|own| best < own));
        if self.patience == 0 || is_outdated {
            self.hand_over(setup, turn)?;
            self.restart(setup.problem, turn);
        }
        let (violated, ceiling) = (self.walk.fewest_violated, self.ceiling);
        // The point that it starts from may be the first solution.
        let was_first = turn.tree.best().is_none() && ceiling.is_some();
        if !was_first {
            self.walk.run(self.walk.assignment.work + self.stretch, &setup.options.stop);
        }
        self.ceiling = self.walk.ceiling;
        turn.spend((self.walk.assignment.work - start) / STEPS_PER_UNIT + 1)?;
        if self.ceiling == ceiling && self.walk.fewest_violated >= violated {
            self.patience -= 1;
        }
        if turn.tree.best().is_none() && self.ceiling.is_some() {
            self.hand_over(setup, turn)?;
        }
        Ok(self.ceiling.is_none() && self.walk.fewest_violated < violated - violated / TELLING_PART)
    }

    fn restart<L: Learning>(&mut self, problem: &Problem, turn: &Turn<L>) {
        (self.patience, self.ceiling) = (self.lengths.next_length(), turn.tree.best());
        let is_usual = self.count.is_multiple_of(2);
        self.count += 1;
        if let Some(entry) = turn.host.pool().draw(&mut self.random) {
            self.walk.restart(Start::At(&entry.solution), self.ceiling);
        } else if is_usual && !problem.advice.hints.is_empty() {
            self.walk.restart(Start::At(&hinted(problem, self.walk.assignment.solution())), None);
        } else {
            self.walk.restart(Start::Scratch { is_random: !is_usual }, None);
        }
        self.ceiling = self.walk.ceiling;
    }

    /// Offers its best solution. While there is none, the tree aims for its best point.
    fn hand_over<L: Learning>(&mut self, setup: Setup, turn: &mut Turn<L>) -> Result<(), End> {
        if let Some((solution, cost)) = self.walk.take_solution() {
            return turn
                .offer(Found { solution, cost: setup.problem.is_optimisation().then_some(cost) });
        } else if turn.tree.best().is_none() && self.walk.fewest_violated < self.fewest_violated {
            self.fewest_violated = self.walk.fewest_violated;
            let store = &turn.tree.engine.store;
            let atoms = setup.encoding.atoms_of(&self.walk.best_point(), store);
            turn.tree.branching.seed_phases(&atoms, store);
        }
        Ok(())
    }
}

/// The point with the values of a warm start put in.
fn hinted(problem: &Problem, mut point: Solution) -> Solution {
    for hint in problem.advice.hints.iter().rev() {
        match hint {
            Hint::Int(view, value) => {
                view.preimage(*value)
                    .into_iter()
                    .for_each(|value| point.integers[view.var] = value);
            }
            Hint::Set(set, members) => point.sets[*set] = members.clone(),
            Hint::Float(..) => {}
        }
    }
    point
}
