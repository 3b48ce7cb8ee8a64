//! `entries[index] ≤ result`, with the index counted from 0 and already within the array.
//!
//! Together with its image under minus views this is the element constraint: domain consistent on
//! the index and bounds(Z) on the rest. An offset view gives any other index base, and constant
//! views give an array of constants.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Notice, Propagator, Rule, Status,
    Store, Subscriber, Tag,
};
use crate::propagators::Inequalities;
use crate::ranges::members;
use crate::views::{IntView, Minus, View};

/// The entry exceeds the result, so the index is another.
const TOO_GREAT: Rule = Rule(0);
/// The result is at least the least entry that can be chosen.
const RESULT_MIN: Rule = Rule(1);
/// The chosen entry is at most the result.
const CHOSEN_MAX: Rule = Rule(2);

pub struct ElementAtMost<I, E, R> {
    index: I,
    entries: Box<[E]>,
    result: R,
}

impl<I, E, R> ElementAtMost<I, E, R> {
    pub fn new(index: I, entries: Box<[E]>, result: R) -> Self {
        Self { index, entries, result }
    }
}

impl<I: IntView, E: IntView, R: IntView> Propagator for ElementAtMost<I, E, R> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.entries.len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.index.subscribe(Event::Domain, Notice::Wake, subscriber);
        self.result.subscribe(Event::Max, Notice::Wake, subscriber);
        for entry in &self.entries {
            entry.subscribe(Event::Min, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (index, result) = (self.index, self.result);
        let (ceiling, mut least) = (result.max(store), i64::MAX);
        for from in (index.min(store)..=index.max(store)).step_by(64) {
            for choice in members(index.word(store, from), from) {
                let min = self.entries[choice as usize].min(store);
                if min > ceiling {
                    index.remove(store, choice, TOO_GREAT.at(choice as usize))?;
                }
                least = least.min(min);
            }
        }
        result.set_min(store, least, RESULT_MIN.at(0))?;
        if let Some(choice) = index.fixed(store) {
            let chosen = self.entries[choice as usize];
            chosen.set_max(store, ceiling, CHOSEN_MAX.at(choice as usize))?;
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let (index, result, entry) = (self.index, self.result, self.entries[tag.index()]);
        let past = why.past;
        match tag.rule {
            TOO_GREAT => {
                let min = entry.min(&past);
                let ceiling =
                    if min == entry.min(&past.root()) { min - 1 } else { result.max(&past) };
                why.extend([entry.at_least(ceiling + 1), result.at_most(ceiling)]);
            }
            RESULT_MIN => {
                let floor = result.min_needed(needed);
                if let Some(choice) = index.fixed(&past) {
                    let chosen = self.entries[choice as usize];
                    return why.extend([index.equal_to(choice), chosen.at_least(floor)]);
                }
                for (choice, entry) in (0..).zip(&self.entries) {
                    if entry.min(&past.root()) < floor {
                        let can_be_chosen = index.contains(&past, choice);
                        why.push(if can_be_chosen {
                            entry.at_least(floor)
                        } else {
                            !index.equal_to(choice)
                        });
                    }
                }
            }
            _ => why.extend([
                index.equal_to(tag.index() as i64),
                result.at_most(entry.max_needed(needed)),
            ]),
        }
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        if let Some(choice) = self.index.fixed(domains) {
            let chosen = self.entries[choice as usize].summand(domains);
            let result = Minus(self.result).summand(domains);
            inequalities.add([self.index.equal_to(choice)], [chosen, result], 0.into());
        }
    }
}
