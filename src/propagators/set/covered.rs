//! `whole ⊆ ⋃ parts`, domain consistent on intervals.
//!
//! It is one half of a union or, under complements, of an intersection. Four give a symmetric
//! difference, and singleton views give `same` and `range`.

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::views::set::{Elements, SetView, Tally};

pub struct Covered<W, P> {
    whole: W,
    parts: Box<[P]>,
    /// The values that at least one part, and at least two, can have.
    once: Tally<P>,
    twice: Tally<P>,
}

impl<W, P> Covered<W, P> {
    pub fn new(whole: W, parts: Box<[P]>) -> Self {
        Self { whole, parts, once: Tally::default(), twice: Tally::default() }
    }
}

impl<W: SetView, P: SetView> Propagator for Covered<W, P> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.whole.subscribe(Event::Min, Notice::Wake, subscriber);
        for part in &self.parts {
            part.subscribe(Event::Max, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { whole, parts, once, twice } = self;
        let (whole, parts) = (whole.known(), &**parts);
        once.clear();
        twice.clear();
        for part in parts {
            twice.add(once.and(part.known().possible()), store);
            once.add(part.known().possible(), store);
        }
        (!whole).include(store, once.others(), |v| parts.iter().map(move |part| !part.has(v)))?;
        let needed = whole.without(&*twice);
        for (index, part) in parts.iter().enumerate() {
            let others = || parts[..index].iter().chain(&parts[index + 1..]);
            let reason = |v| others().map(move |other| !other.has(v)).chain([whole.has(v)]);
            part.known().include(store, needed.and(part.known().possible()), reason)?;
        }
        Ok(Status::Fixpoint)
    }
}
