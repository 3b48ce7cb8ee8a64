//! A complete domain holds only sets whose cardinality lies within the bounds of its size.

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::views::View;
use crate::views::set::{DiagramSet, SetVariable};

/// Over a plain variable, and not its complement.
pub struct CompleteSize(pub DiagramSet);

impl Propagator for CompleteSize {
    fn cost(&self) -> Cost {
        Cost::Quadratic
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.0.0.size.subscribe(Event::Bounds, Notice::Wake, subscriber);
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let DiagramSet(SetVariable { var, size }) = self.0;
        store.keep_sizes(var.id(), store.bounds(size))?;
        Ok(Status::Fixpoint)
    }
}
