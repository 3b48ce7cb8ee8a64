//! Several goals, and all optima, as a sequence of searches with one goal or none.
//!
//! All stages are cut from one presolved problem. So each starts from a solution of an earlier one,
//! and inherits their short nogoods, to which the limits that they rest on have been added.

use std::collections::VecDeque;
use std::sync::Arc;

use super::audit::KnownSolution;
use super::collector::{Aim, Collector};
use super::job::Job;
use super::launch::{Team, search};
use super::prepare::Prepared;
use super::region::{Limit, Region};
use super::shared::{KeptNogoods, MOST_KEPT_NOGOODS, SharedState};
use crate::api::{Error, Options};
use crate::problem::{Atom, Solution};
use crate::search::{End, Nogood};
use crate::subsolvers::Entry;

pub struct Stages<'a, 'c> {
    prepared: &'a Prepared<'a>,
    pub options: &'a Options,
    pub region: Region<'a>,
    pub collector: &'a mut Collector<'c>,
    team: Team<'a>,
    /// Nogoods from earlier stages, which hold throughout the region.
    nogoods: VecDeque<Nogood<Atom>>,
    /// How many stages have run.
    count: u64,
}

pub struct Stage<'a> {
    pub aim: Aim,
    pub limits: &'a [Limit],
    /// A solution within the limits to improve on.
    pub start: Option<Arc<Solution>>,
    /// Each worker gives up after this much work.
    pub budget: u64,
}

pub struct Finish {
    pub end: End,
    /// The best solution that it found or started from.
    pub best: Option<Arc<Solution>>,
}

impl<'a, 'c> Stages<'a, 'c> {
    pub fn new(
        prepared: &'a Prepared<'a>,
        options: &'a Options,
        team: Team<'a>,
        collector: &'a mut Collector<'c>,
    ) -> Self {
        let region = Region::whole(prepared.problem(), options);
        for goal in region.goals().rev() {
            region.least_cost(goal).into_iter().for_each(|cost| collector.show_bound(goal, cost));
        }
        Self { prepared, options, region, collector, team, nogoods: VecDeque::new(), count: 0 }
    }

    /// Optimises each goal in turn, among the solutions that are best in those before it.
    pub fn optimise_hierarchy(&mut self) -> Result<End, Error> {
        let (mut limits, mut best) = (Vec::new(), None);
        for goal in self.region.goals() {
            let aim = Aim::Optimum { goal, is_bound_global: true };
            let finish = self.run(Stage { aim, limits: &limits, start: best, budget: u64::MAX })?;
            let (End::Exhausted, Some(optimum)) = (finish.end, finish.best) else {
                return Ok(finish.end);
            };
            let cost = self.region.costs(&optimum)[goal];
            self.collector.show_bound(goal, cost);
            limits.push(self.region.as_good_as(goal, cost));
            best = Some(optimum);
        }
        match best {
            Some(optimum) if self.options.all_optimal && self.collector.may_prove() => {
                self.show_optimum(&optimum, &limits, &[])
            }
            _ => Ok(End::Exhausted),
        }
    }

    /// Shows a solution that has been proved best, and if all optima are wanted, the others within
    /// the limits.
    pub fn show_optimum(
        &mut self,
        optimum: &Solution,
        limits: &[Limit],
        supersedes: &[Vec<fzn_lib::Value>],
    ) -> Result<End, Error> {
        let mut values = Vec::new();
        self.prepared.translate(&mut optimum.clone(), &mut values);
        self.collector.show_optimum(&values, supersedes);
        if !self.options.all_optimal || self.collector.is_closed() {
            return Ok(End::Exhausted);
        }
        let aim = Aim::OtherOptima(values);
        Ok(self.run(Stage { aim, limits, start: None, budget: u64::MAX })?.end)
    }

    pub fn run(&mut self, Stage { aim, limits, start, budget }: Stage) -> Result<Finish, Error> {
        if self.collector.is_closed() {
            return Ok(Finish { end: End::Stopped, best: start });
        }
        let goal = aim.goal();
        let cut = self.region.cut(goal, limits);
        let problem = self.region.follow(&cut);
        let options = Options {
            all_solutions: goal.is_none(),
            all_optimal: false,
            // A stage that is repeated should not make the same choices.
            seed: self.options.seed.wrapping_add(self.count << 32),
            ..self.options.clone()
        };
        self.count += 1;
        let mut shared = SharedState::new(options.workers());
        // The nogoods of an enumeration exclude the solutions that it has shown, so they are not kept.
        shared.kept = goal.map(|_| KeptNogoods::default());
        let start = goal.zip(start).map(|(goal, start)| Entry {
            cost: self.region.costs(&start)[goal],
            solution: self.region.complete(Arc::unwrap_or_clone(start)).into(),
        });
        let known =
            self.known_solution(limits).map(|known| KnownSolution::new(known, &problem, &options));
        if let Some(Entry { cost, solution }) = start.clone() {
            shared.solutions.add(cost, solution);
            known.iter().for_each(|known| known.compare(Some(cost)));
        }
        self.collector.aim_at(aim, start);

        let job = Job {
            cut: Some(&cut),
            known: known.as_ref(),
            inherited: self.nogoods.make_contiguous(),
            budget,
            ..Job::new(self.prepared, &problem, &options, &shared)
        };
        let end = search(job, self.team, self.collector)?;
        let is_proof = end == End::Exhausted && self.collector.may_prove();
        if let Some(known) = &known {
            known.conclude(is_proof);
        }
        let best = self.collector.incumbent().cloned();
        if let Some((goal, kept)) = goal.zip(shared.kept) {
            let optimum = if is_proof { self.collector.best() } else { None };
            self.inherit(kept, goal, limits, optimum);
        }
        Ok(Finish { end, best: best.map(|best| best.solution) })
    }

    /// The audit's known solution, if it is a solution of the stage.
    fn known_solution(&self, limits: &[Limit]) -> Option<Solution> {
        let known = self.prepared.presolved.known.as_ref()?;
        let costs = self.region.costs(known);
        (self.region.contains(&costs) && limits.iter().all(|limit| limit.admits(&costs)))
            .then(|| self.region.complete(known.clone()))
    }

    /// Keeps a stage's nogoods, each with the limits that it assumes as further atoms. Those that
    /// assume a limit on a float are dropped, since no atom states it.
    fn inherit(&mut self, kept: KeptNogoods, goal: usize, limits: &[Limit], optimum: Option<i64>) {
        // One nogood states that the optimum cannot be improved, and subsumes all that were learnt since.
        let proof = optimum.map(|_| (optimum, Nogood { atoms: Box::default(), glue: 1 }));
        let useful =
            kept.into_nogoods().filter(|(incumbent, _)| optimum.is_none() || *incumbent != optimum);
        for (incumbent, Nogood { atoms, glue }) in useful.chain(proof) {
            let improvement = incumbent.map(|cost| self.region.better_than(goal, cost));
            let conditions =
                limits.iter().copied().chain(improvement).map(|limit| self.region.atom(limit));
            let atoms: Option<_> = atoms.into_iter().map(Some).chain(conditions).collect();
            self.nogoods.extend(atoms.map(|atoms| Nogood { atoms, glue }));
        }
        self.nogoods.drain(..self.nogoods.len().saturating_sub(MOST_KEPT_NOGOODS));
    }
}
