//! A 64-bit view in a wider number type, for sums that may pass 64 bits.

use std::marker::PhantomData;

use super::form::AffineForm;
use super::{IntView, Number, View};
use crate::engine::{Atom, Event, LIMIT, Notice, State, Subscriber};

/// A bound at the limit reads as [`Number::INFINITY`], so that a sum derives nothing from it.
#[derive(Clone, Copy, Debug)]
pub struct Wide<V, N> {
    view: V,
    number: PhantomData<N>,
}

impl<V: IntView, N: Number> Wide<V, N> {
    pub fn new(view: V) -> Self {
        Self { view, number: PhantomData }
    }

    #[inline]
    fn widen(self, bound: i64, state: &impl State) -> N {
        if bound.abs() == LIMIT && self.view.fixed(state).is_none() {
            N::INFINITY * bound.signum().into()
        } else {
            bound.into()
        }
    }
}

impl<V: IntView, N: Number> View for Wide<V, N> {
    type Value = N;

    #[inline]
    fn min(self, state: &impl State) -> N {
        self.widen(self.view.min(state), state)
    }

    #[inline]
    fn max(self, state: &impl State) -> N {
        self.widen(self.view.max(state), state)
    }

    #[inline]
    fn at_least(self, bound: N) -> Atom {
        self.view.at_least(bound.saturated())
    }

    #[inline]
    fn at_most(self, bound: N) -> Atom {
        self.view.at_most(bound.saturated())
    }

    #[inline]
    fn equal_to(self, value: N) -> Atom {
        self.view.equal_to(value.saturated())
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> N {
        self.view.min_needed(needed).into()
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> N {
        self.view.max_needed(needed).into()
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        // An infinite bound jumps when it moves, and also when the other bound meets it.
        let event = if matches!(event, Event::Min | Event::Max) { Event::Bounds } else { event };
        let notice = if let Notice::Spend(_) = notice { Notice::Wake } else { notice };
        self.view.subscribe(event, notice, subscriber);
    }

    fn form(self) -> Option<AffineForm> {
        self.view.form()
    }
}
