//! A list for each key, such as the watches of each literal. All lie in one array.
//!
//! A list that outgrows its room moves to the end of the array. Once that has doubled in this way,
//! all lists are laid out again in the order of their keys.
//!
//! A model fills its lists in no useful order, so that each addition would wait for memory and many
//! would move a list. Additions can therefore be deferred, and then made all at once.

use std::ops::Range;

use super::prefetch::prefetch;
use super::{Key, Table};

/// The lists are laid out again for the deferred items if there is one of these for every so many
/// lists and items.
const ENTRIES_PER_DEFERRED: usize = 8;
/// A list that moves gets at least this much room.
const LEAST_ROOM: u32 = 4;
/// The list of a deferred item is asked for so many items ahead.
const AHEAD: usize = 8;

/// Where a list lies.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    length: u32,
    room: u32,
}

impl Span {
    #[inline(always)]
    fn places(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }
}

#[derive(Debug)]
pub struct Lists<K, T> {
    /// It may end before the last key.
    spans: Table<K, Span>,
    items: Vec<T>,
    /// The length of the array after the lists were last laid out.
    packed: usize,
    deferred: Vec<(K, T)>,
}

impl<K, T> Default for Lists<K, T> {
    fn default() -> Self {
        Self { spans: Table::default(), items: Vec::new(), packed: 0, deferred: Vec::new() }
    }
}

impl<K: Key, T: Copy> Lists<K, T> {
    #[inline(always)]
    pub fn of(&self, key: K) -> &[T] {
        self.spans.get(key).map_or(&[], |span| &self.items[span.places()])
    }

    #[inline(always)]
    pub fn of_mut(&mut self, key: K) -> &mut [T] {
        self.spans.get(key).map_or(&mut [], |span| &mut self.items[span.places()])
    }

    /// The lists of later keys are empty.
    pub fn keys(&self) -> impl Iterator<Item = K> + use<K, T> {
        self.spans.keys()
    }

    /// Tells the processor that it will soon be asked where this list is.
    #[inline(always)]
    fn prefetch_place(&self, key: K) {
        prefetch(self.spans.as_slice().as_ptr().wrapping_add(key.index()));
    }

    /// Tells the processor that this list will soon be read.
    #[inline(always)]
    pub fn prefetch(&self, key: K) {
        if let Some(span) = self.spans.get(key) {
            prefetch(self.items.as_ptr().wrapping_add(span.start as usize));
        }
    }

    #[inline(always)]
    pub fn push(&mut self, key: K, item: T) {
        if self.spans.get(key).is_none_or(|span| span.length == span.room) {
            self.make_room(key, item);
        }
        let span = &mut self.spans[key];
        self.items[span.places().end] = item;
        span.length += 1;
    }

    /// Takes some places out of a list. The items after them keep their order.
    #[inline(always)]
    pub fn remove(&mut self, key: K, places: Range<usize>) {
        let (removed, list) = (places.len() as u32, self.of_mut(key));
        if places.end < list.len() {
            list.copy_within(places.end.., places.start);
        }
        self.spans[key].length -= removed;
    }

    pub fn retain(&mut self, key: K, mut is_kept: impl FnMut(&T) -> bool) {
        let (list, mut kept) = (self.of_mut(key), 0);
        let length = list.len();
        for place in 0..length {
            list[kept] = list[place];
            kept += usize::from(is_kept(&list[place]));
        }
        if kept < length {
            self.remove(key, kept..length);
        }
    }

    /// The item joins its list at the next [`Self::flush`].
    #[inline]
    pub fn defer(&mut self, key: K, item: T) {
        self.deferred.push((key, item));
    }

    pub fn flush(&mut self) {
        let deferred = std::mem::take(&mut self.deferred);
        if deferred.len() * ENTRIES_PER_DEFERRED > self.spans.len() + self.items.len() {
            self.spans.keys().for_each(|key| self.spans[key].room = self.spans[key].length);
            deferred.iter().for_each(|&(key, _)| self.spans.entry(key).room += 1);
            self.lay_out(deferred[0].1, |span| span.room);
        }
        for (index, &(key, item)) in deferred.iter().enumerate() {
            if let Some([(sooner, _), .., (later, _)]) = deferred[index..].get(AHEAD..=2 * AHEAD) {
                self.prefetch_place(*later);
                self.prefetch(*sooner);
            }
            self.push(key, item);
        }
    }

    /// The number of places in the array.
    #[cfg(test)]
    pub fn room(&self) -> usize {
        self.items.len()
    }

    /// Moves a list to the end of the array, with twice the room. `filler` takes the unused places.
    #[inline(never)]
    fn make_room(&mut self, key: K, filler: T) {
        self.spans.reach(key);
        if self.items.len() > 2 * self.packed + self.spans.len() {
            self.lay_out(filler, |span| span.length + span.length / 2);
        }
        let (span, start) = (&mut self.spans[key], self.items.len());
        self.items.extend_from_within(span.places());
        (span.start, span.room) = (place(start), LEAST_ROOM.max(2 * span.length));
        self.items.resize(start + span.room as usize, filler);
    }

    fn lay_out(&mut self, filler: T, room_for: impl Fn(Span) -> u32) {
        self.packed = self.spans.values().map(|&span| room_for(span) as usize).sum();
        let (old, mut start) = (std::mem::replace(&mut self.items, vec![filler; self.packed]), 0);
        for key in self.spans.keys() {
            let span = self.spans[key];
            self.spans[key] = Span { start: place(start), room: room_for(span), ..span };
            if span.length > 0 {
                self.of_mut(key).copy_from_slice(&old[span.places()]);
            }
            start += room_for(span) as usize;
        }
    }
}

fn place(index: usize) -> u32 {
    u32::try_from(index).expect("the lists of one engine have fewer than 2^32 places")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Lit;

    #[test]
    fn the_lists_follow_separate_vectors() {
        const KEYS: usize = 40;
        let (mut lists, mut random) = (Lists::default(), fastrand::Rng::with_seed(0));
        let (mut vectors, mut deferred) = (vec![Vec::new(); KEYS], Vec::<(usize, u32)>::new());
        for item in 0..20_000 {
            let index = random.usize(..KEYS);
            let (key, vector) = (Lit::from_index(index), &mut vectors[index]);
            match random.u8(..100) {
                0 => {
                    lists.flush();
                    deferred.drain(..).for_each(|(index, item)| vectors[index].push(item));
                }
                1..8 => {
                    lists.retain(key, |item| item % 3 == 0);
                    vector.retain(|item| item % 3 == 0);
                }
                8..25 if !vector.is_empty() => {
                    let start = random.usize(..vector.len());
                    let end = random.usize(start..=vector.len());
                    lists.remove(key, start..end);
                    vector.drain(start..end);
                }
                25..60 => {
                    lists.defer(key, item);
                    deferred.push((index, item));
                }
                _ => {
                    lists.push(key, item);
                    vector.push(item);
                }
            }
            assert!((0..KEYS).all(|index| lists.of(Lit::from_index(index)) == vectors[index]));
        }
        assert!(lists.room() < 50 * KEYS, "{}", lists.room());
    }
}
