//! The model's search annotations as one subsolver among others.

use super::turn::{Ending, Subsolver, Turn};
use crate::engine::Learning;
use crate::search::{End, Lead, Tree};

/// Its least share is this many times as large while an optimisation has no solution. The author's
/// search was written to find one.
const WITHOUT_INCUMBENT: f64 = 10.0;
/// It branches in one order, so its nogoods usually have this many times less glue than those of
/// activity-based search. Where it is the better way to a proof, the ratio tends to be greater.
const USUAL_GLUE_RATIO: f64 = 1.6;
const LEAST_PROMISE: f64 = 0.2;
const GREATEST_PROMISE: f64 = 6.0;

pub struct AnnotationSearch {
    pub least_share: f64,
}

impl<L: Learning> Subsolver<L> for AnnotationSearch {
    fn name(&self) -> &'static str {
        "annotation"
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        let usual = |lead| tree.statistics.glue[lead].usual();
        usual(Lead::Activity).zip(usual(Lead::Annotation)).map_or(1.0, |(rival, own)| {
            (rival / own / USUAL_GLUE_RATIO).powi(2).clamp(LEAST_PROMISE, GREATEST_PROMISE)
        })
    }

    /// On some models it is by far the best, although it gains nothing for a long time.
    fn least_share(&self, tree: &Tree<L>) -> f64 {
        let is_lost = tree.objective().is_some() && tree.best().is_none();
        self.least_share * if is_lost { WITHOUT_INCUMBENT } else { 1.0 }
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        turn.overdraft = u64::MAX;
        turn.tree.branching.follows_plan = true;
        while turn.explore_for(u64::MAX)? != Ending::Interrupted {}
        turn.tree.branching.follows_plan = false;
        // Its next turn starts at the root. The nogoods behind the current branch then steer it past
        // what it has already searched, provided that they are not deleted in the meantime.
        turn.tree.engine.pin_nogoods_of_branch();
        Ok(())
    }
}
