//! A list for each key, such as the watches of each literal.
//!
//! A model fills its lists in no useful order, so that each addition would wait for memory and many
//! would reallocate. Additions can therefore be deferred, and then made all at once.

use super::{Key, Table};

/// The deferred items are counted first if there is one for every so many lists.
const LISTS_PER_ITEM: usize = 8;

#[derive(Debug)]
pub struct Lists<K, T> {
    /// It may end before the last key.
    pub table: Table<K, Vec<T>>,
    deferred: Vec<(K, T)>,
}

impl<K, T> Default for Lists<K, T> {
    fn default() -> Self {
        Self { table: Table::default(), deferred: Vec::new() }
    }
}

impl<K: Key, T> Lists<K, T> {
    #[inline(always)]
    pub fn of(&self, key: K) -> &[T] {
        self.table.get(key).map_or(&[], Vec::as_slice)
    }

    /// The item joins its list at the next [`Self::flush`].
    #[inline]
    pub fn defer(&mut self, key: K, item: T) {
        self.deferred.push((key, item));
    }

    /// Many items get lists of just the right size, which then lie in the order of their keys.
    pub fn flush(&mut self) {
        if self.deferred.len() * LISTS_PER_ITEM > self.table.len() {
            let mut counts = Table::<K, u32>::default();
            self.deferred.iter().for_each(|&(key, _)| *counts.entry(key) += 1);
            self.table.reach(K::from_index(counts.len() - 1));
            for key in counts.keys() {
                self.table[key].reserve_exact(counts[key] as usize);
            }
        }
        for (key, item) in std::mem::take(&mut self.deferred) {
            self.table.entry(key).push(item);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Lit;

    #[test]
    fn deferred_items_join_their_lists_in_order() {
        let (mut lists, [near, far]) = (Lists::default(), [1, 100].map(Lit::from_index));
        for (key, item) in [(far, 'a'), (near, 'b'), (far, 'c')] {
            lists.defer(key, item);
        }
        assert_eq!(lists.of(far), []);
        lists.flush();
        // One item is too few to be counted.
        lists.defer(far, 'd');
        lists.flush();
        assert_eq!((lists.of(near), lists.of(far)), (&['b'][..], &['a', 'c', 'd'][..]));
        assert_eq!(lists.of(Lit::from_index(101)), []);
    }
}
