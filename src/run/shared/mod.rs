//! What the workers of one run share. All but the parts of the search space is in the problem's terms.

mod kept;
mod nogoods;
mod parts;

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

pub use self::kept::{KeptNogoods, MOST_KEPT_NOGOODS};
pub use self::nogoods::{NogoodLog, Reader};
pub use self::parts::Parts;
use crate::subsolvers::SolutionPool;

pub struct SharedState {
    pub solutions: SolutionPool,
    pub nogoods: NogoodLog,
    /// The nogoods for later stages, if any stage may inherit from this one.
    pub kept: Option<KeptNogoods>,
    pub parts: Parts,
    /// A lower bound on the cost of any solution that improves on the pool's best.
    bound: AtomicI64,
}

impl SharedState {
    pub fn new(workers: usize) -> Self {
        Self {
            solutions: SolutionPool::new(),
            nogoods: NogoodLog::new(workers),
            kept: None,
            parts: Parts::new(),
            bound: i64::MIN.into(),
        }
    }

    /// Takes one worker's bound on the cost, and returns the best of all.
    pub fn raise_bound(&self, bound: i64) -> i64 {
        self.bound.fetch_max(bound, Relaxed).max(bound)
    }
}
