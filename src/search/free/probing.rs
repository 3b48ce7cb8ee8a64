//! Objective probing: assume that the objective is near its lower bound. A refutation raises the
//! bound, and doubles the next step.

use crate::engine::{Atom, LIMIT, Learning, Shared};
use crate::search::director::Ending;
use crate::search::{End, Tree};
use crate::views::View;

#[derive(Default)]
pub struct Probing {
    /// How far above the lower bound the next probe reaches.
    step: u64,
    assumed: Option<Atom>,
}

impl Probing {
    pub fn assumptions<L: Learning>(&mut self, tree: &Tree<L>) -> Vec<Atom> {
        // Without a lower bound there is nothing to be near.
        let bounded = tree.objective().filter(|view| view.min(&tree.engine.store) > -LIMIT);
        self.assumed = bounded.zip(tree.best()).map(|(view, best)| {
            let min = view.min(&tree.engine.store);
            self.step = self.step.min(best.abs_diff(min) / 2);
            view.at_most(min.saturating_add_unsigned(self.step))
        });
        self.assumed.into_iter().collect()
    }

    /// At the root.
    pub fn absorb<L: Learning>(&mut self, ending: Ending, tree: &mut Tree<L>) -> Result<(), End> {
        match (ending, self.assumed) {
            (Ending::Refuted, Some(assumed)) => {
                self.step = self.step.saturating_mul(2).saturating_add(1);
                tree.engine.store.enforce(!assumed, Shared::FACT)?;
            }
            _ => self.step /= 2,
        }
        Ok(())
    }
}
