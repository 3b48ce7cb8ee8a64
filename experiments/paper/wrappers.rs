//! Views that change nothing but the way in which they are called.

use std::hint::black_box;

use either::Either;

use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, IntVar, Learning, Notice, State, Store,
    Subscriber,
};
use crate::ranges::{Cache, Range, Ranges, Reversible, Word};
use crate::views::AffineForm;
use crate::views::set::{Counted, Elements, SetView, Side};
use crate::views::{IntView, View};

/// How a [`Wrapped`] view calls the view inside it.
pub trait Manner: Copy + Send + 'static {
    /// Whether each operation, and each step of an iterator, is an indirect call.
    const IS_VIRTUAL: bool = false;
    /// Whether each iterator is first run into a temporary.
    const IS_CACHED: bool = false;
}

#[derive(Clone, Copy)]
pub enum Static {}

#[derive(Clone, Copy)]
pub enum Virtual {}

#[derive(Clone, Copy)]
pub enum Cached {}

impl Manner for Static {}

impl Manner for Virtual {
    const IS_VIRTUAL: bool = true;
}

impl Manner for Cached {
    const IS_CACHED: bool = true;
}

#[derive(Clone, Copy)]
pub struct Wrapped<V, M>(V, std::marker::PhantomData<M>);

impl<V, M: Manner> Wrapped<V, M> {
    pub fn new(view: V) -> Self {
        Self(view, std::marker::PhantomData)
    }
}

#[inline(always)]
fn call<M: Manner, T, F: FnOnce() -> T>(operation: F) -> T {
    let run: fn(F) -> T = |operation| operation();
    if M::IS_VIRTUAL { black_box(run)(operation) } else { operation() }
}

struct Stepped<I, M>(Wrapped<I, M>);

impl<I: Ranges, M: Manner> Iterator for Stepped<I, M> {
    type Item = Range;

    #[inline(always)]
    fn next(&mut self) -> Option<Range> {
        call::<M, _, _>(|| self.0.0.next())
    }
}

impl<I: Reversible, M: Manner> DoubleEndedIterator for Stepped<I, M> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<Range> {
        call::<M, _, _>(|| self.0.0.next_back())
    }
}

#[inline(always)]
fn iterate<M: Manner, I: Ranges>(ranges: I) -> Either<std::vec::IntoIter<Range>, Stepped<I, M>> {
    match M::IS_CACHED {
        true => Either::Left(ranges.collect::<Vec<_>>().into_iter()),
        false => Either::Right(Stepped(Wrapped::new(ranges))),
    }
}

/// Declares methods that call the wrapped view's.
macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            call::<M, _, _>(|| self.0.$name($($argument),*))
        }
    )*};
}

impl<V: IntView, M: Manner> View for Wrapped<V, M> {
    type Value = i64;

    forward! {
        fn min(state: &impl State) -> i64;
        fn max(state: &impl State) -> i64;
        fn at_least(bound: i64) -> Atom;
        fn at_most(bound: i64) -> Atom;
        fn equal_to(value: i64) -> Atom;
        fn min_needed(needed: Atom) -> i64;
        fn max_needed(needed: Atom) -> i64;
        fn subscribe(event: Event, notice: Notice, subscriber: &mut Subscriber) -> ();
        fn form() -> Option<AffineForm>;
    }
}

impl<V: IntView, M: Manner> IntView for Wrapped<V, M> {
    forward! {
        fn size(domains: &Domains) -> u64;
    }

    #[inline(always)]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        iterate::<M, _>(self.0.ranges(domains))
    }
}

impl<S: Counted, M: Manner> SetView for Wrapped<S, M> {
    type Complement = Self;

    const IS_WORD: bool = S::IS_WORD;

    fn complement(self) -> Self {
        Self::new(self.0.complement())
    }

    fn has(&self, value: i64) -> Atom {
        self.0.has(value)
    }

    #[inline(always)]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        iterate::<M, _>(self.0.ranges(side, domains))
    }

    #[inline(always)]
    fn word(&self, side: Side, domains: &Domains) -> Word {
        call::<M, _, _>(|| self.0.word(side, domains))
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        self.0.subscribe(event, notice, subscriber);
    }

    #[inline(always)]
    fn add<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        values: impl Elements,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        call::<M, _, _>(|| self.0.add(side, store, Wrapped::<_, M>::new(values), reason))
    }
}

impl<E: Elements, M: Manner> Elements for Wrapped<E, M> {
    const IS_WORD: bool = E::IS_WORD;

    #[inline(always)]
    fn ranges(self, domains: &Domains) -> impl Ranges {
        iterate::<M, _>(self.0.ranges(domains))
    }

    #[inline(always)]
    fn word(self, domains: &Domains) -> Word {
        self.0.word(domains)
    }
}

impl<S: Counted, M: Manner> Counted for Wrapped<S, M> {
    #[inline(always)]
    fn size(&self) -> IntVar {
        call::<M, _, _>(|| self.0.size())
    }

    fn universe<'a>(&self, domains: &'a Domains) -> &'a [Range] {
        self.0.universe(domains)
    }
}
