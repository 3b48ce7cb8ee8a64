//! `entries[index] = result`, domain consistent, for small domains. The index is counted from 0
//! and already within the array.
//!
//! It keeps a few entries that together have all the result's values. While they do, and the result
//! is as it was, it reads only the entries that have changed.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, State, Status,
    Store, Subscriber, Tag, Trailed,
};
use crate::ranges::{Cache, Ranges, difference, members};
use crate::views::IntView;

/// The entry shares no value with the result, so the index is another.
const DISJOINT: Rule = Rule(0);
/// No entry that can be chosen has this value of the result. The tag's index is the value less `base`.
const UNSUPPORTED: Rule = Rule(1);

pub struct ElementDomain<I, V> {
    index: I,
    entries: Box<[V]>,
    result: V,
    /// The result's minimum when it was posted.
    base: i64,
    /// The result's values from `base` on as words, and those of them that some entry has.
    values: Box<[u64]>,
    supported: Box<[u64]>,
    /// The entries that gave `supported` its values. They are not trailed, but checked before use.
    supports: Vec<usize>,
    /// The sizes of the result and the index for which the last run on this branch found supports.
    result_size: Trailed,
    index_size: Trailed,
    changed: Vec<usize>,
    surplus: Cache,
}

impl<I: IntView, V: IntView> ElementDomain<I, V> {
    pub fn new<L: Learning>(index: I, entries: Box<[V]>, result: V, store: &mut Store<L>) -> Self {
        let base = result.min(store);
        let values: Box<[u64]> = vec![0; (result.max(store) - base) as usize / 64 + 1].into();
        Self {
            index,
            entries,
            result,
            base,
            supported: values.clone(),
            values,
            supports: Vec::new(),
            result_size: store.new_word(0),
            index_size: store.new_word(0),
            changed: Vec::new(),
            surplus: Cache::default(),
        }
    }

    fn start_of(&self, word: usize) -> i64 {
        self.base + 64 * word as i64
    }

    /// Removes a choice whose entry shares no value with the result. Otherwise it notes the values
    /// that they share, and tells whether any of those had no support.
    #[inline(always)]
    fn check<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        choice: usize,
    ) -> Result<bool, Conflict> {
        let (entry, mut shared, mut gained) = (self.entries[choice], 0, 0);
        for word in 0..self.values.len() {
            if self.values[word] != 0 && (shared == 0 || self.supported[word] != self.values[word])
            {
                let common = self.values[word] & entry.word(store, self.start_of(word));
                gained |= common & !self.supported[word];
                self.supported[word] |= common;
                shared |= common;
            }
        }
        if shared == 0 {
            self.index.remove(store, choice as i64, DISJOINT.at(choice))?;
        }
        Ok(gained != 0)
    }

    /// Checks the supports and the entries that have changed. Tells whether all values are supported.
    fn check_changes<L: Learning>(&mut self, store: &mut Store<L>) -> Result<bool, Conflict> {
        for place in (0..self.supports.len()).rev() {
            let choice = self.supports[place];
            if !(self.index.contains(store, choice as i64) && self.check(store, choice)?) {
                self.supports.swap_remove(place);
            }
        }
        while let Some(choice) = self.changed.pop() {
            if self.index.contains(store, choice as i64) && self.check(store, choice)? {
                self.supports.push(choice);
            }
        }
        Ok(self.supported == self.values)
    }

    fn check_all<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        self.supports.clear();
        self.supported.fill(0);
        for from in (self.index.min(store)..=self.index.max(store)).step_by(64) {
            for choice in members(self.index.word(store, from), from) {
                if self.check(store, choice as usize)? {
                    self.supports.push(choice as usize);
                }
            }
        }
        Ok(())
    }
}

impl<I: IntView, V: IntView> Propagator for ElementDomain<I, V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.index.subscribe(Event::Domain, Notice::Wake, subscriber);
        self.result.subscribe(Event::Domain, Notice::Wake, subscriber);
        for (choice, entry) in (0..).zip(&self.entries) {
            subscriber.guarded(self.index.equal_to(choice.into()), |subscriber| {
                entry.subscribe(Event::Domain, Notice::Report(choice), subscriber);
            });
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (index, result) = (self.index, self.result);
        self.changed.clear();
        while let Some(choice) = store.next_report() {
            self.changed.extend(index.contains(store, choice as i64).then_some(choice));
        }
        for word in 0..self.values.len() {
            (self.values[word], self.supported[word]) =
                (result.word(store, self.start_of(word)), 0);
        }
        let (is_result_same, choices) =
            (store.word(self.result_size) == count(&self.values), index.size(store));
        if is_result_same && self.changed.is_empty() && store.word(self.index_size) == choices {
            return Ok(Status::Fixpoint);
        }
        let are_supports_few = 2 * (self.supports.len() + self.changed.len()) as u64 <= choices;
        if !(is_result_same && are_supports_few && self.check_changes(store)?) {
            self.check_all(store)?;
        }
        store.set_word(self.index_size, index.size(store));
        for word in 0..self.values.len() {
            for value in members(self.values[word] & !self.supported[word], self.start_of(word)) {
                result.remove(store, value, UNSUPPORTED.at((value - self.base) as usize))?;
            }
        }
        store.set_word(self.result_size, count(&self.supported));
        if let Some(choice) = index.fixed(store) {
            let chosen = self.entries[choice as usize];
            if chosen.size(store) > result.size(store) {
                self.surplus.fill(difference(chosen.ranges(store), result.ranges(store)));
                for value in self.surplus.ranges().values() {
                    chosen.remove(store, value, || {
                        [index.equal_to(choice), !result.equal_to(value)]
                    })?;
                }
            }
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Explanation) {
        if tag.rule == DISJOINT {
            return explain_disjoint(self.entries[tag.index()], self.result, why);
        }
        let value = self.base + tag.index() as i64;
        if let Some(choice) = self.index.fixed(&why.past) {
            let chosen = self.entries[choice as usize];
            return why.extend([self.index.equal_to(choice), !chosen.equal_to(value)]);
        }
        for (choice, entry) in (0..).zip(&self.entries) {
            push_either(!self.index.equal_to(choice), !entry.equal_to(value), why);
        }
    }
}

fn count(words: &[u64]) -> u64 {
    words.iter().map(|word| u64::from(word.count_ones())).sum()
}

fn explain_disjoint<V: IntView>(x: V, y: V, why: &mut Explanation) {
    let past = why.past;
    for (x, y) in [(x, y), (y, x)] {
        if let Some(value) = x.fixed(&past) {
            return why.extend([x.equal_to(value), !y.equal_to(value)]);
        }
    }
    let higher = if x.min(&past) > y.min(&past) { x } else { y };
    let lower = if x.max(&past) < y.max(&past) { x } else { y };
    let (min, max) = (higher.min(&past), lower.max(&past));
    why.extend([higher.at_least(min), lower.at_most(max.max(min - 1))]);
    for value in min..=max {
        push_either(!x.equal_to(value), !y.equal_to(value), why);
    }
}

/// Adds one of two atoms to the reason, unless `other` holds at the root. At least one of them holds.
fn push_either(preferred: Atom, other: Atom, why: &mut Explanation) {
    if !why.past.root().holds(other) {
        why.push(if why.past.holds(preferred) { preferred } else { other });
    }
}
