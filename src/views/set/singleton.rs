//! An integer as the set of it alone.

use either::Either;

use super::{Complement, SetView, Side};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, Learning, Notice, Shared, Store, Subscriber,
};
use crate::ranges::{Cache, Range, Ranges, complement};
use crate::views::IntView;

/// A longer run of values is not removed one at a time.
const LONGEST_RUN: u64 = 4096;

/// `{x}`
#[derive(Clone, Copy, Debug)]
pub struct Singleton<V>(pub V);

impl<V: IntView> SetView for Singleton<V> {
    type Complement = Complement<Self>;

    fn complement(self) -> Complement<Self> {
        Complement(self)
    }

    #[inline]
    fn has(&self, value: i64) -> Atom {
        self.0.equal_to(value)
    }

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        match side {
            Side::Members => Either::Left(self.0.fixed(domains).map(Range::single).into_iter()),
            Side::NonMembers => Either::Right(complement(self.0.ranges(domains))),
        }
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.distrust_fixpoints();
        let event = if event == Event::Min { Event::Fixed } else { Event::Domain };
        self.0.subscribe(event, notice, subscriber);
    }

    /// A long run leaves the domain only if it lies at a bound and needs no reason.
    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        let (x, is_out) = (self.0, side.is_complement());
        for run in new.ranges() {
            if !is_out || run.size() <= LONGEST_RUN {
                for value in run.values() {
                    store.enforce(x.equal_to(value).negated_if(is_out), reason.of(value))?;
                }
            } else if !L::ON || store.is_at_root() {
                if run.min <= x.min(store) {
                    x.set_min(store, run.max + 1, Shared::FACT)?;
                } else if run.max >= x.max(store) {
                    x.set_max(store, run.min - 1, Shared::FACT)?;
                }
            }
        }
        Ok(())
    }
}
