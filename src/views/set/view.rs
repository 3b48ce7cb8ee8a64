//! The traits that views of sets implement, and the handle by which a propagator reads one side.

use std::ops::Not;

use super::elements::Elements;
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, IntVar, Learning, Notice, Store, Subscriber,
};
use crate::ranges::{Cache, Range, Ranges, Word, difference};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Members,
    NonMembers,
}

impl Side {
    #[inline]
    pub(super) fn is_complement(self) -> bool {
        self == Self::NonMembers
    }
}

impl Not for Side {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        if self.is_complement() { Self::Members } else { Self::NonMembers }
    }
}

/// A set of integers as an interval. Propagators use it through [`SetView::known`].
pub trait SetView: Clone + Send + 'static {
    type Complement: SetView<Complement = Self>;

    /// Whether both sides are words. Expressions over such views are computed word-parallel.
    const IS_WORD: bool = false;

    fn complement(self) -> Self::Complement;

    /// The atom `value ∈ self`.
    fn has(&self, value: i64) -> Atom;

    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges;

    fn word(&self, _: Side, _: &Domains) -> Word {
        debug_assert!(false, "this view has no words");
        Word::EMPTY
    }

    /// [`Event::Min`] means that the set has gained members, and [`Event::Max`] non-members.
    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber);

    /// Adds `new`, which is not empty, to a side that has none of it.
    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        new.ranges().values().try_for_each(|value| {
            store.enforce(self.has(value).negated_if(side.is_complement()), reason.of(value))
        })
    }

    #[inline]
    fn add<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        values: impl Elements,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        add_ranges(self, side, store, values, reason)
    }

    #[inline(always)]
    fn known(&self) -> Known<'_, Self> {
        Known { view: self, side: Side::Members }
    }
}

/// Adds `values` to a side by range iterators. It buffers only the values that the side lacks, and
/// usually there are none.
#[inline]
pub(super) fn add_ranges<L: Learning>(
    view: &impl SetView,
    side: Side,
    store: &mut Store<L>,
    values: impl Elements,
    reason: impl ElementReason,
) -> Result<(), Conflict> {
    store.with_snapshot(
        |domains, new| new.fill(difference(values.ranges(domains), view.ranges(side, domains))),
        |store, new| if new.is_empty() { Ok(()) } else { view.add_new(side, store, new, reason) },
    )
}

/// A view with a cardinality: a finite set, or the complement of one.
pub trait Counted: SetView<Complement = Self> {
    /// Its [measure](Ranges::measure). That of a complement is a minus view.
    fn size(&self) -> IntVar;

    /// The values whose membership was undecided when the set was created.
    fn universe<'a>(&self, domains: &'a Domains) -> &'a [Range];
}

/// The known members of a view. `!known` is those of its complement.
pub struct Known<'a, S> {
    view: &'a S,
    side: Side,
}

impl<S> Clone for Known<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Known<'_, S> {}

impl<S> Not for Known<'_, S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self { side: !self.side, ..self }
    }
}

impl<S: SetView> Known<'_, S> {
    #[inline(always)]
    pub fn has(self, value: i64) -> Atom {
        self.view.has(value).negated_if(self.side.is_complement())
    }

    /// The values that are members, or may yet be.
    #[inline(always)]
    pub fn possible(self) -> impl Elements {
        (!self).others()
    }

    #[inline(always)]
    pub fn include<L: Learning>(
        self,
        store: &mut Store<L>,
        values: impl Elements,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        self.view.add(self.side, store, values, reason)
    }
}

impl<S: Counted> Known<'_, S> {
    #[inline(always)]
    pub fn size(self) -> IntVar {
        if self.side.is_complement() { -self.view.size() } else { self.view.size() }
    }

    pub fn universe(self, domains: &Domains) -> impl Ranges {
        self.view.universe(domains).iter().copied()
    }
}

impl<S: SetView> Elements for Known<'_, S> {
    const IS_WORD: bool = S::IS_WORD;

    #[inline(always)]
    fn ranges(self, domains: &Domains) -> impl Ranges {
        self.view.ranges(self.side, domains)
    }

    #[inline(always)]
    fn word(self, domains: &Domains) -> Word {
        self.view.word(self.side, domains)
    }
}
