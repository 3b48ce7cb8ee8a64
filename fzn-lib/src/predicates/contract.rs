//! The preconditions of the global constraints on their constant arguments. They are checked on
//! reading, so definitions and solvers can rely on them. Positions count from 0.

use std::ops::RangeInclusive;

use super::shape::{equally_long, length, non_empty, same_length};
use crate::{Constraint, Term};

type Verdict = Result<(), String>;

/// The greatest magnitude of a first index. Adding an array's length to one cannot overflow.
const BASE_LIMIT: i64 = 1 << 60;

/// The first `COUNT` arguments are equally long.
pub fn parallel<const COUNT: usize>(constraint: Constraint<'_>) -> Verdict {
    (1..COUNT).try_for_each(|position| equally_long(constraint, 0, position))
}

pub fn base<const POSITION: usize>(constraint: Constraint<'_>) -> Verdict {
    within(constraint, POSITION, "a first index", -BASE_LIMIT..=BASE_LIMIT)
}

/// Over `(array, first index, ...)`.
pub fn indexed(constraint: Constraint<'_>) -> Verdict {
    non_empty::<0>(constraint)?;
    base::<1>(constraint)
}

/// Over `(array, first index, array, first index)`.
pub fn two_bases(constraint: Constraint<'_>) -> Verdict {
    base::<1>(constraint)?;
    base::<3>(constraint)
}

pub fn inverse(constraint: Constraint<'_>) -> Verdict {
    same_length::<0, 2>(constraint)?;
    two_bases(constraint)
}

pub fn cardinality_between(constraint: Constraint<'_>) -> Verdict {
    same_length::<1, 2>(constraint)?;
    same_length::<1, 3>(constraint)
}

pub fn sliding_sum(constraint: Constraint<'_>) -> Verdict {
    within(constraint, 2, "a window length", 1..=i64::MAX)
}

pub fn table(constraint: Constraint<'_>) -> Verdict {
    non_empty::<0>(constraint)?;
    whole_rows(constraint, 1, length(constraint, 0) as i64)
}

pub fn regular(constraint: Constraint<'_>) -> Verdict {
    automaton(constraint, 0)
}

/// A transition rejects by an empty set of targets, so state 0 is not allowed.
pub fn regular_nfa(constraint: Constraint<'_>) -> Verdict {
    automaton(constraint, 1)
}

pub fn cost_regular(constraint: Constraint<'_>) -> Verdict {
    regular(constraint)?;
    same_length::<4, 7>(constraint)
}

fn automaton(constraint: Constraint<'_>, least_target: i64) -> Verdict {
    within(constraint, 1, "a number of states", 1..=i64::MAX)?;
    within(constraint, 2, "a number of symbols", 1..=i64::MAX)?;
    within(constraint, 3, "a first symbol", -BASE_LIMIT..=BASE_LIMIT)?;
    let (states, symbols) = (int(constraint, 1), int(constraint, 2));
    has_length(constraint, 4, "transitions", i128::from(states) * i128::from(symbols))?;
    within(constraint, 4, "transitions to states", least_target..=states)?;
    within(constraint, 5, "a start state", 1..=states)?;
    within(constraint, 6, "accepting states", 1..=states)
}

pub fn mdd(constraint: Constraint<'_>) -> Verdict {
    non_empty::<0>(constraint)?;
    within(constraint, 1, "a number of nodes", 1..=i64::MAX)?;
    let (depth, nodes) = (length(constraint, 0) as i64, int(constraint, 1));
    has_length(constraint, 2, "levels", nodes.into())?;
    within(constraint, 2, "levels", 1..=depth)?;
    same_length::<3, 4>(constraint)?;
    same_length::<3, 5>(constraint)?;
    within(constraint, 3, "edges from nodes", 1..=nodes)?;
    within(constraint, 5, "edges to nodes", 0..=nodes)?;
    let levels: Vec<_> = std::iter::once(depth + 1).chain(ints(constraint, 2)).collect();
    if levels[1] != 1 {
        return Err(format!("needs its root at level 1, not {}", levels[1]));
    }
    let mut edges = ints(constraint, 3).zip(ints(constraint, 5));
    match edges.find(|&(from, to)| levels[from as usize] + 1 != levels[to as usize]) {
        Some((from, to)) => Err(format!(
            "needs edges that descend one level, not one from node {from} to node {to}"
        )),
        None => Ok(()),
    }
}

pub fn boxes(constraint: Constraint<'_>) -> Verdict {
    same_length::<0, 1>(constraint)?;
    same_length::<2, 3>(constraint)?;
    within(constraint, 4, "a number of axes", 1..=i64::MAX)?;
    let origins = length(constraint, 0) as i128 * i128::from(int(constraint, 4));
    has_length(constraint, 2, "origins", origins)
}

pub fn bin_loads(constraint: Constraint<'_>) -> Verdict {
    base::<1>(constraint)?;
    same_length::<2, 3>(constraint)?;
    within(constraint, 3, "weights", 0..=i64::MAX)
}

pub fn graph(constraint: Constraint<'_>) -> Verdict {
    same_length::<0, 1>(constraint)?;
    same_length::<0, 3>(constraint)?;
    let nodes = length(constraint, 2) as i64;
    within(constraint, 0, "edges from nodes", 1..=nodes)?;
    within(constraint, 1, "edges to nodes", 1..=nodes)
}

pub fn weighted_graph(constraint: Constraint<'_>) -> Verdict {
    graph(constraint)?;
    same_length::<0, 5>(constraint)
}

pub fn element2d(constraint: Constraint<'_>) -> Verdict {
    non_empty::<2>(constraint)?;
    base::<3>(constraint)?;
    base::<4>(constraint)?;
    within(constraint, 5, "a number of columns", 1..=i64::MAX)?;
    whole_rows(constraint, 2, int(constraint, 5))
}

pub fn if_then_else(constraint: Constraint<'_>) -> Verdict {
    non_empty::<0>(constraint)?;
    same_length::<0, 1>(constraint)
}

fn has_length(constraint: Constraint<'_>, position: usize, what: &str, wanted: i128) -> Verdict {
    match length(constraint, position) {
        found if found as i128 == wanted => Ok(()),
        found => Err(format!("needs {wanted} {what}, not {found}")),
    }
}

fn whole_rows(constraint: Constraint<'_>, position: usize, width: i64) -> Verdict {
    match length(constraint, position) {
        found if found as i64 % width == 0 => Ok(()),
        found => Err(format!("needs whole rows of {width} entries, not {found} entries")),
    }
}

/// Every integer in the argument, be it a scalar, a set or an array of either, lies in `range`.
fn within(
    constraint: Constraint<'_>,
    position: usize,
    what: &str,
    range: RangeInclusive<i64>,
) -> Verdict {
    let Some(value) = ints(constraint, position).find(|value| !range.contains(value)) else {
        return Ok(());
    };
    Err(match range.into_inner() {
        (low, i64::MAX) => format!("needs {what} of at least {low}, not {value}"),
        (low, high) => format!("needs {what} in {low}..{high}, not {value}"),
    })
}

fn int(constraint: Constraint<'_>, position: usize) -> i64 {
    ints(constraint, position).next().expect("the signature has an integer here")
}

/// The integers of a constant argument. Of a set, it gives only the ends of the ranges.
fn ints(constraint: Constraint<'_>, position: usize) -> impl Iterator<Item = i64> {
    let elements = constraint.array(position).unwrap_or_default().iter().copied();
    elements.chain(constraint.scalar(position)).flat_map(move |term| {
        let (value, set) = match term {
            Term::Int(value) => (Some(value), &[][..]),
            Term::Set(id) => (None, constraint.model.set(id)),
            _ => unreachable!("the signature has integers or sets here"),
        };
        value.into_iter().chain(set.iter().flat_map(|range| [*range.start(), *range.end()]))
    })
}
