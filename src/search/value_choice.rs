//! How a chosen variable's domain is divided.

use fastrand::Rng;

use crate::engine::{Atom, Domains, LIMIT};
use crate::ranges::Range;
use crate::views::{AnyVar, IntView, View};

/// The first branch. The second is its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueChoice {
    Take(Value),
    Exclude(Value),
    LowerHalf,
    UpperHalf,
    RandomHalf,
    /// The first run of values if there are holes, and the lower half otherwise.
    FirstRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Min,
    Max,
    /// The middle member, or the lower of two.
    Median,
    /// The member nearest to the mean of the bounds, or the lower of two.
    Middle,
    Random,
}

impl ValueChoice {
    /// A view's factor is positive, so dividing its variable divides it alike.
    #[inline]
    pub fn decision(self, var: AnyVar, domains: &Domains, random: &mut Rng) -> Atom {
        let bounds = Range::new(var.min(domains), var.max(domains));
        if let Some(atom) = finite_part(var, bounds) {
            return atom;
        }
        let lower_half = || var.at_most(midpoint(bounds));
        match self {
            Self::Take(value) => value.taken(var, bounds, domains, random),
            Self::Exclude(value) => !value.taken(var, bounds, domains, random),
            Self::LowerHalf => lower_half(),
            Self::RandomHalf if random.bool() => lower_half(),
            Self::UpperHalf | Self::RandomHalf => !lower_half(),
            Self::FirstRange => match var.ranges(domains).next() {
                Some(first) if first != bounds => var.at_most(first.max),
                _ => lower_half(),
            },
        }
    }
}

impl Value {
    #[inline]
    fn taken(self, var: AnyVar, bounds: Range, domains: &Domains, random: &mut Rng) -> Atom {
        let value = match self {
            Self::Min => bounds.min,
            Self::Max => bounds.max,
            Self::Median => nth_member(var, domains, (var.size(domains) - 1) / 2),
            Self::Random => nth_member(var, domains, random.u64(..var.size(domains))),
            Self::Middle => {
                let twice_mean = i128::from(bounds.min) + i128::from(bounds.max);
                let nearest =
                    var.ranges(domains).map(|run| midpoint(bounds).clamp(run.min, run.max));
                nearest
                    .min_by_key(|&value| (2 * i128::from(value) - twice_mean).abs())
                    .unwrap_or(bounds.min)
            }
        };
        // A bound needs no literal, and leaves no hole.
        match value {
            _ if value == bounds.min => var.at_most(value),
            _ if value == bounds.max => var.at_least(value),
            _ => var.equal_to(value),
        }
    }
}

fn nth_member(var: AnyVar, domains: &Domains, mut rank: u64) -> i64 {
    for run in var.ranges(domains) {
        match rank.checked_sub(run.size()) {
            Some(rest) => rank = rest,
            None => return run.min.saturating_add_unsigned(rank),
        }
    }
    var.max(domains)
}

/// The mean of the bounds, rounded down.
pub fn midpoint(bounds: Range) -> i64 {
    bounds.min + (bounds.max.abs_diff(bounds.min) / 2) as i64
}

/// A decision that gives an unbounded variable a bound. The part that it takes doubles each time,
/// so that small values come first and the limit is some sixty decisions away.
#[inline]
pub fn finite_part(var: AnyVar, bounds: Range) -> Option<Atom> {
    let reach = |from: i64| from.max(0).checked_mul(2)?.checked_add(1024).filter(|&to| to < LIMIT);
    match (bounds.min == -LIMIT, bounds.max == LIMIT) {
        (true, true) => Some(var.at_least(0)),
        (false, true) => reach(bounds.min).map(|to| var.at_most(to)),
        (true, false) => reach(-bounds.max).map(|to| var.at_least(-to)),
        (false, false) => None,
    }
}
