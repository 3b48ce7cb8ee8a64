//! Conflict-driven search on the whole problem, with restarts.

use super::configuration::Mode;
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Learning, Level};
use crate::search::{End, Restarts};
use crate::tuning::Tuning;

/// A focused run may end this many times as soon as a stable one.
const HASTE: u64 = 10;

pub struct ActivitySearch {
    lengths: Restarts,
    is_focused: bool,
    /// The conflicts that the current run has still to have.
    remaining: u64,
}

impl ActivitySearch {
    /// Without learning there is no glue to focus by.
    pub fn new<L: Learning>(mode: Mode, tuning: &Tuning) -> Self {
        let is_focused = L::ON && mode == Mode::Focused;
        let mut search = Self { lengths: Restarts::standard(tuning), is_focused, remaining: 0 };
        search.start_run();
        search
    }

    fn start_run(&mut self) {
        self.remaining =
            self.lengths.next_length().div_ceil(if self.is_focused { HASTE } else { 1 });
    }
}

impl<L: Learning> Subsolver<L> for ActivitySearch {
    fn name(&self) -> &'static str {
        "activity"
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        loop {
            let limit = turn.tree.statistics.failures.saturating_add(self.remaining);
            let ending = turn.explore(&|tree| {
                tree.statistics.failures >= limit
                    && (!self.is_focused || tree.statistics.glue.is_rising())
            })?;
            self.remaining = limit.saturating_sub(turn.tree.statistics.failures);
            if ending == Ending::Interrupted {
                return Ok(());
            } else if ending != Ending::Solution || turn.tree.objective().is_some() {
                turn.tree.restart(Level::ROOT)?;
                self.start_run();
            }
        }
    }
}
