//! `y = f(x)` over the reals, on bounds.
//!
//! Swapping the two gives the inverse functions. A scale view gives the other bases of the
//! logarithm, and an offset view gives the cosine.

use super::function::Function;
use crate::engine::{Conflict, Cost, Event, Learning, Propagator, Status, Store, Subscriber};
use crate::views::float::FloatView;

pub struct Curve<V> {
    pub function: Function,
    pub x: V,
    pub y: V,
}

impl<V: FloatView> Propagator for Curve<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        [self.x, self.y].iter().for_each(|view| view.subscribe(Event::Bounds, subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { function, x, y } = *self;
        let grounds = x.grounds(store);
        y.narrow(store, function.image(x.bounds(store)), || grounds)?;
        let grounds = [x, y].map(|view| view.grounds(store));
        let allowed = function.preimage(y.bounds(store), x.bounds(store));
        x.narrow(store, allowed, || grounds.into_iter().flatten())?;
        Ok(Status::Active)
    }
}
