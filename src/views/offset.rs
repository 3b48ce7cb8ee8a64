//! The offset view.

use super::form::AffineForm;
use super::{IntView, View};
use crate::engine::{Atom, Domains, Event, Notice, State, Subscriber};
use crate::ranges::{self, Reversible};

/// `x + offset`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Offset<V> {
    pub view: V,
    pub offset: i64,
}

impl<V: IntView> View for Offset<V> {
    type Value = i64;

    #[inline]
    fn min(self, state: &impl State) -> i64 {
        self.view.min(state) + self.offset
    }

    #[inline]
    fn max(self, state: &impl State) -> i64 {
        self.view.max(state) + self.offset
    }

    #[inline]
    fn at_least(self, bound: i64) -> Atom {
        self.view.at_least(bound.saturating_sub(self.offset))
    }

    #[inline]
    fn at_most(self, bound: i64) -> Atom {
        self.view.at_most(bound.saturating_sub(self.offset))
    }

    #[inline]
    fn equal_to(self, value: i64) -> Atom {
        self.view.equal_to(value.saturating_sub(self.offset))
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> i64 {
        self.view.min_needed(needed) + self.offset
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> i64 {
        self.view.max_needed(needed) + self.offset
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        self.view.subscribe(event, notice, subscriber);
    }

    fn form(self) -> Option<AffineForm> {
        self.view
            .form()
            .map(|form| AffineForm { offset: form.offset + i128::from(self.offset), ..form })
    }
}

impl<V: IntView> IntView for Offset<V> {
    #[inline]
    fn size(self, domains: &Domains) -> u64 {
        self.view.size(domains)
    }

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        ranges::offset(self.view.ranges(domains), self.offset)
    }

    #[inline(always)]
    fn word(self, domains: &Domains, from: i64) -> u64 {
        match from.checked_sub(self.offset) {
            Some(from) => self.view.word(domains, from),
            None => ranges::window(self.ranges(domains), from),
        }
    }
}
