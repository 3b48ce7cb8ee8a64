//! Applies the rules in rounds, for as long as they find something and the budget lasts.

use std::sync::atomic::Ordering;

use super::rule::{Action, Keeps, Rule, Switch};
use super::rules::RULES;
use super::workspace::{Outcome, Workspace};
use super::{audit, normal_form};
use crate::engine::Halt;
use crate::origin::Origin;
use crate::problem::Constraint;

const MOST_ROUNDS: usize = 3;
/// A global rule runs again only if, since its last run, there has been one change for every this
/// many units of its cost.
const WORK_PER_CHANGE: u64 = 200;
/// Bounds can tighten in tiny steps for ever. So there are limits on the changes to one constraint
/// within a sweep, and on the sweeps towards one fixpoint.
const MOST_CHANGES_IN_A_ROW: usize = 16;
const MOST_SWEEPS: usize = 8;
/// The cost of the first sweep, in passes over the problem. A smaller budget only recovers views.
const SWEEP_PASSES: u64 = 4;

pub struct Driver<'a> {
    pub workspace: Workspace<'a>,
    local: Vec<Tally>,
    global: Vec<Tally>,
}

struct Tally {
    rule: &'static Rule,
    count: u64,
    /// For a global rule, the number of changes by all rules when its last run ended.
    seen: Option<u64>,
}

impl<'a> Driver<'a> {
    /// It leaves out the global rules that take more than `most_passes`.
    pub fn new(mut workspace: Workspace<'a>, needs: Keeps, most_passes: u64) -> Self {
        let options = workspace.options;
        let budget = if needs == Keeps::All {
            &options.tuning.presolve_when_fixed
        } else {
            &options.tuning.presolve_when_free
        };
        workspace.budget = budget.work + budget.passes * workspace.size;
        let presolves = options.presolve && workspace.try_spend(SWEEP_PASSES);
        let is_on = |rule: &&Rule| {
            let is_chosen = presolves
                && options.only_rules.as_ref().is_none_or(|only| only.contains(&rule.name));
            rule.keeps >= needs
                && !matches!(rule.action, Action::Global { passes, .. } if passes > most_passes)
                && match rule.switch {
                    Switch::Presolve => is_chosen,
                    Switch::Views => options.recover_views,
                    Switch::Both => is_chosen && options.recover_views,
                }
        };
        let tallies = RULES.iter().filter(is_on).map(|rule| Tally { rule, count: 0, seen: None });
        let (local, global) =
            tallies.partition(|tally| matches!(tally.rule.action, Action::Local(_)));
        Self { workspace, local, global }
    }

    pub fn run(&mut self) -> Outcome {
        if self.workspace.problem.domains.values().any(|domain| domain.is_empty()) {
            return Err(Halt::Conflict);
        }
        self.reach_local_fixpoint()?;
        for _ in 0..MOST_ROUNDS {
            (0..self.global.len()).try_for_each(|index| self.apply_global(index))?;
        }
        Ok(())
    }

    pub fn counts(&self) -> Vec<(&'static str, u64)> {
        let applied = self.local.iter().chain(&self.global).filter(|tally| tally.count > 0);
        applied.map(|tally| (tally.rule.name, tally.count)).collect()
    }

    fn apply_global(&mut self, index: usize) -> Outcome {
        let (workspace, Tally { rule, count, seen }) =
            (&mut self.workspace, &mut self.global[index]);
        let Action::Global { passes, run } = rule.action else { return Ok(()) };
        let is_due = match *seen {
            None if rule.switch == Switch::Views => true,
            None => workspace.try_spend(passes),
            Some(_) if rule.is_once => false,
            Some(seen) => {
                (workspace.reductions - seen) * WORK_PER_CHANGE >= passes * workspace.size
                    && workspace.try_spend(passes)
            }
        };
        if workspace.options.stop.load(Ordering::Relaxed) {
            return Err(Halt::Stopped);
        } else if !is_due {
            return Ok(());
        }
        let before = workspace.reductions;
        workspace.origin = Origin::Presolve;
        run(workspace)?;
        *seen = Some(workspace.reductions);
        if workspace.reductions == before {
            return Ok(());
        }
        *count += workspace.reductions - before;
        audit::check(workspace, rule.name);
        self.reach_local_fixpoint()
    }

    /// Leaves the whole problem in normal form.
    fn reach_local_fixpoint(&mut self) -> Outcome {
        for _ in 0..MOST_SWEEPS {
            let before = self.workspace.reductions;
            self.sweep()?;
            if self.workspace.reductions == before || !self.workspace.try_spend(1) {
                break;
            }
        }
        normal_form::restore(&mut self.workspace);
        audit::check(&self.workspace, "a local rule");
        Ok(())
    }

    /// Applies the local rules to each constraint whose variables have changed since the last sweep.
    fn sweep(&mut self) -> Outcome {
        self.workspace.start_sweep();
        let mut constraints = std::mem::take(&mut self.workspace.problem.constraints);
        for constraint in &mut constraints {
            if self.workspace.options.stop.load(Ordering::Relaxed) {
                return Err(Halt::Stopped);
            } else if !constraint.is_removed() && self.workspace.has_changed(constraint) {
                self.simplify(constraint)?;
            }
        }
        constraints.retain(|constraint| !constraint.is_removed());
        constraints.append(&mut self.workspace.problem.constraints);
        self.workspace.problem.constraints = constraints;
        Ok(())
    }

    fn simplify(&mut self, constraint: &mut Constraint) -> Outcome {
        self.workspace.origin = constraint.origin;
        for _ in 0..MOST_CHANGES_IN_A_ROW {
            normal_form::rewrite(&mut self.workspace, constraint);
            if constraint.is_removed() || !self.apply_first_local(constraint)? {
                break;
            }
        }
        Ok(())
    }

    /// Tells whether some rule applied.
    fn apply_first_local(&mut self, constraint: &mut Constraint) -> Result<bool, Halt> {
        let before = self.workspace.reductions;
        for Tally { rule, count, .. } in &mut self.local {
            let Action::Local(apply) = rule.action else { continue };
            apply(&mut self.workspace, constraint)?;
            if self.workspace.reductions > before {
                *count += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
