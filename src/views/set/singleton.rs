//! An integer `x` as the set `{x}`.

use either::Either;

use super::{Complement, SetView, Side};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, Learning, Notice, Store, StoredReason,
    Subscriber,
};
use crate::ranges::{Cache, Range, Ranges, complement};
use crate::views::IntView;

/// The longest run of values that is removed one value at a time, wherever it lies in the domain.
const LONGEST_RUN: u64 = 4096;
/// The longest run at the lower bound that is removed one value at a time while reasons are needed.
const LONGEST_EXPLAINED_RUN: u64 = 1 << 22;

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
        // A bound that moves may reach a run that was too long to remove.
        let event = if event == Event::Min { Event::Bounds } else { Event::Domain };
        self.0.subscribe(event, notice, subscriber);
    }

    /// A run longer than [`LONGEST_RUN`] is removed from the domain only once it lies at a bound.
    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        let (x, is_out) = (self.0, side.is_complement());
        let settle = |store: &mut Store<L>, value| {
            store.enforce(x.equal_to(value).negated_if(is_out), reason.of(value))
        };
        for run in new.ranges() {
            let (is_lowest, is_highest) = (run.min <= x.min(store), run.max >= x.max(store));
            let needs_reasons = L::ON && !store.is_at_root();
            if !is_out || run.size() <= LONGEST_RUN {
                run.values().try_for_each(|value| settle(store, value))?;
            } else if is_lowest && !needs_reasons {
                x.set_min(store, run.max + 1, StoredReason::FACT)?;
            } else if is_highest && !needs_reasons {
                x.set_max(store, run.min - 1, StoredReason::FACT)?;
            } else if is_lowest && run.size() <= LONGEST_EXPLAINED_RUN {
                run.values().try_for_each(|value| settle(store, value))?;
            }
        }
        Ok(())
    }
}
