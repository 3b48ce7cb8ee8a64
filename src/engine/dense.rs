//! A table of an engine that is read without a check of the index.
//!
//! Every read of a bound or of a truth goes through one of these. The checks would be a large part of
//! the code of each propagator: see `docs/performance.md` for what leaving them out gains.

use std::ops::{Deref, Index, IndexMut};

use super::{Key, Table};

/// It has a value for each key that its engine has made, since a key is made by pushing to all the
/// tables of its type. No other key reaches it: engines exchange solutions and nogoods in the problem's
/// terms, and the atoms of stolen work are checked as they arrive. Debug builds check each index.
#[derive(Debug)]
pub struct Dense<K, T>(Table<K, T>);

impl<K, T> Default for Dense<K, T> {
    fn default() -> Self {
        Self(Table::default())
    }
}

impl<K: Key, T> Dense<K, T> {
    pub fn push(&mut self, value: T) -> K {
        self.0.push(value)
    }
}

impl<K, T> Deref for Dense<K, T> {
    type Target = Table<K, T>;

    #[inline(always)]
    fn deref(&self) -> &Table<K, T> {
        &self.0
    }
}

impl<K: Key, T> Index<K> for Dense<K, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, key: K) -> &T {
        debug_assert!(key.index() < self.len(), "the key is from another engine");
        // SAFETY: The table has a value for each key of its engine, and never shrinks.
        unsafe { self.0.as_slice().get_unchecked(key.index()) }
    }
}

impl<K: Key, T> IndexMut<K> for Dense<K, T> {
    #[inline(always)]
    fn index_mut(&mut self, key: K) -> &mut T {
        debug_assert!(key.index() < self.len(), "the key is from another engine");
        // SAFETY: As above.
        unsafe { self.0.as_mut_slice().get_unchecked_mut(key.index()) }
    }
}
