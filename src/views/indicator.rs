//! Any atom as an integer, without making a literal for it.

use super::form::AffineForm;
use super::{IntView, View};
use crate::engine::{Atom, Domains, Event, Notice, State, Subscriber};
use crate::ranges::{Range, Reversible};

/// 1 if the atom holds, and 0 if its negation does. It cannot be subscribed to, so it serves only in
/// propagators that run once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Indicator(pub Atom);

impl View for Indicator {
    type Value = i64;

    #[inline]
    fn min(self, state: &impl State) -> i64 {
        state.holds(self.0).into()
    }

    #[inline]
    fn max(self, state: &impl State) -> i64 {
        (!state.holds(!self.0)).into()
    }

    #[inline]
    fn at_least(self, bound: i64) -> Atom {
        if bound == 1 { self.0 } else { (bound < 1).into() }
    }

    #[inline]
    fn at_most(self, bound: i64) -> Atom {
        Self(!self.0).at_least(1_i64.saturating_sub(bound))
    }

    fn equal_to(self, value: i64) -> Atom {
        if matches!(value, 0 | 1) { self.0.negated_if(value == 0) } else { Atom::FALSE }
    }

    fn min_needed(self, needed: Atom) -> i64 {
        1 + i64::from(needed == Atom::FALSE && self.0 != Atom::FALSE)
    }

    fn max_needed(self, needed: Atom) -> i64 {
        1 - Self(!self.0).min_needed(needed)
    }

    fn subscribe(self, _: Event, _: Notice, _: &mut Subscriber) {
        unreachable!("an indicator serves only in propagators that run once");
    }

    fn form(self) -> Option<AffineForm> {
        None
    }
}

impl IntView for Indicator {
    fn size(self, domains: &Domains) -> u64 {
        Range::new(self.min(domains), self.max(domains)).size()
    }

    fn ranges(self, domains: &Domains) -> impl Reversible {
        std::iter::once(Range::new(self.min(domains), self.max(domains)))
    }
}
