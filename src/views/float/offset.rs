//! `x + c`

use super::{Constant, Ends, FloatView, Interval};
use crate::engine::{Atom, Event, State, Subscriber};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offset<V> {
    pub view: V,
    pub offset: Constant,
}

impl<V: FloatView> FloatView for Offset<V> {
    fn bounds(self, state: &impl State) -> Interval {
        self.view.bounds(state) + *self.offset
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        self.view.grounds(state)
    }

    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2] {
        self.view.within(allowed - *self.offset, ends)
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        self.view.subscribe(event, subscriber);
    }
}
