//! The identity view: a signed integer variable.

use ethnum::I256;

use super::form::AffineForm;
use super::{IntView, View};
use crate::engine::{Atom, Domains, Event, IntVar, Notice, State, Subscriber};
use crate::ranges::Reversible;

impl View for IntVar {
    type Value = i64;

    #[inline]
    fn min(self, state: &impl State) -> i64 {
        state.lower(self)
    }

    #[inline]
    fn max(self, state: &impl State) -> i64 {
        state.upper(self)
    }

    #[inline]
    fn at_least(self, bound: i64) -> Atom {
        Atom::AtLeast(self, bound)
    }

    #[inline]
    fn at_most(self, bound: i64) -> Atom {
        Atom::AtLeast(-self, bound.saturating_neg())
    }

    #[inline]
    fn equal_to(self, value: i64) -> Atom {
        Atom::Equal(self, value)
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> i64 {
        bound_of(needed, self)
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> i64 {
        -bound_of(needed, -self)
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.on_integer(self, event, notice);
    }

    fn form(self) -> Option<AffineForm> {
        Some(AffineForm { scale: I256::ONE, var: self, offset: I256::ZERO })
    }
}

impl IntView for IntVar {
    #[inline]
    fn size(self, domains: &Domains) -> u64 {
        domains.size(self.id())
    }

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        domains.ranges(self)
    }

    #[inline(always)]
    fn word(self, domains: &Domains, from: i64) -> u64 {
        domains.word(self, from)
    }
}

#[inline]
fn bound_of(needed: Atom, var: IntVar) -> i64 {
    debug_assert!(
        matches!(needed, Atom::AtLeast(raised, _) if raised == var),
        "{needed:?} on {var:?}"
    );
    if let Atom::AtLeast(_, bound) = needed { bound } else { i64::MAX }
}
