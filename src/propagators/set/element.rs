//! `entries[index] ⊆ result`, with the index counted from 0 and already within the array.
//!
//! Together with its image under complement views this is the element constraint on sets.

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::ranges::{Cache, Ranges};
use crate::views::IntView;
use crate::views::set::{Elements, SetView, Tally};

pub struct ElementSubset<I, S> {
    index: I,
    entries: Box<[S]>,
    result: S,
    choices: Cache,
    /// The values that some entry that can be chosen is not known to have.
    uncertain: Tally<S>,
}

impl<I, S> ElementSubset<I, S> {
    pub fn new(index: I, entries: Box<[S]>, result: S) -> Self {
        Self { index, entries, result, choices: Cache::default(), uncertain: Tally::default() }
    }
}

impl<I: IntView, S: SetView> Propagator for ElementSubset<I, S> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.index.subscribe(Event::Domain, Notice::Wake, subscriber);
        self.result.subscribe(Event::Max, Notice::Wake, subscriber);
        for (choice, entry) in (0..).zip(&self.entries) {
            subscriber.guarded(self.index.equal_to(choice), |subscriber| {
                entry.subscribe(Event::Min, Notice::Wake, subscriber);
            });
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (index, entries, result) = (self.index, &*self.entries, self.result.known());
        self.choices.fill(index.ranges(store));
        self.uncertain.clear();
        for choice in self.choices.ranges().values() {
            let entry = entries[choice as usize].known();
            match entry.and(!result).first(store) {
                Some(v) => index.remove(store, choice, || [entry.has(v), !result.has(v)])?,
                None => self.uncertain.add(entry.others(), store),
            }
        }
        self.choices.fill(index.ranges(store));
        let choices = &self.choices;
        result.include(store, self.uncertain.others(), |v| {
            (0..).zip(entries).map(move |(choice, entry)| match choices.contains(choice) {
                true => entry.has(v),
                false => !index.equal_to(choice),
            })
        })?;
        if let Some(choice) = index.fixed(store) {
            let chosen = entries[choice as usize].known();
            (!chosen).include(store, !result, |v| [index.equal_to(choice), !result.has(v)])?;
        }
        Ok(Status::Fixpoint)
    }
}
