//! Union-find.

use crate::table::{Key, Table};

/// Classes of keys. The least key of each is its root.
pub struct Partition<K> {
    parents: Table<K, K>,
}

impl<K: Key + Ord> Partition<K> {
    /// Each of the first `count` keys is a class of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).map(K::from_index).collect() }
    }

    pub fn root(&mut self, mut key: K) -> K {
        while self.parents[key] != key {
            self.parents[key] = self.parents[self.parents[key]];
            key = self.parents[key];
        }
        key
    }

    pub fn join(&mut self, one: K, other: K) {
        let (one, other) = (self.root(one), self.root(other));
        self.parents[one.max(other)] = one.min(other);
    }
}
