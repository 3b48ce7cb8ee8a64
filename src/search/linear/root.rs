//! Rounds of cuts at the root, for as long as they raise the bound.

use crate::engine::{Learning, Store};
use crate::relax::Relaxation;
use crate::simplex::Status;

const MOST_ROUNDS: usize = 60;
/// The last so many rounds have to make up this share of the gain.
const WINDOW: usize = 3;
const LEAST_GAIN: f64 = 0.04;

#[derive(Default)]
pub struct RootCuts {
    /// The objective after each round of the current series.
    objectives: Vec<f64>,
    /// How many series have begun. The first solve comes before any, so that a dive can follow soon.
    pub series: u32,
    is_done: bool,
    /// The relaxation's work at the root so far.
    pub work: u64,
}

impl RootCuts {
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    pub fn reopen(&mut self) {
        self.objectives.clear();
        (self.series, self.is_done) = (self.series + 1, false);
    }

    /// Follows a solve that began at the work `start`, and tells whether there are new cuts to solve with.
    pub fn advance<L: Learning>(
        &mut self,
        status: Status,
        start: u64,
        relaxation: &mut Relaxation,
        store: &Store<L>,
    ) -> bool {
        if self.is_done {
            return false;
        }
        let has_cut = self.series > 0
            && status == Status::Optimal
            && self.is_gaining(relaxation, store)
            && relaxation.cut(store) > 0;
        self.work += relaxation.work() - start;
        self.is_done = !has_cut && status != Status::Unfinished;
        if self.is_done && self.series > 0 {
            if self.series == 1 && status == Status::Optimal {
                log::info!(
                    "after {} rounds of cuts, the relaxation has {relaxation}",
                    self.objectives.len() - 1
                );
            }
            relaxation.drop_slack_cuts();
        }
        has_cut || (self.is_done && self.series > 0 && status == Status::Optimal)
    }

    /// While the rounds have gained next to nothing, they are measured against the gap that is left.
    fn is_gaining<L: Learning>(&mut self, relaxation: &Relaxation, store: &Store<L>) -> bool {
        let now = relaxation.objective();
        self.objectives.push(now);
        let Some(earlier) = self.objectives.len().checked_sub(WINDOW + 1) else { return true };
        let (gain, total) = (now - self.objectives[earlier], now - self.objectives[0]);
        let left = (relaxation.ceiling(store) - now).min(0.1 * now.abs());
        self.objectives.len() <= MOST_ROUNDS && gain > LEAST_GAIN * (total + 0.1 * left) + 1e-9
    }
}
