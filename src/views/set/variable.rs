//! The identity views of set intervals. Their complement is a flipped bit.

use std::ops::Not;

use super::view::add_ranges;
use super::{Counted, Elements, SetView, Side};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, IntVar, Learning, Notice, SetVar, Store,
    Subscriber,
};
use crate::ranges::{Cache, Range, Ranges, Word};

/// A signed set variable, with the integer variable that bounds its cardinality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetVariable {
    pub var: SetVar,
    pub size: IntVar,
}

impl SetVariable {
    #[inline(always)]
    pub(super) fn side(self, side: Side) -> SetVar {
        self.var.negated_if(side.is_complement())
    }
}

impl Not for SetVariable {
    type Output = Self;

    fn not(self) -> Self {
        Self { var: !self.var, size: -self.size }
    }
}

/// Declares the view of one kind of set variable, given how it is read and written.
macro_rules! variable_view {
    ($(#[$attribute:meta])* pub struct $name:ident; $($item:item)*) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name(pub SetVariable);

        impl SetView for $name {
            type Complement = Self;

            fn complement(self) -> Self {
                Self(!self.0)
            }

            #[inline(always)]
            fn has(&self, value: i64) -> Atom {
                Atom::In(self.0.var, value)
            }

            $($item)*
        }

        impl Counted for $name {
            #[inline(always)]
            fn size(&self) -> IntVar {
                self.0.size
            }

            fn universe<'a>(&self, domains: &'a Domains) -> &'a [Range] {
                domains.sets.universe(self.0.var.id())
            }
        }
    };
}
pub(super) use variable_view;

variable_view! {
    /// A variable of the kind [`SetKind::Word`](crate::engine::SetKind::Word).
    pub struct WordSet;

    const IS_WORD: bool = true;

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        self.word(side, domains).ranges(domains.sets.base())
    }

    #[inline(always)]
    fn word(&self, side: Side, domains: &Domains) -> Word {
        domains.sets.word(self.0.side(side))
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.on_set(self.0.var, event, notice);
    }

    #[inline(always)]
    fn add<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        values: impl Elements,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        match is_word(values) {
            true => store.include_word(self.0.side(side), values.word(store), reason),
            false => add_ranges(self, side, store, values, reason),
        }
    }
}

#[inline(always)]
fn is_word<E: Elements>(_: E) -> bool {
    E::IS_WORD
}

variable_view! {
    /// A variable of the kind [`SetKind::Runs`](crate::engine::SetKind::Runs).
    pub struct RunSet;

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        domains.sets.runs(self.0.side(side))
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.on_set(self.0.var, event, notice);
    }

    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        store.include_runs(self.0.side(side), new, reason)
    }
}
