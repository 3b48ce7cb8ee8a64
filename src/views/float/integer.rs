//! An integer as a float, so that `int2float` needs no propagator.

use super::{EnclosureOps, Ends, FloatView, Interval, IntervalOps};
use crate::engine::{Atom, Event, LIMIT, Notice, State, Subscriber};
use crate::views::IntView;

/// Below this, each integer is a float.
const WHOLE: f64 = 9e15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IntAsFloat<V>(pub V);

/// An interval that contains `value`. Beyond 53 bits, an integer may lie between two floats.
#[inline]
pub fn enclose(value: impl Into<i128>) -> Interval {
    let value = value.into();
    if let Ok(small) = i32::try_from(value) {
        return f64::from(small).into();
    }
    let nearest = value as f64;
    if nearest as i128 == value {
        nearest.into()
    } else {
        Interval::new(nearest.next_down(), nearest.next_up())
    }
}

impl<V: IntView> FloatView for IntAsFloat<V> {
    fn bounds(self, state: &impl State) -> Interval {
        let infimum = |min: i64| if min == -LIMIT { f64::NEG_INFINITY } else { enclose(min).inf() };
        Interval::new(infimum(self.0.min(state)), -infimum(-self.0.max(state)))
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        [self.0.at_least(self.0.min(state)), self.0.at_most(self.0.max(state))]
    }

    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2] {
        let least = |end: f64| match ends {
            Ends::Open => end.ceil().max(end.floor() + f64::from(end.abs() < WHOLE)),
            Ends::Closed => end.ceil(),
        };
        match allowed.is_empty() {
            true => [Atom::FALSE; 2],
            false => [
                self.0.at_least(least(allowed.inf()) as i64),
                self.0.at_most(-least(-allowed.sup()) as i64),
            ],
        }
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        self.0.subscribe(event, Notice::Wake, subscriber);
    }
}
