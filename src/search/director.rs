//! Who says when a run ends, and what the next one assumes.

use fastrand::Rng;

use super::free::{FreeSearch, Temperament};
use super::restarts::Restarts;
use super::script::Script;
use super::{Aim, End, Part, Plan, Reconstruction, RestartPolicy, Tree};
use crate::engine::{Learning, Level};
use crate::tuning::Tuning;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Solution,
    Limit,
    /// Nothing is left under its assumptions.
    Refuted,
}

pub enum Director {
    Fixed(FixedSearch),
    Free(Box<FreeSearch>),
    Scripted(Script),
}

impl Director {
    pub fn new<L: Learning>(plan: &mut Plan, part: Part, tuning: &Tuning) -> Self {
        if !plan.script.is_empty() {
            return Self::Scripted(Script::new(plan));
        }
        // Without learning, a restart would forget which part of the tree is a partner's own.
        let may_restart = L::ON || part != Part::Partner;
        if may_restart && let Some(structure) = plan.structure.take() {
            let temperament = Temperament::of(part);
            return Self::Free(Box::new(FreeSearch::new::<L>(
                plan,
                structure,
                temperament,
                tuning,
            )));
        }
        let is_optimising = matches!(plan.aim, Aim::Minimize(_));
        let reconstruction = plan.reconstruction.take().filter(|_| is_optimising && may_restart);
        let planned =
            plan.restarts.or(reconstruction.as_ref().map(|_| RestartPolicy::standard(tuning)));
        let fallback = if L::ON || plan.branches.is_empty() {
            RestartPolicy::standard(tuning)
        } else {
            RestartPolicy::Never
        };
        let policy = if may_restart { planned.unwrap_or(fallback) } else { RestartPolicy::Never };
        Self::Fixed(FixedSearch {
            restarts: Restarts::new(policy),
            are_planned: planned.is_some(),
            reconstruction,
            random: Rng::with_seed(plan.seed),
        })
    }

    /// Sets up the first run.
    pub fn prepare<L: Learning>(&mut self, tree: &mut Tree<L>) {
        match self {
            Self::Fixed(search) => tree.keeps_refutations |= search.restarts.can_happen(),
            Self::Free(search) => search.prepare(tree),
            Self::Scripted(script) => script.prepare(tree),
        }
    }

    pub fn restarts_after_solutions(&self) -> bool {
        !matches!(self, Self::Fixed(FixedSearch { reconstruction: None, .. }))
    }

    #[inline]
    pub fn is_run_over<L: Learning>(&self, tree: &Tree<L>) -> bool {
        match self {
            Self::Fixed(search) => search.restarts.is_due(tree.statistics.failures),
            Self::Free(search) => search.is_run_over(tree),
            Self::Scripted(script) => script.is_run_over(tree),
        }
    }

    pub fn after<L: Learning>(&mut self, ending: Ending, tree: &mut Tree<L>) -> Result<(), End> {
        match self {
            Self::Fixed(search) => search.after(ending, tree),
            Self::Free(search) => search.after(ending, tree),
            Self::Scripted(script) => script.after(ending, tree),
        }
    }

    pub fn strategy(&self) -> &'static str {
        match self {
            Self::Free(search) => search.strategy(),
            _ => "annotation",
        }
    }
}

/// The search that the annotations describe.
pub struct FixedSearch {
    restarts: Restarts,
    /// If they are not, a restart keeps the decisions that the annotations made.
    are_planned: bool,
    reconstruction: Option<Reconstruction>,
    random: Rng,
}

/// One run in this many has no neighbourhood, so that the search can end.
const RUNS_PER_COMPLETE_RUN: u8 = 8;

impl FixedSearch {
    fn after<L: Learning>(&mut self, ending: Ending, tree: &mut Tree<L>) -> Result<(), End> {
        if ending == Ending::Solution && self.reconstruction.is_none() {
            return Ok(());
        }
        self.restarts.start_next_run(tree.statistics.failures);
        let keeps_plan = !self.are_planned && !tree.has_business_at_root();
        tree.restart(if keeps_plan { tree.branching.planned_depth() } else { Level::ROOT })?;
        if let Some(Reconstruction { variables, percent }) = &self.reconstruction {
            let mut assumptions = Vec::new();
            if self.random.u8(..RUNS_PER_COMPLETE_RUN) > 0 {
                for var in variables.iter().filter(|_| self.random.u8(..100) < *percent) {
                    assumptions.extend(tree.as_in_incumbent(var.variable()));
                }
            }
            tree.assume(assumptions);
        }
        Ok(())
    }
}
