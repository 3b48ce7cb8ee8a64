//! An integer as the set of all values from it on, so that a bound on the members of a set becomes a
//! subset constraint.

use super::{Complement, SetView, Side};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, Learning, Notice, Store, Subscriber,
};
use crate::ranges::{Cache, Range, Ranges};
use crate::views::IntView;

/// `{v | v ≥ x}`
#[derive(Clone, Copy, Debug)]
pub struct UpFrom<V>(pub V);

impl<V: IntView> SetView for UpFrom<V> {
    type Complement = Complement<Self>;

    fn complement(self) -> Complement<Self> {
        Complement(self)
    }

    #[inline]
    fn has(&self, value: i64) -> Atom {
        self.0.at_most(value)
    }

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        std::iter::once(match side {
            Side::Members => Range::new(self.0.max(domains), i64::MAX),
            Side::NonMembers => Range::new(i64::MIN, self.0.min(domains) - 1),
        })
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.distrust_fixpoints();
        let is_one_sided = matches!(event, Event::Min | Event::Max);
        let event = if is_one_sided { event.mirrored() } else { Event::Bounds };
        self.0.subscribe(event, notice, subscriber);
    }

    /// The least new member implies the others, and so does the greatest new non-member.
    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        let strongest = match side {
            Side::Members => new.ranges().next().map(|run| run.min),
            Side::NonMembers => new.ranges().next_back().map(|run| run.max),
        };
        strongest.map_or(Ok(()), |value| {
            store.enforce(self.has(value).negated_if(side.is_complement()), reason.of(value))
        })
    }
}
