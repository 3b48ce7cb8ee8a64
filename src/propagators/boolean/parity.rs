//! An odd number of literals are true, domain consistent. One negated literal gives "even".

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Lit, Notice, Propagator, Rule, State,
    Status, Store, Subscriber, Tag,
};

/// There is at least one literal.
pub struct Parity {
    pub lits: Box<[Lit]>,
}

impl Propagator for Parity {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.lits.len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for &lit in &self.lits {
            subscriber.on_lit(lit, Event::Fixed, Notice::Wake);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let mut open = (0..self.lits.len()).filter(|&index| !store.is_assigned(self.lits[index]));
        let last = open.next().unwrap_or(0);
        if open.next().is_some() {
            return Ok(Status::Active);
        }
        let others = self.lits[..last].iter().chain(&self.lits[last + 1..]);
        let is_odd = others.fold(false, |is_odd, &lit| is_odd ^ store.is_true(lit));
        store.enforce(self.lits[last].negated_if(is_odd), Rule::default().at(last))?;
        Ok(Status::Subsumed)
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Explanation) {
        for &lit in self.lits[..tag.index()].iter().chain(&self.lits[tag.index() + 1..]) {
            why.push(lit.negated_if(why.past.is_false(lit)));
        }
    }
}
