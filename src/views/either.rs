//! One of two kinds of view, for the arrays that mix them.

use super::form::AffineForm;
use super::{IntView, View};
use crate::engine::{Atom, Domains, Event, Notice, State, Subscriber};
use crate::ranges::Reversible;

/// Each operation branches on the kind. Arrays keep each kind together, so that the branch is
/// predictable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Either<A, B> {
    Left(A),
    Right(B),
}

impl<A: IntView, B: IntView> View for Either<A, B> {
    type Value = i64;

    #[inline]
    fn min(self, state: &impl State) -> i64 {
        match self {
            Self::Left(view) => view.min(state),
            Self::Right(view) => view.min(state),
        }
    }

    #[inline]
    fn max(self, state: &impl State) -> i64 {
        match self {
            Self::Left(view) => view.max(state),
            Self::Right(view) => view.max(state),
        }
    }

    #[inline]
    fn at_least(self, bound: i64) -> Atom {
        match self {
            Self::Left(view) => view.at_least(bound),
            Self::Right(view) => view.at_least(bound),
        }
    }

    #[inline]
    fn at_most(self, bound: i64) -> Atom {
        match self {
            Self::Left(view) => view.at_most(bound),
            Self::Right(view) => view.at_most(bound),
        }
    }

    #[inline]
    fn equal_to(self, value: i64) -> Atom {
        match self {
            Self::Left(view) => view.equal_to(value),
            Self::Right(view) => view.equal_to(value),
        }
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> i64 {
        match self {
            Self::Left(view) => view.min_needed(needed),
            Self::Right(view) => view.min_needed(needed),
        }
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> i64 {
        match self {
            Self::Left(view) => view.max_needed(needed),
            Self::Right(view) => view.max_needed(needed),
        }
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        match self {
            Self::Left(view) => view.subscribe(event, notice, subscriber),
            Self::Right(view) => view.subscribe(event, notice, subscriber),
        }
    }

    fn form(self) -> Option<AffineForm> {
        match self {
            Self::Left(view) => view.form(),
            Self::Right(view) => view.form(),
        }
    }
}

impl<A: IntView, B: IntView> IntView for Either<A, B> {
    #[inline]
    fn size(self, domains: &Domains) -> u64 {
        match self {
            Self::Left(view) => view.size(domains),
            Self::Right(view) => view.size(domains),
        }
    }

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        let (left, right) = match self {
            Self::Left(view) => (Some(view.ranges(domains)), None),
            Self::Right(view) => (None, Some(view.ranges(domains))),
        };
        left.into_iter().flatten().chain(right.into_iter().flatten())
    }
}
