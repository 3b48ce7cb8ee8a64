//! The terms of a long sum, with those that are known to be fixed in front, so that a run passes
//! over them. Backtracking has only to restore their number.

use crate::engine::{Cell, Conflict, Learning, Store};
use crate::views::{Number, View};

pub struct Sieve<V: View> {
    terms: Box<[V]>,
    /// The index in the sum of each term.
    indices: Box<[u32]>,
    fixed: Cell,
    /// `totals[n]` is the value of the first `n` terms, as far as they are fixed.
    totals: Box<[V::Value]>,
}

impl<V: View> Sieve<V> {
    pub fn new<L: Learning>(terms: &[V], store: &mut Store<L>) -> Self {
        Self {
            terms: terms.into(),
            indices: (0..terms.len() as u32).collect(),
            fixed: store.new_cell(0),
            totals: vec![V::Value::ZERO; terms.len() + 1].into(),
        }
    }

    /// The value of the terms that were set aside, and the others.
    #[inline]
    pub fn parts<L: Learning>(&self, store: &Store<L>) -> (V::Value, &[V]) {
        let fixed = store.cell(self.fixed);
        (self.totals[fixed], &self.terms[fixed..])
    }

    /// Shows `visit` each of those others with its index, and sets it aside if that says it is fixed.
    #[inline]
    pub fn sift<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        mut visit: impl FnMut(&mut Store<L>, usize, V) -> Result<bool, Conflict>,
    ) -> Result<(), Conflict> {
        let mut fixed = store.cell(self.fixed);
        for place in store.cell(self.fixed)..self.terms.len() {
            let term = self.terms[place];
            if visit(store, self.indices[place] as usize, term)? {
                self.totals[fixed + 1] = self.totals[fixed] + term.min(store);
                self.terms.swap(place, fixed);
                self.indices.swap(place, fixed);
                fixed += 1;
            }
        }
        store.set_cell(self.fixed, fixed);
        Ok(())
    }
}
