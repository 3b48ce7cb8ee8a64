//! The minus view, which turns a rule about minima into its mirror image.

use super::form::AffineForm;
use super::{IntView, Number, View};
use crate::engine::{Atom, Domains, Event, Notice, State, Subscriber};
use crate::ranges::{self, Reversible};

/// `-x`
#[derive(Clone, Copy, Debug)]
pub struct Minus<V>(pub V);

impl<V: View> View for Minus<V> {
    type Value = V::Value;

    #[inline]
    fn min(self, state: &impl State) -> V::Value {
        -self.0.max(state)
    }

    #[inline]
    fn max(self, state: &impl State) -> V::Value {
        -self.0.min(state)
    }

    #[inline]
    fn at_least(self, bound: V::Value) -> Atom {
        self.0.at_most(bound.negated())
    }

    #[inline]
    fn at_most(self, bound: V::Value) -> Atom {
        self.0.at_least(bound.negated())
    }

    #[inline]
    fn equal_to(self, value: V::Value) -> Atom {
        self.0.equal_to(value.negated())
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> V::Value {
        -self.0.max_needed(needed)
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> V::Value {
        -self.0.min_needed(needed)
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        self.0.subscribe(event.mirrored(), notice, subscriber);
    }

    fn form(self) -> Option<AffineForm> {
        self.0.form().map(|form| AffineForm { var: -form.var, offset: -form.offset, ..form })
    }
}

impl<V: IntView> IntView for Minus<V> {
    #[inline]
    fn size(self, domains: &Domains) -> u64 {
        self.0.size(domains)
    }

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        ranges::minus(self.0.ranges(domains))
    }
}
