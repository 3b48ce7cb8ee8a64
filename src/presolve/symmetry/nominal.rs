//! Finds the *nominal* variables, whose values are mere names: constraints only ask whether they are
//! equal, to each other or to a constant. Such values may be interchangeable.

use smallvec::{SmallVec, smallvec};

use crate::presolve::partition::Partition;
use crate::problem::{Affine, Constraint, Global, Kind, Problem, Var};
use crate::table::Table;

/// A variable with more values than this is taken for a number.
const MOST_NAMES: u64 = 128;

/// The arguments that a constraint treats as names. Their values can only be renamed all together.
pub fn named_items(constraint: &Constraint) -> Option<SmallVec<[Affine; 2]>> {
    match &constraint.kind {
        Kind::Linear(linear) => match linear.terms[..] {
            [x] if x.coefficient == 1 => Some(smallvec![x.var.into()]),
            [x, y]
                if (x.coefficient, y.coefficient) == (1, -1)
                    && linear.equals().or(linear.allowed.lacks_only()) == Some(0) =>
            {
                Some(smallvec![x.var.into(), y.var.into()])
            }
            _ => None,
        },
        Kind::Global(global) => match &**global {
            Global::AllDifferent { items, exempt } if exempt.is_empty() => Some(items[..].into()),
            Global::Count { items, value, .. } if value.as_constant().is_some() => {
                Some(items[..].into())
            }
            Global::ValueCount { items, .. }
            | Global::Cardinality { items, .. }
            | Global::BoundedCardinality { items, .. }
            | Global::BinPacking { bins: items, .. } => Some(items[..].into()),
            _ => None,
        },
        _ => None,
    }
}

/// For each nominal variable, the representative of its class: the variables that it is compared with.
pub fn classes(problem: &Problem) -> Table<Var, Option<Var>> {
    let mut other_uses = problem.degrees();
    problem.objectives().for_each(|cost| other_uses[cost.var] += 1);
    let mut compared = Partition::new(problem.domains.len());
    for items in problem.constraints.iter().filter_map(named_items) {
        let mut variables = items.iter().filter(|item| item.as_constant().is_none()).peekable();
        let first = variables.peek().map(|item| item.var);
        for &item in variables {
            other_uses[item.var] -= u32::from(item == item.var.into());
            compared.join(item.var, first.unwrap_or(item.var));
        }
    }
    let mut is_numeric: Table<Var, bool> = problem.domains.keys().map(|_| false).collect();
    for var in problem.domains.keys() {
        let domain = &problem.domains[var];
        let is_name = other_uses[var] == 0
            && problem.is_open(var)
            && !domain.is_boolean()
            && domain.is_bounded()
            && domain.size() <= MOST_NAMES;
        is_numeric[compared.root(var)] |= !is_name;
    }
    problem
        .domains
        .keys()
        .map(|var| Some(compared.root(var)).filter(|&class| !is_numeric[class]))
        .collect()
}
