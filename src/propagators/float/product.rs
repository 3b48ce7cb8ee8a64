//! `x · y = z` over the reals, on bounds. Division is the same relation.

use crate::engine::{Conflict, Cost, Event, Learning, Propagator, Status, Store, Subscriber};
use crate::views::float::{EnclosureOps, FloatView, Interval, at_least, at_most};

pub struct Product<V> {
    pub x: V,
    pub y: V,
    pub z: V,
}

/// Encloses the values of `x` whose product with some value of `y` lies in `z`. The two signs of `y`
/// are taken separately, since their quotients may have a gap between them.
fn factors(x: Interval, y: Interval, z: Interval) -> Interval {
    if y.contains(0.0) && z.contains(0.0) {
        return x;
    }
    let [below, above] =
        [at_most(0.0), at_least(0.0)].map(|sign| (z / y.intersection(sign)).intersection(x));
    below.convex_hull(above)
}

impl<V: FloatView> Propagator for Product<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        [self.x, self.y, self.z].iter().for_each(|view| view.subscribe(Event::Bounds, subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { x, y, z } = *self;
        let grounds = [x, y].map(|view| view.grounds(store));
        z.narrow(store, x.bounds(store) * y.bounds(store), || grounds.into_iter().flatten())?;
        for (x, y) in [(x, y), (y, x)] {
            let grounds = [x, y, z].map(|view| view.grounds(store));
            let allowed = factors(x.bounds(store), y.bounds(store), z.bounds(store));
            x.narrow(store, allowed, || grounds.into_iter().flatten())?;
        }
        Ok(Status::Active)
    }
}
