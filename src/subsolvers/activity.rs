//! Conflict-driven search on the whole problem, with restarts. At a restart it may change its mode,
//! or vivify nogoods.

use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Learning, Level};
use crate::search::{End, Mode, Restarts, Setup, Tree};

/// A focused run may end this many times as soon as a stable one.
const HASTE: u64 = 10;
/// Vivification gets one unit of work for so many of the search.
const SEARCH_PER_VIVIFICATION: u64 = 10;
/// Choosing the nogoods for it is not free, so it waits for this part of its work so far.
const ROUNDS_SO_FAR: u64 = 32;

pub struct ActivitySearch {
    lengths: Restarts,
    /// The conflicts that the current run has still to have.
    remaining: u64,
    modes: Alternation,
    /// The work of its search, and what vivification has been given for that.
    work: u64,
    vivified: u64,
    /// A proof does not justify vivification.
    may_vivify: bool,
}

/// Modes that take turns, for ever longer.
struct Alternation {
    modes: &'static [Mode],
    changes: usize,
    /// The conflicts in the current mode.
    conflicts: u64,
}

impl Alternation {
    fn current(&self) -> Mode {
        self.modes[self.changes % self.modes.len()]
    }

    fn change_if_due<L: Learning>(&mut self, tree: &mut Tree<L>) {
        if self.conflicts >= tree.engine.tuning.first_mode_length * (1 + self.changes as u64 / 2) {
            (self.changes, self.conflicts) = (self.changes + 1, 0);
            tree.branching.forget_longest_branch();
        }
    }
}

impl ActivitySearch {
    pub fn new<L: Learning>(modes: &'static [Mode], setup: Setup) -> Self {
        let mut search = Self {
            lengths: Restarts::standard(setup.options.tuning),
            remaining: 0,
            modes: Alternation { modes, changes: 0, conflicts: 0 },
            work: 0,
            vivified: 0,
            may_vivify: L::ON && !setup.problem.needs_justification,
        };
        search.start_run::<L>();
        search
    }

    /// Without learning there is no glue to focus by.
    fn is_focused<L: Learning>(&self) -> bool {
        L::ON && self.modes.current() == Mode::Focused
    }

    fn start_run<L: Learning>(&mut self) {
        let haste = if self.is_focused::<L>() { HASTE } else { 1 };
        self.remaining = self.lengths.next_length().div_ceil(haste);
    }

    /// Goes on with the current run.
    fn explore<L: Learning>(&mut self, turn: &mut Turn<L>) -> Result<Ending, End> {
        if L::ON {
            turn.tree.branching.enter_mode(self.modes.current());
        }
        let (failures, work) = (turn.tree.statistics.failures, turn.tree.engine.work());
        let (limit, is_focused) = (failures.saturating_add(self.remaining), self.is_focused::<L>());
        let ending = turn.explore(&|tree| {
            tree.statistics.failures >= limit && (!is_focused || tree.is_glue_rising())
        })?;
        self.remaining = limit.saturating_sub(turn.tree.statistics.failures);
        self.modes.conflicts += turn.tree.statistics.failures - failures;
        self.work += turn.tree.engine.work() - work;
        Ok(ending)
    }

    fn vivify_if_due<L: Learning>(&mut self, tree: &mut Tree<L>) -> Result<(), End> {
        let earned = self.work / SEARCH_PER_VIVIFICATION - self.vivified;
        let least = tree.engine.tuning.least_vivification.max(self.vivified / ROUNDS_SO_FAR);
        if self.may_vivify && earned >= least && tree.engine.store.is_at_root() {
            self.vivified += earned;
            tree.engine.vivify(earned)?;
        }
        Ok(())
    }
}

impl<L: Learning> Subsolver<L> for ActivitySearch {
    fn name(&self) -> &'static str {
        "activity"
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        loop {
            let ending = self.explore(turn)?;
            let restarts = match ending {
                Ending::Interrupted => false,
                Ending::Solution => turn.tree.objective().is_some(),
                Ending::Limit | Ending::Refuted => true,
            };
            // The restart saves values, so it still belongs to the mode.
            if restarts {
                turn.tree.restart(Level::ROOT)?;
            }
            turn.tree.branching.leave_mode();
            if restarts {
                self.vivify_if_due(turn.tree)?;
                self.modes.change_if_due(turn.tree);
                self.start_run::<L>();
            } else if ending == Ending::Interrupted {
                return Ok(());
            }
        }
    }
}
