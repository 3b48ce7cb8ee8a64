//! `control → x ⊆ y`, domain consistent on intervals.
//!
//! A singleton view gives `x ∈ y`, and with a complement `x ∉ y`. Both directions give equality.

use crate::engine::{
    Conflict, Cost, Event, Learning, Lit, Notice, Propagator, State, Status, Store, Subscriber,
};
use crate::views::set::{Elements, SetView};

pub struct Subset<X, Y> {
    pub control: Lit,
    pub x: X,
    pub y: Y,
}

impl<X: SetView, Y: SetView> Propagator for Subset<X, Y> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        self.x.subscribe(Event::Min, Notice::Wake, subscriber);
        self.y.subscribe(Event::Max, Notice::Wake, subscriber);
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (control, x, y) = (self.control, self.x.known(), self.y.known());
        if store.is_true(control) {
            y.include(store, x, |v| [control.into(), x.has(v)])?;
            (!x).include(store, !y, |v| [control.into(), !y.has(v)])?;
        } else if let Some(v) = x.and(!y).first(store) {
            store.enforce(!control, || [x.has(v), !y.has(v)])?;
        }
        let is_done = store.is_false(control) || x.possible().without(y).is_empty(store);
        Ok(if is_done { Status::Subsumed } else { Status::Fixpoint })
    }
}
