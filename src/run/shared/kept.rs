//! The short nogoods of one stage, which later stages inherit.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use crate::problem::Atom;
use crate::search::Nogood;

pub const MOST_KEPT_NOGOODS: usize = 1 << 12;

/// Each nogood is kept with the cost of the incumbent at its time, since it holds only for better solutions.
#[derive(Default)]
pub struct KeptNogoods(Mutex<VecDeque<(Option<i64>, Nogood<Atom>)>>);

impl KeptNogoods {
    /// Nogoods under the current incumbent do not evict older ones, since they become redundant if it
    /// is proved optimal.
    pub fn add(&self, incumbent: Option<i64>, nogoods: &[Nogood<Atom>]) {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.back().is_some_and(|&(last, _)| last != incumbent) {
            let excess = kept.len().saturating_sub(MOST_KEPT_NOGOODS);
            kept.drain(..excess);
        }
        let room = (2 * MOST_KEPT_NOGOODS).saturating_sub(kept.len());
        kept.extend(nogoods.iter().take(room).map(|nogood| (incumbent, nogood.clone())));
    }

    pub fn into_nogoods(self) -> impl Iterator<Item = (Option<i64>, Nogood<Atom>)> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter()
    }
}
