//! `x + c`

use super::{FloatView, Interval};
use crate::engine::{Atom, Event, State, Subscriber};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offset<V> {
    pub view: V,
    pub offset: Interval,
}

impl<V: FloatView> FloatView for Offset<V> {
    fn bounds(self, state: &impl State) -> Interval {
        self.view.bounds(state) + self.offset
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        self.view.grounds(state)
    }

    fn confinement(self, allowed: Interval) -> [Atom; 2] {
        self.view.confinement(allowed - self.offset)
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        self.view.subscribe(event, subscriber);
    }
}
