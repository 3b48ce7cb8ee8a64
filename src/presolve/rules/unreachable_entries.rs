//! An array loses the entries at either end that its index cannot reach. They would otherwise count
//! as uses of their variables, and be read in every pass over the problem.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Global, Kind};

pub const RULE: Rule = Rule::local("unreachable entries", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Kind::Global(global) = &mut constraint.kind else { return Ok(()) };
    let Global::Element { index, entries, .. } = &mut **global else { return Ok(()) };
    let Some(reach) = workspace.problem.bounds(*index) else { return Ok(()) };
    let length = entries.items.len();
    let place = |value: i64| value.saturating_sub(entries.base).clamp(0, length as i64) as usize;
    let kept = place(reach.min)..place(reach.max.saturating_add(1));
    if (1..length).contains(&kept.len()) {
        entries.base += kept.start as i64;
        entries.items = entries.items[kept].into();
        workspace.reductions += 1;
    }
    Ok(())
}
