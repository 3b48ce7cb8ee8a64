//! `control →` the two sets of some pair have a common member. One set of each pair is finite.
//!
//! The pair `x, ¬y` gives `x ⊈ y`, and together with `¬x, y` it gives `x ≠ y`.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Lit, Notice, Propagator, Rule, State,
    Status, Store, Subscriber, Tag,
};
use crate::ranges::{Ranges, union};
use crate::views::set::{Counted, Elements};

pub struct Overlap<S> {
    pub control: Lit,
    pub pairs: Box<[[S; 2]]>,
}

impl<S: Counted> Propagator for Overlap<S> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        for set in self.pairs.as_flattened() {
            set.subscribe(Event::Max, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (mut chances, mut last) = (0, None);
        for [a, b] in &self.pairs {
            let (a, b) = (a.known(), b.known());
            if store.is_false(self.control) || !a.and(b).is_empty(store) {
                return Ok(Status::Subsumed);
            }
            let possible = a.possible().and(b.possible());
            chances += possible.measure(store);
            last = possible.first(store).map(|v| [a.has(v), b.has(v)]).or(last);
        }
        match last {
            None => store.enforce(!self.control, NO_CHANCE.at(0))?,
            Some(atoms) if chances == 1 && store.is_true(self.control) => {
                let reason = store.share(|why| {
                    why.push(self.control);
                    self.explain_lost_chances(why);
                });
                atoms.into_iter().try_for_each(|atom| store.enforce(atom, reason))?;
            }
            Some(_) => return Ok(Status::Active),
        }
        Ok(Status::Subsumed)
    }

    fn explain(&self, _: Tag, _: Atom, why: &mut Explanation) {
        self.explain_lost_chances(why);
    }
}

/// No value can be common to a pair, so the control is false.
const NO_CHANCE: Rule = Rule(0);

impl<S: Counted> Overlap<S> {
    fn explain_lost_chances(&self, why: &mut Explanation) {
        let (past, now) = (why.past, why.past.now());
        for [a, b] in &self.pairs {
            for v in union(a.known().universe(now), b.known().universe(now)).values() {
                let mut absences = [!a.has(v), !b.has(v)].into_iter();
                if !absences.clone().any(|atom| past.root().holds(atom)) {
                    why.extend(absences.find(|&atom| past.holds(atom)));
                }
            }
        }
    }
}
