//! What a long sum keeps so that a run costs only what it prunes.
//!
//! The engine tallies each rise of a minimum against the sum's budget, so the slack is that budget
//! and the reserve that was held back from it. The terms stand in order of their widths at the root,
//! so a run stops at the first that cannot be wider than one that it has seen.

use std::cmp::Reverse;

use crate::engine::{Domains, Learning, Store, Trailed};
use crate::views::{Number, View};

#[derive(Clone, Copy)]
pub struct Entry {
    pub index: usize,
    /// The term is never wider.
    pub width: i64,
}

pub struct IncrementalSlack {
    entries: Box<[Entry]>,
    /// How many entries, from the first on, are known to be fixed.
    fixed: Trailed,
    /// One more than the reserve, and 0 before the first run.
    reserve: Trailed,
}

impl IncrementalSlack {
    /// At the root.
    pub fn new<V: View, L: Learning>(terms: &[V], store: &mut Store<L>) -> Self {
        let entry = |(index, term): (usize, &V)| Entry {
            index,
            width: (term.max(store) - term.min(store)).saturated(),
        };
        let mut entries: Box<[Entry]> = terms.iter().enumerate().map(entry).collect();
        entries.sort_by_key(|entry| Reverse(entry.width));
        Self { entries, fixed: store.new_counter(0), reserve: store.new_word(0) }
    }

    #[inline]
    pub fn slack<L: Learning>(&self, store: &Store<L>) -> Option<i64> {
        Some(store.budget() + store.word(self.reserve).checked_sub(1)?.cast_signed())
    }

    /// The entries from the first that is open on.
    #[inline]
    pub fn open<L: Learning>(
        &self,
        store: &mut Store<L>,
        is_fixed: impl Fn(usize, &Domains) -> bool,
    ) -> &[Entry] {
        store.advance(self.fixed, &self.entries, |entry, domains| is_fixed(entry.index, domains))
    }

    /// Holds `reserve` back from `slack`, and returns the budget that is left.
    #[inline]
    pub fn hold_back<L: Learning>(&self, store: &mut Store<L>, slack: i64, reserve: i64) -> i64 {
        store.set_word(self.reserve, reserve.cast_unsigned() + 1);
        slack - reserve
    }
}
