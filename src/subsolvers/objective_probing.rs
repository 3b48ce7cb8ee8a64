//! Objective probing: assume that the objective is near its lower bound. A refutation raises the
//! bound, and doubles the next step.

use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Atom, LIMIT, Learning, Level, StoredReason};
use crate::search::{End, Restarts, Tree};
use crate::tuning::Tuning;
use crate::views::View;

/// A probe gets this many times the conflicts of an ordinary run.
const PATIENCE: u64 = 4;

pub struct ObjectiveProbing {
    lengths: Restarts,
    /// How far above the lower bound the next probe reaches.
    step: u64,
}

impl ObjectiveProbing {
    pub fn new(tuning: &Tuning) -> Self {
        Self { lengths: Restarts::standard(tuning), step: 0 }
    }

    /// Without a lower bound there is nothing to be near.
    fn probe<L: Learning>(&mut self, tree: &Tree<L>) -> Option<Atom> {
        let view = tree.objective()?;
        let min = Some(view.min(&tree.engine.store)).filter(|&min| min > -LIMIT)?;
        self.step = self.step.min(tree.best()?.abs_diff(min) / 2);
        Some(view.at_most(min.saturating_add_unsigned(self.step)))
    }
}

impl<L: Learning> Subsolver<L> for ObjectiveProbing {
    fn name(&self) -> &'static str {
        "probing"
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        tree.best().is_some().into()
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        while !turn.is_over() {
            let probe = self.probe(turn.tree);
            turn.tree.assume(Vec::from_iter(probe));
            let ending = turn.explore_for(PATIENCE * self.lengths.next_length())?;
            turn.tree.restart(Level::ROOT)?;
            if let (Ending::Refuted, Some(probe)) = (ending, probe) {
                self.step = self.step.saturating_mul(2).saturating_add(1);
                turn.tree.engine.store.enforce(!probe, StoredReason::FACT)?;
            } else {
                self.step /= 2;
            }
        }
        turn.tree.assume(Vec::new());
        Ok(())
    }
}
