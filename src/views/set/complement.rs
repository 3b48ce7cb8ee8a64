//! The complement view, for the views that have no sign of their own.

use super::{SetView, Side};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, Learning, Notice, Store, Subscriber,
};
use crate::ranges::{Cache, Ranges};

/// All the integers that are not in `S`. The type of its own complement is `S` again.
#[derive(Clone, Copy, Debug)]
pub struct Complement<S>(pub(super) S);

impl<S: SetView<Complement = Self>> SetView for Complement<S> {
    type Complement = S;

    fn complement(self) -> S {
        self.0
    }

    #[inline]
    fn has(&self, value: i64) -> Atom {
        !self.0.has(value)
    }

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        self.0.ranges(!side, domains)
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        self.0.subscribe(event.mirrored(), notice, subscriber);
    }

    #[inline]
    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        self.0.add_new(!side, store, new, reason)
    }
}
