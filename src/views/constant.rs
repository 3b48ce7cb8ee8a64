//! A constant as a fixed variable.

use super::form::AffineForm;
use super::{IntView, View};
use crate::engine::{Atom, Domains, Event, Notice, State, Subscriber};
use crate::ranges::{Range, Reversible};

/// Writing anything but its value fails.
#[derive(Clone, Copy, Debug)]
pub struct Constant(pub i64);

impl View for Constant {
    type Value = i64;

    #[inline]
    fn min(self, _: &impl State) -> i64 {
        self.0
    }

    #[inline]
    fn max(self, _: &impl State) -> i64 {
        self.0
    }

    #[inline]
    fn at_least(self, bound: i64) -> Atom {
        (self.0 >= bound).into()
    }

    #[inline]
    fn at_most(self, bound: i64) -> Atom {
        (self.0 <= bound).into()
    }

    #[inline]
    fn equal_to(self, value: i64) -> Atom {
        (self.0 == value).into()
    }

    #[inline]
    fn min_needed(self, _: Atom) -> i64 {
        self.0 + 1
    }

    #[inline]
    fn max_needed(self, _: Atom) -> i64 {
        self.0 - 1
    }

    fn subscribe(self, _: Event, _: Notice, _: &mut Subscriber) {}

    fn form(self) -> Option<AffineForm> {
        None
    }
}

impl IntView for Constant {
    #[inline]
    fn size(self, _: &Domains) -> u64 {
        1
    }

    #[inline]
    fn ranges(self, _: &Domains) -> impl Reversible {
        std::iter::once(Range::single(self.0))
    }
}
