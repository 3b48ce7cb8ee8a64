//! `a·x`. With a negative factor it is a minus view as well.

use super::directed::product_down;
use super::{Constant, Ends, FloatView, Interval, IntervalOps};
use crate::engine::{Atom, Event, State, Subscriber};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale<V> {
    pub view: V,
    /// Its enclosure does not contain 0.
    pub factor: Constant,
}

impl<V> Scale<V> {
    pub fn is_minus(&self) -> bool {
        self.factor.inf() < 0.0
    }
}

impl<V: FloatView> FloatView for Scale<V> {
    fn bounds(self, state: &impl State) -> Interval {
        let ((min, max), (least, greatest)) =
            (self.view.bounds(state).bounds(), self.factor.bounds());
        let (min, max) = if self.is_minus() { (max, min) } else { (min, max) };
        let infimum = |end: f64| product_down(if end < 0.0 { greatest } else { least }, end);
        Interval::new(infimum(min), -infimum(-max))
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        let [min, max] = self.view.grounds(state);
        if self.is_minus() { [max, min] } else { [min, max] }
    }

    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2] {
        self.view.within(allowed / *self.factor, ends)
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        self.view.subscribe(if self.is_minus() { event.mirrored() } else { event }, subscriber);
    }
}
