//! Flat storage with 32-bit indices.

use std::hash::{BuildHasher, Hasher};
use std::ops::{Range, RangeInclusive};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::ranges::{self, Bound};

/// Narrows a position in an arena. Arenas grow by less than one entry for each byte of the source,
/// and a source with more than `u32::MAX` bytes is refused.
pub(crate) fn compact(position: usize) -> u32 {
    u32::try_from(position).expect("an arena is shorter than its source")
}

/// A run of consecutive entries in an arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(positions: Range<usize>) -> Self {
        Self { start: compact(positions.start), end: compact(positions.end) }
    }

    #[inline]
    pub fn positions(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        self.positions().len()
    }
}

/// Sets in normal form, each stored once however often it is written.
#[derive(Clone, Debug)]
pub(crate) struct SetArena<T> {
    ranges: Vec<RangeInclusive<T>>,
    sets: Vec<Range<usize>>,
    by_content: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

/// The index of the empty set in every [`SetArena`].
pub(crate) const EMPTY: u32 = 0;
/// The index of the set of all values in every [`SetArena`].
pub(crate) const EVERYTHING: u32 = 1;

impl<T: Bound> SetArena<T> {
    pub fn new() -> Self {
        let mut arena = Self {
            ranges: Vec::new(),
            sets: Vec::new(),
            by_content: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        arena.intern(&[]);
        arena.intern(&[T::EVERYTHING]);
        arena
    }

    #[inline]
    pub fn get(&self, index: u32) -> &[RangeInclusive<T>] {
        &self.ranges[self.sets[index as usize].clone()]
    }

    /// The index of `set`, which must be normal.
    pub fn intern(&mut self, set: &[RangeInclusive<T>]) -> u32 {
        let hash = hash_set(&self.hasher, set);
        if let Some(&index) = self.by_content.find(hash, |&index| self.get(index) == set) {
            return index;
        }
        let index = compact(self.sets.len());
        self.sets.push(self.ranges.len()..self.ranges.len() + set.len());
        self.ranges.extend_from_slice(set);
        self.by_content.insert_unique(hash, index, |&index| {
            hash_set(&self.hasher, &self.ranges[self.sets[index as usize].clone()])
        });
        index
    }

    pub fn intersect(&mut self, left: u32, right: u32) -> u32 {
        if left == right || ranges::is_subset(self.get(left), self.get(right)) {
            return left;
        }
        self.intern(&ranges::intersection(self.get(left), self.get(right)))
    }
}

fn hash_set<T: Bound>(hasher: &DefaultHashBuilder, set: &[RangeInclusive<T>]) -> u64 {
    let mut state = hasher.build_hasher();
    for range in set {
        state.write_u64(range.start().bits());
        state.write_u64(range.end().bits());
    }
    state.finish()
}
