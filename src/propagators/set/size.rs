//! `|set| ≤ size`. With its image under the complement view, `size` is the cardinality.

use super::balance::explain_count;
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, Status, Store,
    Subscriber, Tag,
};
use crate::views::View;
use crate::views::set::{Counted, Elements};

pub struct SizeAtMost<S>(pub S);

impl<S: Counted> Propagator for SizeAtMost<S> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.0.subscribe(Event::Min, Notice::Spend(1), subscriber);
        self.0.size().subscribe(Event::Max, Notice::Spend(1), subscriber);
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (set, size) = (self.0.known(), self.0.size());
        let count = set.measure(store);
        size.set_min(store, count, Rule::default().at(0))?;
        let room = size.max(store) - count;
        if room > 0 {
            return Ok(Status::Asleep { budget: (size.min(store) - count).min(room - 1) });
        }
        if !set.possible().without(set).is_empty(store) {
            let reason = store.share(|why| {
                why.push(size.at_most(count));
                explain_count([set, set], count, why);
            });
            (!set).include(store, set.others(), reason)?;
        }
        Ok(Status::Subsumed)
    }

    fn explain(&self, _: Tag, needed: Atom, why: &mut Explanation) {
        explain_count([self.0.known(); 2], self.0.size().min_needed(needed), why);
    }
}
