//! The search itself, after feasibility jump (Luteberget and Sartor, 2023) and ViolationLS (Davies,
//! Didier and Perron, 2024).
//!
//! Each step tries a few repairs of violated constraints, lets the variable of the best one jump to
//! its best value, and moves if that lessens the weighted violation. If it does not, those
//! constraints gain weight. Once there is a solution, "better than the best" is one more constraint.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;

use super::assignment::{Assignment, Mark};
use super::groups::{Change, Draft};
use super::network::{Membership, Network};
use super::node::{Body, NodeId, Values};
use crate::problem::{Solution, Var};
use crate::ranges::Range;
use crate::table::Table;

/// A jump compares all values of a domain up to this size, and otherwise doubles its step.
const SMALL_DOMAIN: u64 = 32;
/// A compound move tries this many repairs for each of its links.
const REPAIRS_PER_LINK: usize = 3;
/// The objective's initial weight, before and after the first solution. A weight of 1 makes a typical
/// change of the objective count like one violation.
const WEIGHT_WITHOUT_SOLUTION: f64 = 0.02;
const WEIGHT_OF_OBJECTIVE: f64 = 0.1;
/// A smaller gain than this is taken for a rounding error.
const LEAST_GAIN: f64 = 1e-9;

pub enum Start<'a> {
    /// Near 0, or at random.
    Scratch { is_random: bool },
    /// These values need not be a solution.
    At(&'a Solution),
}

/// The settings of one run. They are drawn again at each restart.
#[derive(Clone, Copy)]
struct Style {
    /// How many repairs a step compares.
    samples: usize,
    /// How many further moves may repair what a move has broken.
    links: usize,
}

/// What a repair is for.
#[derive(Clone, Copy)]
enum Aim {
    Constraint(NodeId),
    Objective,
}

/// Changes of decisions, and by how much they raise the score.
#[derive(Default)]
struct Trial {
    changes: Vec<Change>,
    growth: f64,
}

pub struct Walk {
    pub assignment: Assignment,
    random: Rng,
    style: Style,
    /// How many moves it has looked for.
    pub steps: u64,
    /// The step until which each variable is not to move again.
    tabu: Table<Var, u64>,
    /// Only a solution that costs less is of interest.
    pub ceiling: Option<i64>,
    /// The weight of one `typical_change` of the objective.
    objective_weight: f64,
    /// A running average of how far a move changes the objective.
    typical_change: f64,
    /// The best point of this run: a solution, or else that with the fewest violated constraints. It
    /// differs from the current values only in the variables that have moved since.
    best: Values,
    moved: Vec<Var>,
    pub fewest_violated: usize,
    has_new_solution: bool,
    draft: Vec<Change>,
    aims: Vec<Aim>,
}

impl Walk {
    pub fn new(network: Network, seed: u64) -> Self {
        Self {
            tabu: network.domains.keys().map(|_| 0).collect(),
            assignment: Assignment::new(network),
            random: Rng::with_seed(seed),
            style: Style { samples: 3, links: 0 },
            steps: 0,
            ceiling: None,
            objective_weight: 0.0,
            typical_change: 0.0,
            best: Values::default(),
            moved: Vec::new(),
            fewest_violated: usize::MAX,
            has_new_solution: false,
            draft: Vec::new(),
            aims: Vec::new(),
        }
    }

    /// Starts a run with fresh weights. `ceiling` is the cost of the incumbent.
    pub fn restart(&mut self, start: Start, ceiling: Option<i64>) {
        let is_first = self.steps == 0 && ceiling.is_none();
        if !is_first {
            let (samples, links) =
                (self.random.choice([2, 4, 8, 16]), self.random.choice([0, 0, 1, 2, 4]));
            self.style = Style { samples: samples.unwrap_or(1), links: links.unwrap_or(0) };
        }
        self.assignment.widen_bottleneck();
        match start {
            Start::Scratch { is_random } => self.start_from_scratch(is_random),
            Start::At(solution) => {
                self.assignment.load(solution);
                if !self.assignment.is_feasible() {
                    self.assignment.derive();
                }
            }
        }
        for id in self.assignment.standings.keys() {
            self.assignment.standings[id].weight = self.unit(id);
        }
        if let Some(ceiling) = ceiling {
            self.assignment.cap_bottleneck(ceiling - 1);
        }
        self.assignment.keep();
        self.objective_weight =
            if ceiling.is_some() { WEIGHT_OF_OBJECTIVE } else { WEIGHT_WITHOUT_SOLUTION };
        (self.ceiling, self.fewest_violated, self.has_new_solution) = (ceiling, usize::MAX, false);
        self.best.clone_from(&self.assignment.values);
        self.moved.clear();
        self.keep();
        self.tighten_bottleneck();
    }

    fn start_from_scratch(&mut self, is_random: bool) {
        let Assignment { network, values, .. } = &mut self.assignment;
        for var in values.keys() {
            let (domain, Range { min, max }) = (&network.domains[var], network.domains[var].hull());
            let near = if is_random { self.random.i64(min..=max) } else { 0 };
            values[var] = domain.nearest(near).unwrap_or(0);
        }
        self.draft.clear();
        let mut draft = Draft {
            values,
            domains: &network.domains,
            changes: &mut self.draft,
            random: &mut self.random,
        };
        network.groups.iter().for_each(|(_, group)| group.start(&mut draft));
        self.draft.iter().for_each(|change| values[change.var] = change.value);
        if network.serial.is_some() && !is_random {
            self.assignment.follow_definitions();
            let Assignment { network, values, .. } = &mut self.assignment;
            network.serial.iter().for_each(|serial| serial.place(values, &network.domains));
        }
        self.assignment.derive();
    }

    /// The weight at which a typical change of one variable counts as one violation.
    fn unit(&self, id: NodeId) -> f64 {
        let Body::Sum { linear, .. } = &self.assignment.network.nodes[id].body else { return 1.0 };
        let sample = linear.terms.iter().step_by(1 + linear.terms.len() / 8);
        sample.len().max(1) as f64
            / sample.map(|term| term.coefficient.abs() as f64).sum::<f64>().max(1.0)
    }

    /// Walks until its work reaches `deadline`, or until it has its first solution.
    pub fn run(&mut self, deadline: u64, stop: &AtomicBool) {
        let is_first = self.ceiling.is_none() || self.assignment.network.objective.is_none();
        while self.assignment.work < deadline
            && !(self.has_new_solution && is_first)
            && !stop.load(Relaxed)
        {
            self.step();
        }
    }

    /// The best solution since the last call, with its cost.
    pub fn take_solution(&mut self) -> Option<(Solution, i64)> {
        let cost = self.ceiling?;
        if !self.has_new_solution {
            return None;
        }
        self.has_new_solution = false;
        Some((self.best_point(), cost))
    }

    pub fn best_point(&self) -> Solution {
        self.assignment.solution_of(&self.best)
    }

    fn step(&mut self) {
        self.steps += 1;
        self.assignment.work += 8;
        self.aims.clear();
        let mut best = Trial { changes: Vec::new(), growth: f64::INFINITY };
        let mut leader = None;
        for _ in 0..self.style.samples {
            let aim = self.choose_aim();
            self.aims.push(aim);
            if let Some(change) = self.propose(aim)
                && self.tabu[change.var] <= self.steps
                && self.try_move(change, self.style.links, &mut best)
            {
                leader = Some(change);
            }
        }
        if let Some(change) = leader {
            self.jump(change, &mut best);
        }
        if best.growth > -LEAST_GAIN {
            self.raise_weights();
        }
        if best.growth < LEAST_GAIN {
            self.make(&best.changes);
        }
    }

    fn choose_aim(&mut self) -> Aim {
        let is_too_costly = self.assignment.network.bottleneck.is_none()
            && self.ceiling.is_some_and(|ceiling| self.assignment.cost() >= ceiling);
        let violated = &self.assignment.violated;
        let choice = self.random.choice(0..violated.len() + usize::from(is_too_costly));
        choice
            .and_then(|place| violated.get(place))
            .map_or(Aim::Objective, |&id| Aim::Constraint(id))
    }

    fn propose(&mut self, aim: Aim) -> Option<Change> {
        let Aim::Constraint(id) = aim else {
            let (view, assignment) = (self.assignment.network.objective?, &mut self.assignment);
            let (current, hull) =
                (assignment.values[view.var], assignment.network.domains[view.var].hull());
            let room = if view.scale > 0 { current - hull.min } else { hull.max - current };
            let step = (room >> self.random.u32(..=room.checked_ilog2()?)) * -view.scale.signum();
            let value = assignment.network.domains[view.var].nearest(current + step)?;
            return assignment.trace(Change { var: view.var, value }, &mut self.random);
        };
        self.assignment.repair(id, &mut self.random)
    }

    /// Applies a change as a trial, with those that its group needs. Returns the growth of the score:
    /// the weighted violation plus the weighted objective.
    fn apply(&mut self, change: Change) -> Option<f64> {
        let Assignment { network, values, standings, work, .. } = &mut self.assignment;
        self.draft.clear();
        let mut kept_whole = None;
        if let Some(Membership { group, slot }) = network.memberships[change.var]
            && let (id, group) = &network.groups[group as usize]
            && standings[*id].violation == 0
        {
            *work += group.items().count() as u64 / 8;
            let (changes, random) = (&mut self.draft, &mut self.random);
            let mut draft = Draft { values, domains: &network.domains, changes, random };
            group.complete(slot as usize, change.value, &mut draft)?;
            kept_whole = Some(*id);
        } else {
            self.draft.push(change);
        }
        let before = self.assignment.cost();
        let growth = self.assignment.apply(&self.draft);
        debug_assert!(kept_whole.is_none_or(|id| self.assignment.standings[id].violation == 0));
        let rise = (self.assignment.cost() - before) as f64;
        if rise == 0.0 || self.assignment.network.bottleneck.is_some() {
            return Some(growth);
        }
        let fading = if self.typical_change == 0.0 { 1.0 } else { 0.001 };
        self.typical_change += fading * (rise.abs() - self.typical_change);
        Some(growth + self.objective_weight * rise / self.typical_change)
    }

    /// Tries a change, and then up to `links` repairs of what it has broken, until the chain lowers
    /// the score. Records the chain's best prefix if that beats `best`, and tells whether it did.
    fn try_move(&mut self, change: Change, links: usize, best: &mut Trial) -> bool {
        let (start, mut is_best) = (self.assignment.mark(), false);
        let mut growth = self.apply(change);
        for link in 0..=links {
            let Some(total) = growth else { break };
            if total < best.growth && self.assignment.trail.len() > start.trail {
                is_best = true;
                self.record(start, total, best);
            }
            if total < -LEAST_GAIN || link == links {
                break;
            }
            growth = self.link(start).map(|growth| total + growth);
        }
        self.assignment.undo(start);
        is_best
    }

    /// Makes the best of a few repairs of the constraints that have got worse since `start`.
    fn link(&mut self, start: Mark) -> Option<f64> {
        let (middle, mut best) =
            (self.assignment.mark(), Trial { changes: Vec::new(), growth: f64::INFINITY });
        let is_worse =
            |&&(id, before): &&(NodeId, u64)| self.assignment.standings[id].violation > before;
        let broken = Vec::from_iter(
            self.assignment.rescored[start.rescored..].iter().filter(is_worse).map(|&(id, _)| id),
        );
        for _ in 0..REPAIRS_PER_LINK {
            let id = *self.random.choice(&broken)?;
            if let Some(change) = self.assignment.repair(id, &mut self.random)
                && self.assignment.trail[start.trail..].iter().all(|made| made.var != change.var)
                && let Some(growth) = self.apply(change)
                && growth < best.growth
            {
                self.record(middle, growth, &mut best);
            }
            self.assignment.undo(middle);
        }
        self.assignment.apply(&best.changes);
        best.growth.is_finite().then_some(best.growth)
    }

    /// Notes the decisions that have changed since `start`.
    fn record(&self, start: Mark, growth: f64, trial: &mut Trial) {
        let Assignment { network, values, trail, .. } = &self.assignment;
        let decisions = trail[start.trail..].iter().filter(|made| network.is_decision(made.var));
        trial.changes.clear();
        trial
            .changes
            .extend(decisions.map(|made| Change { var: made.var, value: values[made.var] }));
        trial.growth = growth;
    }

    /// Looks for a better value for the variable of a change.
    fn jump(&mut self, Change { var, value }: Change, best: &mut Trial) {
        let current = self.assignment.values[var];
        let hull = self.assignment.network.domains[var].hull();
        if hull.size() <= SMALL_DOMAIN {
            for other in hull.values().filter(|&other| other != value && other != current) {
                if self.assignment.network.domains[var].contains(other) {
                    self.try_move(Change { var, value: other }, 0, best);
                }
            }
        } else if self.assignment.network.memberships[var].is_none() {
            let mut last = value;
            while let Some(further) =
                self.assignment.network.domains[var].nearest(2 * last - current)
                && further != last
                && self.try_move(Change { var, value: further }, 0, best)
            {
                last = further;
            }
        }
    }

    fn raise_weights(&mut self) {
        // If few constraints are violated, each is drawn several times, so each draw adds less.
        let step = ((self.assignment.violated.len() + 1) as f64 / self.aims.len() as f64).min(1.0);
        for place in 0..self.aims.len() {
            match self.aims[place] {
                Aim::Constraint(id) => self.assignment.standings[id].weight += step * self.unit(id),
                Aim::Objective => self.objective_weight += step * WEIGHT_OF_OBJECTIVE,
            }
        }
    }

    fn make(&mut self, changes: &[Change]) {
        self.assignment.apply(changes);
        for change in changes {
            self.tabu[change.var] = self.steps + self.random.u64(2..6);
        }
        self.keep();
        self.tighten_bottleneck();
    }

    /// Lowers the bound of a bottleneck until some constraint breaks, by steps that double.
    fn tighten_bottleneck(&mut self) {
        let mut stride = 1;
        while self.assignment.network.bottleneck.is_some() && self.assignment.is_feasible() {
            match self.assignment.cap_bottleneck(self.assignment.cost() - stride) {
                None if stride == 1 => return,
                Some(growth) if growth == 0.0 || stride == 1 => {
                    self.keep();
                    stride *= 2;
                }
                _ => {
                    self.assignment.undo(Mark::default());
                    stride = 1;
                }
            }
        }
    }

    fn keep(&mut self) {
        if self.moved.len() < self.best.len() {
            self.moved.extend(self.assignment.trail.iter().map(|made| made.var));
        }
        self.assignment.keep();
        self.note_point();
    }

    fn note_point(&mut self) {
        let (violated, cost) = (self.assignment.violated.len(), self.assignment.cost());
        if self.assignment.is_feasible() && self.ceiling.is_none_or(|ceiling| cost < ceiling) {
            if self.ceiling.replace(cost).is_none() {
                self.objective_weight = WEIGHT_OF_OBJECTIVE;
            }
            self.has_new_solution = true;
        } else if self.ceiling.is_some() || violated >= self.fewest_violated {
            return;
        }
        self.fewest_violated = violated;
        if self.moved.len() >= self.best.len() {
            self.best.clone_from(&self.assignment.values);
            self.moved.clear();
        }
        self.moved.drain(..).for_each(|var| self.best[var] = self.assignment.values[var]);
    }
}
