//! Tells a propagator whether what it has kept from its last run still belongs to this branch.

use crate::engine::{Learning, Store, Trailed};

pub struct Checkpoint {
    /// The number of the last run on this branch, and that of the last run on any branch.
    on_branch: Trailed,
    latest: u64,
}

impl Checkpoint {
    pub fn new<L: Learning>(store: &mut Store<L>) -> Self {
        Self { on_branch: store.new_word(0), latest: 1 }
    }

    /// Whether domains have only narrowed since the last [`Self::renew`]. It is false before the first.
    #[inline]
    pub fn is_current<L: Learning>(&self, store: &Store<L>) -> bool {
        store.word(self.on_branch) == self.latest
    }

    #[inline]
    pub fn renew<L: Learning>(&mut self, store: &mut Store<L>) {
        self.latest += 1;
        store.set_word(self.on_branch, self.latest);
    }
}
