//! `all_different` by value: a fixed view's value leaves the others, unless it is exempt.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, Status, Store,
    Subscriber, Tag, Trailed,
};
use crate::ranges::{Range, contains};
use crate::views::IntView;

pub struct DistinctValues<V> {
    views: Box<[V]>,
    /// Indices of views. The first `open` are those whose value has not been taken from the others.
    order: Box<[u32]>,
    open: Trailed,
    /// The values that may repeat, in order.
    exempt: Box<[Range]>,
}

impl<V> DistinctValues<V> {
    pub fn new<L: Learning>(views: Box<[V]>, exempt: &[Range], store: &mut Store<L>) -> Self {
        Self {
            order: (0..views.len() as u32).collect(),
            open: store.new_counter(views.len()),
            exempt: exempt.into(),
            views,
        }
    }
}

impl<V: IntView> Propagator for DistinctValues<V> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (index, view) in (0..).zip(&self.views) {
            view.subscribe(Event::Fixed, Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let mut open = store.counter(self.open);
        while let Some(index) = store.next_report() {
            let Some(value) = self.views[index].fixed(store) else { continue };
            let Some(place) = self.order[..open].iter().position(|&other| other as usize == index)
            else {
                continue;
            };
            open -= 1;
            self.order.swap(place, open);
            if contains(&self.exempt, value) {
                continue;
            }
            for &other in &self.order[..open] {
                self.views[other as usize].remove(store, value, Rule::default().at(index))?;
            }
        }
        store.set_counter(self.open, open);
        Ok(if open <= 1 { Status::Subsumed } else { Status::Fixpoint })
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Explanation) {
        let view = self.views[tag.index()];
        why.push(view.equal_to(view.min(&why.past)));
    }
}
