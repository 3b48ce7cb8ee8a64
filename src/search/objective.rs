//! Branch and bound.

use super::setup::Setup;
use crate::api::Options;
use crate::engine::{Atom, Conflict, Learning, State, Store, StoredReason};
use crate::problem::Goal;
use crate::views::float::{decode, encode};
use crate::views::{AnyView, View};

/// A solution that took fewer conflicts than this came easily.
const EASY_CONFLICTS: u64 = 30;

/// How finely costs are told apart. The cost of a float is its code, and that has a precision:
/// absolute up to a size of 1, and relative beyond.
#[derive(Clone, Copy)]
pub struct Resolution(Option<f64>);

impl Resolution {
    pub fn of(goal: &Goal, options: &Options) -> Self {
        Self(matches!(goal, Goal::MinimizeFloat { .. }).then(|| options.precision()))
    }

    /// The greatest cost that is an improvement.
    #[inline]
    pub fn below(self, cost: i64) -> i64 {
        self.0.map_or(cost - 1, |precision| shifted(cost, -precision))
    }

    /// The greatest cost that is as good.
    pub fn level_with(self, cost: i64) -> i64 {
        self.0.map_or(cost, |precision| shifted(cost, precision))
    }
}

fn shifted(code: i64, share: f64) -> i64 {
    encode(decode(code) + share * decode(code).abs().max(1.0))
}

/// A view to minimise.
///
/// Over a wide range, solutions that each improve by one would never arrive. So while they come
/// easily, the first decision asks for twice the last improvement.
pub struct Objective {
    pub view: AnyView,
    pub best: Option<i64>,
    resolution: Resolution,
    stride: i64,
    conflicts: u64,
    /// The last leap that it asked for.
    leap: Option<Atom>,
}

impl Objective {
    pub fn of(Setup { problem, encoding, options, .. }: Setup) -> Option<Self> {
        let view = match problem.goal {
            Goal::Satisfy => return None,
            Goal::Minimize(ref objective) => encoding.view(objective.value),
            Goal::MinimizeFloat { var, is_negated } => {
                let code = AnyView::of(encoding.floats[var].as_var()?.0);
                if is_negated { -code } else { code }
            }
        };
        let resolution = Resolution::of(&problem.goal, options);
        Some(Self { view, resolution, best: None, stride: 0, conflicts: 0, leap: None })
    }

    pub fn is_float(&self) -> bool {
        self.resolution.0.is_some()
    }

    #[inline]
    pub fn demand_improvement<L: Learning>(&self, store: &mut Store<L>) -> Result<(), Conflict> {
        let Some(best) = self.best else { return Ok(()) };
        self.view.set_max(store, self.resolution.below(best), StoredReason::FACT)
    }

    pub fn note_solution(&mut self, value: i64) {
        let improvement = self.best.map_or(0, |best| best.saturating_sub(value));
        self.best = Some(self.best.map_or(value, |best| best.min(value)));
        let came_easily = std::mem::take(&mut self.conflicts) < EASY_CONFLICTS;
        self.stride = if came_easily { improvement.saturating_mul(2) } else { 0 };
    }

    pub fn count_conflict(&mut self) {
        self.conflicts += 1;
    }

    fn is_leaping(&self) -> bool {
        self.stride > 0 && self.conflicts < EASY_CONFLICTS
    }

    /// A decision that asks for more than the least improvement, and at most half of what is left.
    pub fn leap(&mut self, state: &impl State) -> Option<Atom> {
        self.leap = None;
        let best = self.best.filter(|_| self.is_leaping())?;
        let (min, max) = (self.view.min(state), self.view.max(state));
        let target = best.saturating_sub(self.stride).max(min + (max.abs_diff(min) / 2) as i64);
        self.leap = (target < max).then(|| self.view.at_most(target));
        self.leap
    }

    /// Whether `decision` is a leap under which solutions have ceased to come easily.
    pub fn is_failed_leap(&self, decision: Atom) -> bool {
        self.leap == Some(decision) && !self.is_leaping()
    }
}
