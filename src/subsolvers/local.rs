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
/// It waits until the others have done this many times the work of building the network.
const DELAY: u64 = 4;
/// Until there is a solution, a turn goes on while each stretch repairs more than one in so many of
/// the violated constraints.
const TELLING_PART: usize = 12;
/// A run is as patient as if the problem had so many more decisions.
const SPARE_DECISIONS: u64 = 400;

pub struct LocalSearch<'a> {
    setup: Setup<'a>,
    /// Unless it has the very first turn, it waits until the engine's work has reached this.
    due: u64,
    stage: Stage,
}

enum Stage {
    Unbuilt,
    Walking(Box<Runs>),
    Unfit,
}

/// The walk, and what decides when it starts again.
struct Runs {
    walk: Walk,
    stretch: u64,
    lengths: Restarts,
    /// The moves that this run may try without progress, and how many the walk had tried at its last.
    patience: u64,
    progress: u64,
    count: u64,
    /// The cost of the best solution that it knows.
    ceiling: Option<i64>,
    /// The fewest violated constraints of any point that it has given to the tree.
    fewest_violated: usize,
    random: Rng,
}

impl<'a> LocalSearch<'a> {
    pub fn new<L: Learning>(setup: Setup<'a>, tree: &Tree<L>) -> Self {
        let delay = setup
            .options
            .tuning
            .work_before_heuristics
            .max(DELAY * WORK_PER_ENTRY * setup.problem.size());
        Self { setup, due: tree.engine.work() + delay, stage: Stage::Unbuilt }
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
        (tree.engine.work() >= self.due && !matches!(self.stage, Stage::Unfit)).into()
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        if let Stage::Unbuilt = self.stage {
            self.stage = Network::new(self.setup.problem).map_or(Stage::Unfit, |network| {
                turn.tree.engine.charge((WORK_PER_ENTRY * network.size) as usize);
                Stage::Walking(Box::new(Runs::new(network, self.setup)))
            });
        }
        let Stage::Walking(runs) = &mut self.stage else { return Ok(()) };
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
            lengths: Restarts::luby(
                tuning.moves_per_decision * (network.decision_count() as u64 + SPARE_DECISIONS),
            ),
            walk: Walk::new(network, setup.seed),
            patience: 0,
            progress: 0,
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
        if self.walk.steps - self.progress >= self.patience || is_outdated {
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
        if self.ceiling != ceiling || self.walk.fewest_violated < violated {
            self.progress = self.walk.steps;
        }
        if turn.tree.best().is_none() && self.ceiling.is_some() {
            self.hand_over(setup, turn)?;
        }
        Ok(self.ceiling.is_none() && self.walk.fewest_violated < violated - violated / TELLING_PART)
    }

    fn restart<L: Learning>(&mut self, problem: &Problem, turn: &Turn<L>) {
        (self.patience, self.ceiling) = (self.lengths.next_length(), turn.tree.best());
        self.progress = self.walk.steps;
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
