//! Views of real numbers.
//!
//! All arithmetic is on intervals and rounds outwards, so a view never reads or writes a bound that
//! some real solution breaks. The constants in a view are intervals too.

mod any;
mod form;
mod integer;
mod offset;
mod scale;
mod variable;

pub use any::{AnyFloat, Root};
pub use form::Form;
pub use integer::{IntAsFloat, enclose};
pub use maryada::{EnclosureOps, Interval, IntervalOps};
pub use offset::Offset;
pub use scale::Scale;
pub use variable::{FloatVar, decode, encode};

use crate::engine::{Atom, Conflict, Domains, Event, Learning, Reason, State, Store, Subscriber};

/// MiniZinc writes 16 digits, of values that it has computed with rounding.
const WRITING_ERROR: f64 = 8.0 * f64::EPSILON;

pub trait FloatView: Copy + Send + 'static {
    fn bounds(self, state: &impl State) -> Interval;

    /// The atoms that its lower and its upper bound rest on.
    fn grounds(self, state: &impl State) -> [Atom; 2];

    /// Atoms that hold wherever its value is `allowed`.
    fn confinement(self, allowed: Interval) -> [Atom; 2];

    fn subscribe(self, event: Event, subscriber: &mut Subscriber);

    fn narrow<L: Learning>(
        self,
        store: &mut Store<L>,
        allowed: Interval,
        reason: impl Reason + Copy,
    ) -> Result<(), Conflict> {
        narrowings(self, store, allowed)
            .into_iter()
            .flatten()
            .try_for_each(|atom| store.enforce(atom, reason))
    }
}

/// Those atoms of a view's confinement that are worth enforcing.
pub fn narrowings(view: impl FloatView, domains: &Domains, allowed: Interval) -> [Option<Atom>; 2] {
    view.confinement(allowed)
        .map(|atom| (!domains.holds(atom) && variable::is_progress(atom, domains)).then_some(atom))
}

/// The reals that a constant of the model may stand for. Whole numbers and short binary fractions
/// are exact.
pub fn written(value: f64) -> Interval {
    let is_short = |scale: f64| (value * scale).fract() == 0.0 && (value * scale).abs() < 9e15;
    match is_short(1.0) || is_short(1024.0) {
        true => value.into(),
        false => {
            Interval::from(value.clamp(f64::MIN, f64::MAX))
                * Interval::new(1.0 - WRITING_ERROR, 1.0 + WRITING_ERROR)
        }
    }
}

pub fn at_least(bound: f64) -> Interval {
    Interval::new(bound, f64::INFINITY)
}

pub fn at_most(bound: f64) -> Interval {
    Interval::new(f64::NEG_INFINITY, bound)
}
