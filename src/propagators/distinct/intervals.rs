//! The views take at most `count` values. Views whose bounds do not meet take different ones, so
//! the most such views is a lower bound (Beldiceanu, 2001).

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::views::IntView;

pub struct DisjointIntervals<V> {
    views: Box<[V]>,
    count: V,
    apart: Vec<V>,
}

impl<V> DisjointIntervals<V> {
    pub fn new(views: Box<[V]>, count: V) -> Self {
        Self { views, count, apart: Vec::new() }
    }
}

impl<V: IntView> Propagator for DisjointIntervals<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in &self.views {
            view.subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.views.sort_unstable_by_key(|view| view.max(store));
        self.apart.clear();
        for &view in &self.views {
            if self.apart.last().is_none_or(|last| last.max(store) < view.min(store)) {
                self.apart.push(view);
            }
        }
        let least = self.apart.len() as i64;
        if least > self.count.min(store) {
            let reason = store.share(|why| {
                for pair in self.apart.windows(2) {
                    let border = pair[0].max(&why.past);
                    why.extend([pair[0].at_most(border), pair[1].at_least(border + 1)]);
                }
            });
            self.count.set_min(store, least, reason)?;
        }
        Ok(Status::Active)
    }
}
