//! The traits that views of integers implement.

use super::form::{AffineForm, Summand};
use super::number::Number;
use crate::engine::{
    Atom, Conflict, Domains, Event, Learning, Notice, Reason, State, Store, Subscriber,
};
use crate::ranges::{Reversible, members, window};

/// A view that is read by its bounds and single values, which may need more than 64 bits.
pub trait View: Copy + Send + 'static {
    type Value: Number;

    fn min(self, state: &impl State) -> Self::Value;
    fn max(self, state: &impl State) -> Self::Value;

    fn at_least(self, bound: Self::Value) -> Atom;
    fn at_most(self, bound: Self::Value) -> Atom;
    fn equal_to(self, value: Self::Value) -> Atom;

    /// The least `v` for which `self ≥ v` implies `needed`. An explanation of a raised minimum uses
    /// it to translate the atom that it is asked for.
    fn min_needed(self, needed: Atom) -> Self::Value;
    /// The greatest `v` for which `self ≤ v` implies `needed`, to explain a lowered maximum.
    fn max_needed(self, needed: Atom) -> Self::Value;

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber);

    /// The view in terms of its integer variable, if it has one.
    fn form(self) -> Option<AffineForm>;

    #[inline]
    fn fixed(self, state: &impl State) -> Option<Self::Value> {
        let min = self.min(state);
        (min == self.max(state)).then_some(min)
    }

    #[inline]
    fn contains(self, state: &impl State, value: Self::Value) -> bool {
        !state.holds(!self.equal_to(value))
    }

    #[inline]
    fn set_min<L: Learning>(
        self,
        store: &mut Store<L>,
        bound: Self::Value,
        reason: impl Reason,
    ) -> Result<(), Conflict> {
        if bound <= self.min(store) { Ok(()) } else { store.enforce(self.at_least(bound), reason) }
    }

    #[inline]
    fn set_max<L: Learning>(
        self,
        store: &mut Store<L>,
        bound: Self::Value,
        reason: impl Reason,
    ) -> Result<(), Conflict> {
        if bound >= self.max(store) { Ok(()) } else { store.enforce(self.at_most(bound), reason) }
    }

    #[inline]
    fn remove<L: Learning>(
        self,
        store: &mut Store<L>,
        value: Self::Value,
        reason: impl Reason,
    ) -> Result<(), Conflict> {
        store.enforce(!self.equal_to(value), reason)
    }

    fn summand(self, state: &impl State) -> Summand {
        let min = self.min(state);
        Summand { form: self.form(), min: min.into(), at_least_min: self.at_least(min) }
    }
}

/// A view over 64-bit values, whose whole domain can be read.
pub trait IntView: View<Value = i64> {
    /// The number of values.
    fn size(self, domains: &Domains) -> u64;
    fn ranges(self, domains: &Domains) -> impl Reversible;

    /// A bit for each of the 64 values from `from` on, set if it is a member.
    #[inline]
    fn word(self, domains: &Domains, from: i64) -> u64 {
        window(self.ranges(domains), from)
    }

    /// Calls `visit` with each value in ascending order. It reads every word between the bounds, so
    /// it suits only narrow domains.
    #[inline]
    fn visit_values(self, domains: &Domains, mut visit: impl FnMut(i64)) {
        for from in (self.min(domains)..=self.max(domains)).step_by(64) {
            members(self.word(domains, from), from).for_each(&mut visit);
        }
    }
}

/// A sequence of views. An array's length is known when compiling, so its loops unroll.
pub trait Views: Send + 'static {
    type View: View;
    /// Whether it is an array, so that code for long sequences can be left out.
    const IS_SHORT: bool;

    fn views(&self) -> &[Self::View];
}

impl<V: View, const N: usize> Views for [V; N] {
    type View = V;
    const IS_SHORT: bool = true;

    #[inline]
    fn views(&self) -> &[V] {
        self
    }
}

impl<V: View> Views for Box<[V]> {
    type View = V;
    const IS_SHORT: bool = false;

    #[inline]
    fn views(&self) -> &[V] {
        self
    }
}
