//! `entries[index] = result`, domain consistent, for small domains. The index is counted from 0
//! and already within the array.

use crate::engine::{
    Atom, Conflict, Cost, Domains, Event, Learning, Notice, Propagator, Rule, State, Status, Store,
    Subscriber, Tag, Why,
};
use crate::ranges::{Cache, Ranges, difference, intersection};
use crate::views::IntView;

/// The entry shares no value with the result, so the index is another.
const DISJOINT: Rule = Rule(0);
/// No entry that can be chosen has the result's value, which is given from `base` on.
const UNSUPPORTED: Rule = Rule(1);

pub struct ElementDomain<I, V> {
    index: I,
    entries: Box<[V]>,
    result: V,
    /// The result's minimum when it was posted.
    base: i64,
    /// The supports that were found last (Lecoutre and Hemery, 2007): for each entry a value that it
    /// shares with the result, and for each value of the result an entry that has it.
    shared_value: Box<[i64]>,
    supporting_entry: Box<[u32]>,
    choices: Cache,
    values: Cache,
}

impl<I: IntView, V: IntView> ElementDomain<I, V> {
    pub fn new(index: I, entries: Box<[V]>, result: V, domains: &Domains) -> Self {
        let base = result.min(domains);
        Self {
            shared_value: vec![base; entries.len()].into(),
            supporting_entry: vec![0; (result.max(domains) - base) as usize + 1].into(),
            choices: Cache::default(),
            values: Cache::default(),
            index,
            entries,
            result,
            base,
        }
    }
}

impl<I: IntView, V: IntView> Propagator for ElementDomain<I, V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.index.subscribe(Event::Domain, Notice::Wake, subscriber);
        for view in self.entries.iter().chain([&self.result]) {
            view.subscribe(Event::Domain, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (index, result) = (self.index, self.result);
        self.choices.fill(index.ranges(store));
        for choice in self.choices.ranges().values() {
            let (entry, shared) =
                (self.entries[choice as usize], &mut self.shared_value[choice as usize]);
            if entry.contains(store, *shared) && result.contains(store, *shared) {
                continue;
            }
            let common = intersection(entry.ranges(store), result.ranges(store)).next();
            match common {
                Some(common) => *shared = common.max,
                None => index.remove(store, choice, DISJOINT.at(choice as usize))?,
            }
        }
        self.values.fill(result.ranges(store));
        for value in self.values.ranges().values() {
            let place = (value - self.base) as usize;
            let supports = |&choice: &i64| {
                self.entries[choice as usize].contains(store, value)
                    && index.contains(store, choice)
            };
            let last = i64::from(self.supporting_entry[place]);
            if supports(&last) {
                continue;
            }
            match self.choices.ranges().values().find(supports) {
                Some(choice) => self.supporting_entry[place] = choice as u32,
                None => result.remove(store, value, UNSUPPORTED.at(place))?,
            }
        }
        if let Some(choice) = index.fixed(store) {
            let chosen = self.entries[choice as usize];
            if chosen.size(store) > result.size(store) {
                self.values.fill(difference(chosen.ranges(store), result.ranges(store)));
                for value in self.values.ranges().values() {
                    chosen.remove(store, value, || {
                        [index.equal_to(choice), !result.equal_to(value)]
                    })?;
                }
            }
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Why) {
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

fn explain_disjoint<V: IntView>(x: V, y: V, why: &mut Why) {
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

/// Gives one of two atoms, of which at least one holds.
fn push_either(preferred: Atom, other: Atom, why: &mut Why) {
    if !why.past.root().holds(other) {
        why.push(if why.past.holds(preferred) { preferred } else { other });
    }
}
