//! How a chosen variable's domain is divided.

use fastrand::Rng;

use crate::engine::{Atom, Domains, LIMIT, SetVar};
use crate::ranges::{Range, Ranges};
use crate::views::{AnyVar, IntView, Unknown, View};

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
    #[inline]
    pub fn decision(self, unknown: Unknown, domains: &Domains, random: &mut Rng) -> Atom {
        match unknown {
            Unknown::Int(view) => self.divide(view.var(), domains, random),
            Unknown::Set(set) => self.settle_member(set.var, domains, random),
            Unknown::Float(_) => Atom::TRUE,
        }
    }

    /// Includes or excludes an undecided value. A half is represented by its outer end.
    fn settle_member(self, var: SetVar, domains: &Domains, random: &mut Rng) -> Atom {
        let undecided = || domains.sets.undecided(var.id());
        let count = || domains.sets.undecided_count(var.id());
        let rank = match self {
            Self::Take(Value::Min)
            | Self::Exclude(Value::Min)
            | Self::LowerHalf
            | Self::FirstRange => 0,
            Self::Take(Value::Max) | Self::Exclude(Value::Max) | Self::UpperHalf => count() - 1,
            Self::Take(Value::Random) | Self::Exclude(Value::Random) | Self::RandomHalf => {
                random.u64(..count())
            }
            Self::Take(_) | Self::Exclude(_) => (count() - 1) / 2,
        };
        Atom::In(var.negated_if(matches!(self, Self::Exclude(_))), nth_member(undecided(), rank))
    }

    /// A view's factor is positive, so dividing its variable divides it alike.
    #[inline]
    fn divide(self, var: AnyVar, domains: &Domains, random: &mut Rng) -> Atom {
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
            Self::Median => nth_member(var.ranges(domains), (var.size(domains) - 1) / 2),
            Self::Random => nth_member(var.ranges(domains), random.u64(..var.size(domains))),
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

/// There must be one.
fn nth_member(set: impl Ranges, mut rank: u64) -> i64 {
    let mut member = 0;
    for run in set {
        member = run.min.saturating_add_unsigned(rank);
        let Some(rest) = rank.checked_sub(run.size()) else { break };
        rank = rest;
    }
    member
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
