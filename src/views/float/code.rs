//! A float variable is an integer variable of the engine: the *code* of its real value.
//!
//! The bits of floats are ordered as the floats are. An even code stands for its float alone, and an
//! odd one for all reals strictly between its two neighbours, which is rounding to odd. Every real
//! thus has exactly one code, so negating an atom or learning a nogood loses none of them.

use super::{Interval, IntervalOps};
use crate::engine::{Atom, Domains, IntVar, State};

/// A bound is moved only by more than this share of the width, or else it might creep for ever.
const LEAST_PROGRESS: f64 = 0.01;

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

/// Encloses the reals whose codes lie within the bounds of `var`.
#[inline]
pub(super) fn real_bounds(var: IntVar, state: &impl State) -> Interval {
    let infimum = |var| decode(state.lower(var) & !1);
    Interval::new(infimum(var), -infimum(-var))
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
            let (min, max) = real_bounds(var, domains).bounds();
            let extent = if max.is_finite() { max / 2.0 - min / 2.0 } else { min.abs() };
            min.is_infinite() || decode(code) / 2.0 - min / 2.0 > LEAST_PROGRESS * extent
        }
        _ => true,
    }
}
