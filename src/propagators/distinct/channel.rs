//! `from[i] = j → to[j] = i`, by value. Both count from 0, and are already within the arrays.
//!
//! Together with the same for the arrays swapped, this is `inverse`.

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::views::IntView;

pub struct Channel<V> {
    pub from: Box<[V]>,
    pub to: Box<[V]>,
}

impl<V: IntView> Propagator for Channel<V> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (index, view) in (0..).zip(&self.from) {
            view.subscribe(Event::Fixed, Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        while let Some(index) = store.next_report() {
            if let Some(value) = self.from[index].fixed(store) {
                let has_value = self.from[index].equal_to(value);
                store.enforce(self.to[value as usize].equal_to(index as i64), || [has_value])?;
            }
        }
        Ok(Status::Fixpoint)
    }
}
