//! The trait that views of floats implement.

use super::Interval;
use super::code::is_progress;
use crate::engine::{Atom, Conflict, Domains, Event, Learning, Reason, State, Store, Subscriber};

/// Whether an interval includes its ends, as for `≤`, or excludes them, as for `<`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    Closed,
    Open,
}

pub trait FloatView: Copy + Send + 'static {
    fn bounds(self, state: &impl State) -> Interval;

    /// The atoms that imply its current lower and upper bound, for use in reasons.
    fn grounds(self, state: &impl State) -> [Atom; 2];

    /// Atoms that hold wherever its value is `allowed`.
    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2];

    fn confinement(self, allowed: Interval) -> [Atom; 2] {
        self.within(allowed, Ends::Closed)
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber);

    fn narrow<L: Learning>(
        self,
        store: &mut Store<L>,
        allowed: Interval,
        reason: impl Reason + Copy,
    ) -> Result<(), Conflict> {
        narrowings(self.confinement(allowed), store)
            .into_iter()
            .flatten()
            .try_for_each(|atom| store.enforce(atom, reason))
    }
}

/// The atoms of a view's confinement that do not hold yet, and that move a bound far enough.
pub fn narrowings(confinement: [Atom; 2], domains: &Domains) -> [Option<Atom>; 2] {
    confinement.map(|atom| (!domains.holds(atom) && is_progress(atom, domains)).then_some(atom))
}
