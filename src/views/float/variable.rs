//! A float variable is an integer variable of the engine: the *code* of its real value.
//!
//! The bits of floats are ordered as the floats are. An even code stands for its float alone, and an
//! odd one for all reals strictly between its two neighbours, which is rounding to odd. Every real
//! thus has exactly one code, so negating an atom or learning a nogood loses none of them.

use std::ops::Neg;

use super::{EnclosureOps, Ends, FloatView, Interval, IntervalOps};
use crate::engine::{Atom, Domains, Event, IntVar, Learning, Notice, State, Store, Subscriber};
use crate::ranges::Range;
use crate::views::View;

/// A bound is moved only by more than this share of the width, or else it might creep for ever.
const LEAST_PROGRESS: f64 = 0.01;

/// Minus is a flipped bit, as it is for the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FloatVar(pub IntVar);

/// The greatest code also stands for all reals beyond it.
pub fn encode(value: f64) -> i64 {
    let magnitude = value.abs().min(f64::MAX).to_bits().cast_signed();
    if value < 0.0 { -magnitude } else { magnitude }
}

/// The float that has this code.
pub fn decode(code: i64) -> f64 {
    let magnitude = f64::from_bits(code.unsigned_abs());
    if code < 0 { -magnitude } else { magnitude }
}

impl FloatVar {
    /// `bounds` is not empty.
    pub fn new<L: Learning>(store: &mut Store<L>, bounds: Interval) -> Self {
        Self(store.new_continuous(Range::new(encode(bounds.inf()), encode(bounds.sup()))))
    }

    /// The float of its domain that is nearest to `value`.
    pub fn nearest(self, domains: &Domains, value: f64) -> f64 {
        decode(encode(value).clamp(domains.lower(self.0), domains.upper(self.0)))
    }
}

impl Neg for FloatVar {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl FloatView for FloatVar {
    fn bounds(self, state: &impl State) -> Interval {
        let infimum = |var| decode(state.lower(var) & !1);
        Interval::new(infimum(self.0), -infimum(-self.0))
    }

    fn grounds(self, state: &impl State) -> [Atom; 2] {
        [self.0, -self.0].map(|var| Atom::AtLeast(var, state.lower(var)))
    }

    fn within(self, allowed: Interval, ends: Ends) -> [Atom; 2] {
        // An open end rules out an even code. An odd one stands for reals on both sides of it.
        let least = |end: f64| encode(end) | i64::from(ends == Ends::Open);
        match allowed.is_empty() {
            true => [Atom::FALSE; 2],
            false => {
                [self.0.at_least(least(allowed.inf())), self.0.at_most(-least(-allowed.sup()))]
            }
        }
    }

    fn subscribe(self, event: Event, subscriber: &mut Subscriber) {
        subscriber.on_integer(self.0, event, Notice::Wake);
    }
}

/// Whether the bound that `ground` states is strict, which an odd code makes it.
pub fn is_open(ground: Atom, domains: &Domains) -> bool {
    matches!(ground, Atom::AtLeast(_, code) if code & 1 == 1)
        && domains.is_continuous(ground.variable())
}

/// Whether enforcing `atom` moves a bound far enough. Where the other bound is infinite, the move
/// is measured against the bound's own size.
pub(super) fn is_progress(atom: Atom, domains: &Domains) -> bool {
    match atom {
        Atom::AtLeast(var, code)
            if domains.is_continuous(atom.variable()) && code <= domains.upper(var) =>
        {
            let (min, max) = IntervalOps::bounds(FloatView::bounds(FloatVar(var), domains));
            let extent = if max.is_finite() { max / 2.0 - min / 2.0 } else { min.abs() };
            min.is_infinite() || decode(code) / 2.0 - min / 2.0 > LEAST_PROGRESS * extent
        }
        _ => true,
    }
}
