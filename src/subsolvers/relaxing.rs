//! When a tree gets its linear relaxation, and how much of the work that may take.
//!
//! Most problems that are not linear gain nothing from it. So it is built only once the search has
//! done as much work as building takes, and its share follows the part of the gap that it closes.

use crate::api::RelaxationMode;
use crate::engine::Learning;
use crate::search::{End, Setup, Tree, Usage};

/// The strength of a relaxation that states the whole problem but has no gap to be judged by: in
/// a satisfaction problem, and at first when optimising. That hope is halved after this much work,
/// or ten times as much while no other search has a solution either.
const WITHOUT_OBJECTIVE: f64 = 0.2;
const FIRST_HOPE: f64 = 0.65;
const PATIENCE: f64 = 5e6;
/// How far a strength counts where the rows leave most constraints out. Such a relaxation tends to
/// end the search soon or not at all, so the first part is halved after the same work.
const FIRST_TRUST: f64 = 0.11;
const LASTING_TRUST: f64 = 0.04;
/// From this strength on, neighbourhoods use it too.
const STRONG: f64 = 0.9;
/// The weight of branch and cut, beside about 2 for all other subsolvers together.
const LEAST_WEIGHT: f64 = 0.02;
const GREATEST_WEIGHT: f64 = 25.0;
/// Its work for each unit that the model's own search does.
const LEAST_SHARE: f64 = 0.01;
const GREATEST_SHARE: f64 = 30.0;
/// The same for its root, which holds that search up and may prove to be of no use.
const GREATEST_SHARE_AT_ROOT: f64 = 2.0;

pub struct Relaxing<'a> {
    pub setup: Setup<'a>,
    /// Beside the model's own search it makes no decision, so its bound is of no use without an incumbent.
    only_prunes: bool,
    /// The engine's work from which on it tries to build, unless it has given up.
    next_try: Option<u64>,
}

impl<'a> Relaxing<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        let next_try = match setup.options.relaxation {
            RelaxationMode::Off => None,
            RelaxationMode::On => Some(0),
            RelaxationMode::Auto => Some(
                setup.problem.size().saturating_mul(setup.options.tuning.work_per_relaxed_entry),
            ),
        };
        Self { setup, only_prunes: false, next_try }
    }

    pub fn beside_fixed_search(setup: Setup<'a>) -> Self {
        Self { only_prunes: true, ..Self::new(setup) }
    }

    fn is_forced(&self) -> bool {
        self.setup.options.relaxation == RelaxationMode::On
    }

    fn is_due<L: Learning>(&self, tree: &Tree<L>) -> bool {
        self.next_try.is_some_and(|work| tree.engine.work() >= work)
    }

    /// Builds the relaxation if that is due, and tells whether the tree has one.
    pub fn prepare<L: Learning>(&mut self, tree: &mut Tree<L>) -> Result<bool, End> {
        if self.is_due(tree) {
            let (tuning, work) = (tree.engine.tuning, tree.engine.work());
            let earned =
                if self.is_forced() { u64::MAX } else { work / tuning.work_per_relaxed_entry };
            let room =
                usize::try_from(earned).unwrap_or(usize::MAX).min(tuning.most_relaxed_entries);
            let fits = tree.relax(self.setup, room, room == tuning.most_relaxed_entries)?.is_ok();
            self.next_try = (!fits).then_some(4 * work + 1);
        }
        Ok(tree.linear.is_some())
    }

    /// From 0 to 1, how much the relaxation is expected to help.
    fn strength<L: Learning>(&self, tree: &Tree<L>) -> f64 {
        let Some(linear) = &tree.linear else { return 0.0 };
        let fidelity = linear.relaxation.fidelity;
        let closed =
            linear.payoff.closed_gap(linear.relaxation.objective_bounds(&tree.engine.store.root()));
        let has_incumbent = tree.best().is_some();
        let patience = if has_incumbent { PATIENCE } else { 10.0 * PATIENCE };
        let hope = FIRST_HOPE * fidelity.powi(4) * freshness(linear.payoff.work, patience);
        match closed {
            _ if !self.setup.problem.is_optimisation() || (self.only_prunes && !has_incumbent) => {
                WITHOUT_OBJECTIVE * fidelity.powi(4)
            }
            None => hope,
            Some(closed) if !linear.payoff.is_solved => closed.max(hope),
            Some(closed) if !has_incumbent && closed > 0.0 => hope,
            Some(closed) => closed,
        }
    }

    /// The weight of branch and cut. It counts on the strength less where the rows leave constraints
    /// out, and where the solves seldom prune.
    pub fn weight<L: Learning>(&self, tree: &Tree<L>) -> f64 {
        match tree.linear {
            None => f64::from(self.is_due(tree)),
            Some(ref linear) => {
                let in_any_case =
                    LASTING_TRUST + FIRST_TRUST * freshness(linear.payoff.work, PATIENCE);
                let trust = (in_any_case
                    + (1.0 - in_any_case) * linear.relaxation.fidelity.powi(8))
                    * (0.05 + 10.0 * linear.payoff.success).min(1.0);
                let least = if self.is_forced() { 1.0 } else { LEAST_WEIGHT };
                least + GREATEST_WEIGHT * trust * self.strength(tree).powi(4)
            }
        }
    }

    /// Whether the relaxation has had less than its share of all work so far.
    pub fn may_work_at_root<L: Learning>(&self, tree: &Tree<L>) -> bool {
        let own = tree.linear.as_ref().map_or(0, |linear| linear.payoff.work);
        let share = (4.0 * self.weight(tree)).min(GREATEST_SHARE_AT_ROOT);
        own as f64 <= share * (tree.engine.work() - own) as f64 || self.is_forced()
    }

    /// Leaves it to the other subsolvers of a free search.
    pub fn lend<L: Learning>(&self, tree: &mut Tree<L>) {
        let (is_strong, is_promising) = (self.strength(tree) >= STRONG, self.weight(tree) >= 1.0);
        if let Some(linear) = &mut tree.linear {
            (linear.is_strong, linear.is_promising) = (is_strong, is_promising);
        }
        tree.use_relaxation(if self.is_forced() { Usage::AT_EVERY_NODE } else { Usage::Idle });
    }

    /// How the model's own search uses it.
    pub fn usage_beside_fixed_search<L: Learning>(&self, tree: &Tree<L>) -> Usage {
        let success = tree.linear.as_ref().map_or(0.0, |linear| linear.payoff.success);
        let earned = GREATEST_SHARE * self.strength(tree).powi(6) * (5.0 * success).min(1.0);
        if self.is_forced() {
            Usage::AT_EVERY_NODE
        } else {
            Usage::Prune { share: LEAST_SHARE + earned }
        }
    }
}

/// It falls from 1, and is a half after `patience`.
fn freshness(work: u64, patience: f64) -> f64 {
    1.0 / (1.0 + work as f64 / patience)
}
