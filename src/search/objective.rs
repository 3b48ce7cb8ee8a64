//! Branch and bound.

use super::setup::Setup;
use crate::engine::{Atom, Conflict, Learning, State, Store, StoredReason};
use crate::problem::Goal;
use crate::views::float::{decode, encode};
use crate::views::{AnyView, View};

/// A solution that took fewer conflicts than this came easily.
const EASY_CONFLICTS: u64 = 30;

/// A view to minimise.
///
/// Over a wide range, solutions that each improve by one would never arrive. So while they come
/// easily, the first decision asks for twice the last improvement.
pub struct Objective {
    pub view: AnyView,
    pub best: Option<i64>,
    /// If the view is the code of a float, the least improvement: absolute up to 1, relative beyond.
    precision: Option<f64>,
    stride: i64,
    conflicts: u64,
    /// The last leap that it asked for.
    leap: Option<Atom>,
}

impl Objective {
    pub fn of(Setup { problem, encoding, options, .. }: Setup) -> Option<Self> {
        let (view, precision) = match problem.goal {
            Goal::Satisfy => return None,
            Goal::Minimize(ref objective) => (encoding.view(objective.value), None),
            Goal::MinimizeFloat { var, is_negated } => {
                let code = AnyView::of(encoding.floats[var].as_var()?.0);
                (if is_negated { -code } else { code }, Some(options.precision()))
            }
        };
        Some(Self { view, precision, best: None, stride: 0, conflicts: 0, leap: None })
    }

    pub fn is_float(&self) -> bool {
        self.precision.is_some()
    }

    #[inline]
    pub fn demand_improvement<L: Learning>(&self, store: &mut Store<L>) -> Result<(), Conflict> {
        let Some(best) = self.best else { return Ok(()) };
        let better =
            |precision: f64| encode(decode(best) - precision * decode(best).abs().max(1.0));
        self.view.set_max(store, self.precision.map_or(best - 1, better), StoredReason::FACT)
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
