//! What the relaxation achieves for its work.

use crate::engine::{Conflict, Learning, Store};
use crate::relax::Relaxation;
use crate::simplex::{Bounds, Status};

/// How much the latest solve counts in the share of solves that prune.
const FADING: f64 = 0.01;

pub struct Payoff {
    /// The lower bound on the objective before the relaxation was first solved, and its own.
    unaided: f64,
    bound: Option<f64>,
    /// Until the root has been solved to the end, that bound is only what it has reached so far.
    pub is_solved: bool,
    /// A fading average of whether a solve below the root prunes.
    pub success: f64,
    /// In the engine's measure.
    pub work: u64,
}

impl Payoff {
    pub fn new<L: Learning>(relaxation: &Relaxation, store: &Store<L>) -> Self {
        let unaided = relaxation.objective_bounds(&store.root()).lower;
        Self { unaided, bound: None, is_solved: false, success: 0.1, work: 0 }
    }

    pub fn note_solve(
        &mut self,
        status: Status,
        deduced: Result<bool, Conflict>,
        relaxation: &Relaxation,
        is_at_root: bool,
    ) {
        if !is_at_root {
            self.success += FADING * (f64::from(deduced != Ok(false)) - self.success);
        } else if matches!(status, Status::Optimal | Status::Unfinished) {
            self.is_solved |= status == Status::Optimal;
            self.bound = Some(relaxation.objective().max(self.bound.unwrap_or(f64::NEG_INFINITY)));
        }
    }

    /// The share of the gap between the unaided bound and the incumbent that the root's bound closes.
    /// What other means have since proved beyond that bound counts against it.
    pub fn closed_gap(&self, objective: Bounds) -> Option<f64> {
        let bound = self.bound?;
        let outdone = (objective.lower - bound.ceil()).max(0.0);
        let (gain, left) = ((bound - self.unaided).max(0.0), (objective.upper - bound).max(0.0));
        match (gain.is_finite(), left.is_finite()) {
            _ if gain == 0.0 => Some(0.0),
            (_, false) => None,
            (false, true) => Some(1.0 - outdone / left.max(f64::MIN_POSITIVE)),
            (true, true) => {
                Some(gain / (gain + left) * (1.0 - outdone / left.max(f64::MIN_POSITIVE)))
            }
        }
        .map(|share| share.clamp(0.0, 1.0))
    }
}
