//! Conflict-driven search that decides the order of tasks before anything else.

use super::activity::ActivitySearch;
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Learning, Level};
use crate::search::{End, Mode, Setup, Tree};

pub struct SequencingSearch {
    search: ActivitySearch,
    /// Whether it has yet to try list scheduling.
    is_listing: bool,
}

impl SequencingSearch {
    /// Nothing unless there are literals for the order of tasks.
    pub fn new<L: Learning>(
        setup: Setup,
        modes: &'static [Mode],
        tree: &mut Tree<L>,
    ) -> Option<Self> {
        let schedule = &setup.encoding.schedule;
        if !L::ON || setup.enumerates() || schedule.orders.is_empty() {
            return None;
        }
        tree.branching.engage_sequencing(schedule, &mut tree.engine.store);
        let search = ActivitySearch::new::<L>(modes, setup);
        Some(Self { search, is_listing: true })
    }

    fn search<L: Learning>(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        if self.is_listing {
            let (failures, leaps) = (turn.tree.statistics.failures, turn.tree.policy.leaps);
            turn.tree.policy.leaps = false;
            let ending = turn.explore_for(turn.tree.engine.tuning.neighbourhood_conflicts)?;
            turn.tree.policy.leaps = leaps;
            // A dive that was too long for this turn may fit in a later one.
            self.is_listing =
                ending == Ending::Interrupted && turn.tree.statistics.failures == failures;
            return turn.tree.restart(Level::ROOT);
        }
        turn.tree.branching.end_list_scheduling();
        self.search.run(turn)
    }
}

impl<L: Learning> Subsolver<L> for SequencingSearch {
    fn name(&self) -> &'static str {
        "sequencing"
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        turn.tree.branching.sequences = true;
        self.search(turn)?;
        turn.tree.branching.sequences = false;
        Ok(())
    }
}
