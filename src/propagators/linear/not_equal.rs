//! `control → Σ terms ≠ value`, domain consistent. It waits until one term is left.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Lit, Notice, Propagator, Rule, State,
    Status, Store, Subscriber, Tag,
};
use crate::views::{Number, View, Views};

/// The last open term lost a value.
const LAST_TERM: Rule = Rule(0);
/// The sum has the value, so the control is false.
const EQUAL: Rule = Rule(1);

pub struct SumNotEqual<T: Views> {
    pub control: Lit,
    pub terms: T,
    pub value: <T::View as View>::Value,
}

impl<T: Views<View: View<Value = N>>, N: Number> Propagator for SumNotEqual<T> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.terms.views().len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        subscriber.guarded(self.control, |subscriber| {
            for term in self.terms.views() {
                term.subscribe(Event::Fixed, Notice::Wake, subscriber);
            }
        });
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        if store.is_false(self.control) {
            return Ok(Status::Subsumed);
        }
        let (mut rest, mut open) = (self.value, None);
        for (index, &term) in self.terms.views().iter().enumerate() {
            match term.fixed(store) {
                Some(value) => rest = rest - value,
                None if open.is_none() => open = Some((index, term)),
                None => return Ok(Status::Active),
            }
        }
        match open {
            None if rest == N::ZERO => store.enforce(!self.control, EQUAL.at(0))?,
            None => {}
            Some((index, term)) if store.is_true(self.control) => {
                term.remove(store, rest, LAST_TERM.at(index))?;
            }
            Some((_, term)) if term.contains(store, rest) => return Ok(Status::Active),
            Some(_) => {}
        }
        Ok(Status::Subsumed)
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Explanation) {
        for (index, term) in self.terms.views().iter().enumerate() {
            if tag == LAST_TERM.at(index) {
                why.push(self.control);
            } else {
                why.push(term.equal_to(term.min(&why.past)));
            }
        }
    }
}
