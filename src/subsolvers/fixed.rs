//! The search that the model's annotations describe, with its restarts and its neighbourhoods.

use fastrand::Rng;

use super::relaxing::Relaxing;
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Learning, Level};
use crate::problem::{Reconstruction, RestartPolicy};
use crate::search::{AfterSolution, End, Restarts, Setup, Tree, Usage};

/// One run in this many has no neighbourhood, so that the search can end.
const RUNS_PER_COMPLETE_RUN: u8 = 8;

pub struct FixedSearch<'a> {
    setup: Setup<'a>,
    restarts: Restarts,
    /// If the model does not ask for restarts, they keep the decisions that its annotations made.
    are_restarts_planned: bool,
    reconstruction: Option<&'a Reconstruction>,
    relaxing: Relaxing<'a>,
    random: Rng,
}

impl<'a> FixedSearch<'a> {
    pub fn new<L: Learning>(setup: Setup<'a>, may_restart: bool, tree: &mut Tree<L>) -> Self {
        let (advice, standard) = (&setup.problem.advice, Restarts::standard(tree.engine.tuning));
        let reconstructs = setup.problem.is_optimisation() && may_restart;
        let reconstruction = if reconstructs { advice.reconstruction.as_ref() } else { None };
        let restarts = match advice.restarts {
            _ if !may_restart => Restarts::new(RestartPolicy::Never),
            Some(policy) => Restarts::new(policy),
            None if reconstruction.is_some() || L::ON || !tree.branching.has_plan() => standard,
            None => Restarts::new(RestartPolicy::Never),
        };
        tree.branching.follows_plan = true;
        tree.policy.may_restart = restarts.can_happen();
        // A leap ends in the solution that the annotations would have come to, but sooner.
        tree.policy.leaps = setup.options.only_best && L::ON && reconstruction.is_none();
        if reconstruction.is_some() {
            tree.policy.after_solution = AfterSolution::RestartIfOptimising;
        }
        let are_restarts_planned = advice.restarts.is_some() || reconstruction.is_some();
        Self {
            setup,
            restarts,
            are_restarts_planned,
            reconstruction,
            relaxing: Relaxing::beside_fixed_search(setup),
            random: Rng::with_seed(setup.seed),
        }
    }

    /// The relaxation only prunes. Its root is solved where going back there loses nothing.
    fn tend_relaxation<L: Learning>(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        if !self.relaxing.prepare(turn.tree)? {
            return Ok(());
        }
        let Some(linear) = &mut turn.tree.linear else { return Ok(()) };
        if linear.is_root_done() && !linear.has_cut_root() {
            linear.reopen_root();
        }
        let is_root_done = linear.is_root_done();
        let may_return = L::ON || turn.tree.engine.store.is_at_root();
        if may_return
            && !is_root_done
            && !turn.tree.has_assumptions()
            && self.relaxing.may_work_at_root(turn.tree)
        {
            turn.tree.restart(Level::ROOT)?;
            turn.tree.use_relaxation(Usage::Guide);
            turn.tree.solve_root(turn.end())?;
        }
        turn.tree.use_relaxation(self.relaxing.usage_beside_fixed_search(turn.tree));
        Ok(())
    }

    fn restart<L: Learning>(&mut self, tree: &mut Tree<L>) -> Result<(), End> {
        self.restarts.start_next_run(tree.statistics.failures);
        let keeps_plan = !self.are_restarts_planned && !tree.has_business_at_root();
        tree.restart(if keeps_plan { tree.branching.planned_depth() } else { Level::ROOT })?;
        if let Some(Reconstruction { variables, percent }) = self.reconstruction {
            let mut assumptions = Vec::new();
            if self.random.u8(..RUNS_PER_COMPLETE_RUN) > 0 {
                for &view in variables.iter().filter(|_| self.random.u8(..100) < *percent) {
                    assumptions.extend(
                        tree.as_in_incumbent(self.setup.encoding.view(view).var().variable()),
                    );
                }
            }
            tree.assume(assumptions);
        }
        Ok(())
    }
}

impl<L: Learning> Subsolver<L> for FixedSearch<'_> {
    fn name(&self) -> &'static str {
        "annotation"
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        self.tend_relaxation(turn)?;
        loop {
            match turn.explore(&|tree| {
                self.restarts.is_due(tree.statistics.failures) || tree.has_leapt_too_far()
            })? {
                Ending::Interrupted => return Ok(()),
                Ending::Limit if turn.tree.has_leapt_too_far() => turn.tree.restart(Level::ROOT)?,
                Ending::Solution if self.reconstruction.is_none() => {}
                _ => self.restart(turn.tree)?,
            }
            if turn.is_over() {
                return Ok(());
            }
        }
    }
}
