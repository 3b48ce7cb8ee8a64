//! A Boolean as an integer.

use super::form::AffineForm;
use super::{IntView, View};
use crate::engine::{Atom, Domains, Event, Lit, Notice, State, Subscriber};
use crate::ranges::{Range, Reversible};

/// 1 if the literal is true, and 0 if it is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BoolAsInt(pub Lit);

impl View for BoolAsInt {
    type Value = i64;

    #[inline]
    fn min(self, state: &impl State) -> i64 {
        state.is_true(self.0).into()
    }

    #[inline]
    fn max(self, state: &impl State) -> i64 {
        (!state.is_false(self.0)).into()
    }

    #[inline]
    fn at_least(self, bound: i64) -> Atom {
        if bound == 1 { self.0.into() } else { (bound < 1).into() }
    }

    #[inline]
    fn at_most(self, bound: i64) -> Atom {
        if bound == 0 { (!self.0).into() } else { (bound > 0).into() }
    }

    #[inline]
    fn equal_to(self, value: i64) -> Atom {
        match value {
            0 | 1 => self.0.negated_if(value == 0).into(),
            _ => Atom::FALSE,
        }
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> i64 {
        1 + i64::from(needed == Atom::FALSE && self.0 != Lit::FALSE)
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> i64 {
        -i64::from(needed == Atom::FALSE && self.0 != Lit::TRUE)
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.on_lit(self.0, event, notice);
    }

    fn form(self) -> Option<AffineForm> {
        None
    }
}

impl IntView for BoolAsInt {
    #[inline]
    fn size(self, domains: &Domains) -> u64 {
        2 - u64::from(domains.is_assigned(self.0))
    }

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        std::iter::once(Range::new(self.min(domains), self.max(domains)))
    }
}
