//! `entries[index] ≤ result`, with the index counted from 0 and already within the array.
//!
//! Together with its image under minus views this is the element constraint: domain consistent on
//! the index and bounds(Z) on the rest. An offset view gives any other index base, and constant
//! views give an array of constants.
//!
//! It keeps the least entry as the support of the result, and the greatest minimum among the
//! entries. It reads them all only when the support is lost, or the result falls below that minimum.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Notice, Propagator, Rule, Status,
    Store, Subscriber, Tag, Trailed,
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
    /// The index of the entry with the least minimum. It is not trailed, but checked before use.
    support: usize,
    /// An upper bound on the minima of the entries that can be chosen, as the bits of an `i64`.
    greatest: Trailed,
}

impl<I: IntView, E: IntView, R: IntView> ElementAtMost<I, E, R> {
    pub fn new<L: Learning>(index: I, entries: Box<[E]>, result: R, store: &mut Store<L>) -> Self {
        Self {
            index,
            entries,
            result,
            support: 0,
            greatest: store.new_word(i64::MAX.cast_unsigned()),
        }
    }

    /// Filters the index and the result, and returns the greatest minimum of the entries that are left.
    fn read_all<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        ceiling: i64,
    ) -> Result<i64, Conflict> {
        let (index, mut least, mut greatest) = (self.index, i64::MAX, i64::MIN);
        for from in (index.min(store)..=index.max(store)).step_by(64) {
            for choice in members(index.word(store, from), from) {
                let min = self.entries[choice as usize].min(store);
                if min > ceiling {
                    index.remove(store, choice, TOO_GREAT.at(choice as usize))?;
                    continue;
                } else if min < least {
                    (least, self.support) = (min, choice as usize);
                }
                greatest = greatest.max(min);
            }
        }
        self.result.set_min(store, least, RESULT_MIN.at(0))?;
        Ok(greatest)
    }
}

impl<I: IntView, E: IntView, R: IntView> Propagator for ElementAtMost<I, E, R> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.entries.len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.index.subscribe(Event::Domain, Notice::Wake, subscriber);
        self.result.subscribe(Event::Max, Notice::Wake, subscriber);
        for (choice, entry) in (0..).zip(&self.entries) {
            subscriber.guarded(self.index.equal_to(choice.into()), |subscriber| {
                entry.subscribe(Event::Min, Notice::Report(choice), subscriber);
            });
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (index, result) = (self.index, self.result);
        let (ceiling, mut greatest) = (result.max(store), store.word(self.greatest).cast_signed());
        while let Some(choice) = store.next_report() {
            let min = self.entries[choice].min(store);
            if min > ceiling {
                index.remove(store, choice as i64, TOO_GREAT.at(choice))?;
            } else if min > greatest && index.contains(store, choice as i64) {
                greatest = min;
            }
        }
        let is_supported = self.entries[self.support].min(store) <= result.min(store)
            && index.contains(store, self.support as i64);
        if greatest > ceiling || !is_supported {
            greatest = self.read_all(store, ceiling)?;
        }
        store.set_word(self.greatest, greatest.cast_unsigned());
        let Some(choice) = index.fixed(store) else { return Ok(Status::Fixpoint) };
        let chosen = self.entries[choice as usize];
        chosen.set_max(store, ceiling, CHOSEN_MAX.at(choice as usize))?;
        Ok(if chosen.max(store) <= result.min(store) { Status::Subsumed } else { Status::Fixpoint })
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
