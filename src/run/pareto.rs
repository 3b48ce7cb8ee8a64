//! Sweeps along a Pareto front.
//!
//! The next point is the lexicographic optimum of the solutions that no proved point dominates (Klein
//! and Hannan, 1982). The sweep starts at one end, so a run that ends early would know little of the
//! rest. Hence a stage that takes long is interrupted for short searches all along the front, and is
//! then repeated with a greater budget.

use std::sync::atomic::Ordering;

use fastrand::Rng;

use super::collector::Aim;
use super::region::Limit;
use super::stages::{Finish, Stage, Stages};
use crate::api::Error;
use crate::search::End;

const BUDGET_GROWTH: u64 = 4;
/// This many short searches share the budget of the stage that they interrupt.
const SURVEY_STEPS: u64 = 12;

pub struct Sweep<'a, 'c> {
    stages: Stages<'a, 'c>,
    budget: u64,
    random: Rng,
}

impl<'a, 'c> Sweep<'a, 'c> {
    pub fn new(stages: Stages<'a, 'c>) -> Self {
        let options = stages.options;
        Self {
            stages,
            budget: options.tuning.first_stage_work,
            random: Rng::with_seed(options.seed),
        }
    }

    pub fn run(&mut self) -> Result<End, Error> {
        loop {
            let (mut limits, mut optima, mut best) = (Vec::new(), Vec::new(), None);
            for goal in self.stages.region.goals() {
                let finish = self.optimise(goal, &limits)?;
                let (End::Exhausted, Some(optimum), true) =
                    (finish.end, finish.best, self.stages.collector.may_prove())
                else {
                    return Ok(finish.end);
                };
                let region = &self.stages.region;
                optima.push(region.costs(&optimum)[goal]);
                limits.push(region.as_good_as(goal, optima[goal]));
                best = Some(optimum);
            }
            let Some(point) = best else { return Ok(End::Exhausted) };
            let Stages { region, collector, .. } = &mut self.stages;
            let costs = region.costs(&point);
            // No remaining solution is better in the first goal, so a new point must be better in a later
            // one. A float goal may be worse than its optimum by the precision, and has to beat both.
            let ways = Vec::from_iter(
                region
                    .goals()
                    .skip(1)
                    .map(|goal| region.better_than(goal, costs[goal].min(optima[goal]))),
            );
            let passed =
                collector.front.remove(|other| !ways.iter().any(|way| way.admits(&other.costs)));
            let end = self.stages.show_optimum(&point, &limits, &passed)?;
            if end != End::Exhausted || ways.is_empty() {
                return Ok(end);
            }
            self.stages.region.demand_any(ways);
        }
    }

    fn optimise(&mut self, goal: usize, limits: &[Limit]) -> Result<Finish, Error> {
        loop {
            let aim = Aim::Optimum { goal, is_bound_global: limits.is_empty() };
            let finish = self.improve(aim, limits, self.budget)?;
            if finish.end != End::Stopped || self.is_stopped() {
                return Ok(finish);
            }
            for _ in 0..SURVEY_STEPS {
                self.survey()?;
            }
            self.budget = self.budget.saturating_mul(BUDGET_GROWTH);
        }
    }

    fn is_stopped(&self) -> bool {
        self.stages.collector.is_closed() || self.stages.options.stop.load(Ordering::Relaxed)
    }

    /// Improves a random point in one goal. In the others it may move halfway to its neighbour, and
    /// without limit at an end of the front.
    fn survey(&mut self) -> Result<(), Error> {
        if self.is_stopped() {
            return Ok(());
        }
        let (front, goals) = (&self.stages.collector.front, self.stages.region.goals());
        let Some(point) = self.random.choice(&front.points) else { return Ok(()) };
        let goal = self.random.usize(goals.clone());
        let limit = |other: usize| {
            let cost = point.costs[other];
            Some(Limit { goal: other, cost: cost.midpoint(front.next_cost(other, cost)?) })
        };
        let limits = Vec::from_iter(goals.filter(|&other| other != goal).filter_map(limit));
        let aim = Aim::Optimum { goal, is_bound_global: false };
        self.improve(aim, &limits, self.budget / SURVEY_STEPS).map(drop)
    }

    /// Runs a stage from the best point that is known within its limits.
    fn improve(&mut self, aim: Aim, limits: &[Limit], budget: u64) -> Result<Finish, Error> {
        let points = self.stages.collector.front.points.iter();
        let within = points.filter(|point| limits.iter().all(|limit| limit.admits(&point.costs)));
        let start = within.min_by_key(|point| aim.goal().map(|goal| point.costs[goal]));
        let start = start.map(|point| point.solution.clone());
        self.stages.run(Stage { aim, limits, start, budget })
    }
}
