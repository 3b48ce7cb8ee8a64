//! How a chosen variable's domain is divided.

use fastrand::Rng;

use crate::engine::{Atom, Domains, LIMIT, SetVar};
use crate::problem::{ValueChoice, ValueSelector};
use crate::ranges::{Range, Ranges};
use crate::views::{AnyVar, IntView, VariableView, View};

/// The first branch. The second is its negation.
#[inline]
pub fn decision(
    choice: ValueChoice,
    view: VariableView,
    domains: &Domains,
    random: &mut Rng,
) -> Atom {
    match view {
        VariableView::Int(view) => divide(choice, view.var(), domains, random),
        VariableView::Set(set) => settle_member(choice, set.var, domains, random),
    }
}

/// Includes or excludes an undecided value. A half is represented by its outer end.
fn settle_member(choice: ValueChoice, var: SetVar, domains: &Domains, random: &mut Rng) -> Atom {
    let undecided = || domains.sets.undecided(var.id());
    let count = || domains.sets.undecided_count(var.id());
    let rank = match choice {
        ValueChoice::Take(ValueSelector::Min)
        | ValueChoice::Exclude(ValueSelector::Min)
        | ValueChoice::LowerHalf
        | ValueChoice::FirstRange => 0,
        ValueChoice::Take(ValueSelector::Max)
        | ValueChoice::Exclude(ValueSelector::Max)
        | ValueChoice::UpperHalf => count() - 1,
        ValueChoice::Take(ValueSelector::Random)
        | ValueChoice::Exclude(ValueSelector::Random)
        | ValueChoice::RandomHalf => random.u64(..count()),
        ValueChoice::Take(_) | ValueChoice::Exclude(_) => (count() - 1) / 2,
    };
    Atom::In(
        var.negated_if(matches!(choice, ValueChoice::Exclude(_))),
        nth_member(undecided(), rank),
    )
}

/// A view's factor is positive, so dividing its variable divides it alike.
#[inline]
fn divide(choice: ValueChoice, var: AnyVar, domains: &Domains, random: &mut Rng) -> Atom {
    let bounds = Range::new(var.min(domains), var.max(domains));
    if let Some(atom) = finite_part(var, bounds) {
        return atom;
    }
    let lower_half = || var.at_most(midpoint(bounds));
    match choice {
        ValueChoice::Take(value) => taken(value, var, bounds, domains, random),
        ValueChoice::Exclude(value) => !taken(value, var, bounds, domains, random),
        ValueChoice::LowerHalf => lower_half(),
        ValueChoice::RandomHalf if random.bool() => lower_half(),
        ValueChoice::UpperHalf | ValueChoice::RandomHalf => !lower_half(),
        ValueChoice::FirstRange => match var.ranges(domains).next() {
            Some(first) if first != bounds => var.at_most(first.max),
            _ => lower_half(),
        },
    }
}

#[inline]
fn taken(
    selector: ValueSelector,
    var: AnyVar,
    bounds: Range,
    domains: &Domains,
    random: &mut Rng,
) -> Atom {
    let value = match selector {
        ValueSelector::Min => bounds.min,
        ValueSelector::Max => bounds.max,
        ValueSelector::Median => nth_member(var.ranges(domains), (var.size(domains) - 1) / 2),
        ValueSelector::Random => nth_member(var.ranges(domains), random.u64(..var.size(domains))),
        ValueSelector::Middle => {
            let twice_mean = i128::from(bounds.min) + i128::from(bounds.max);
            let nearest = var.ranges(domains).map(|run| midpoint(bounds).clamp(run.min, run.max));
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
