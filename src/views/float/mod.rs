//! Views of real numbers.
//!
//! All arithmetic is on intervals and rounds outwards, so a view never reads or writes a bound that
//! some real solution breaks. The constants in a view are intervals too.

mod any;
mod constant;
mod directed;
mod form;
mod integer;
mod offset;
mod scale;
mod variable;

pub use any::{AnyFloat, Root};
pub use constant::{Constant, written};
pub use directed::sum_up;
pub use form::{Form, WholeForm};
pub use integer::{IntAsFloat, enclose};
pub use maryada::{EnclosureOps, Interval, IntervalOps};
pub use offset::Offset;
pub use scale::Scale;
pub use variable::{FloatVar, decode, encode, is_open};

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
    confinement
        .map(|atom| (!domains.holds(atom) && variable::is_progress(atom, domains)).then_some(atom))
}

pub fn at_least(bound: f64) -> Interval {
    Interval::new(bound, f64::INFINITY)
}

pub fn at_most(bound: f64) -> Interval {
    Interval::new(f64::NEG_INFINITY, bound)
}
