//! The value of a fixed item of `all_different`, `circuit` or `subcircuit` is removed from the others.
//! Propagation would do the same, but only after their whole domains have been encoded.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Domain, Global};

pub const RULE: Rule = Rule::local("taken values", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let items = match constraint.global().filter(|_| constraint.is_unconditional()) {
        Some(Global::AllDifferent { items, exempt }) if exempt.is_empty() => items,
        Some(Global::Circuit { successors } | Global::Subcircuit { successors }) => {
            &successors.items
        }
        _ => return Ok(()),
    };
    let taken = Domain::of_values(items.iter().filter_map(|item| item.as_constant()));
    if taken.is_empty() || !taken.is_bounded() {
        return Ok(());
    }
    let left = taken.complement();
    for item in items.iter().filter(|item| item.as_constant().is_none()) {
        if workspace.problem.bounds(*item).is_some() {
            workspace.restrict(*item, &left)?;
        }
    }
    Ok(())
}
