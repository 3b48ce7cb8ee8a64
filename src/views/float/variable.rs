//! The identity view of a float variable.

use std::ops::Neg;

use super::code::{decode, encode, real_bounds};
use super::{EnclosureOps, Ends, FloatView, Interval, IntervalOps};
use crate::engine::{Atom, Domains, Event, IntVar, Learning, Notice, State, Store, Subscriber};
use crate::ranges::Range;
use crate::views::View;

/// Minus is a flipped bit, as it is for the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FloatVar(pub IntVar);

impl FloatVar {
    /// `bounds` is not empty.
    pub fn new<L: Learning>(store: &mut Store<L>, bounds: Interval) -> Self {
        Self(store.new_continuous(Range::new(encode(bounds.inf()), encode(bounds.sup()))))
    }

    /// The float of its domain that is nearest to `value`.
    pub fn nearest(self, domains: &Domains, value: f64) -> f64 {
        decode(encode(value).clamp(domains.lower(self.0), domains.upper(self.0)))
    }
}

impl Neg for FloatVar {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl FloatView for FloatVar {
    fn bounds(self, state: &impl State) -> Interval {
        real_bounds(self.0, state)
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        [self.0, -self.0].map(|var| Atom::AtLeast(var, state.lower(var)))
    }

    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2] {
        // An open end rules out an even code. An odd one stands for reals on both sides of it.
        let least = |end: f64| encode(end) | i64::from(ends == Ends::Open);
        match allowed.is_empty() {
            true => [Atom::FALSE; 2],
            false => {
                [self.0.at_least(least(allowed.inf())), self.0.at_most(-least(-allowed.sup()))]
            }
        }
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        subscriber.on_integer(self.0, event, Notice::Wake);
    }
}
