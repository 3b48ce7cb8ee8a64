//! Two sets that are equal become one variable.

use crate::presolve::rule::{Rule, Switch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::SetArgument::Variable;
use crate::problem::{Constraint, Global};

pub const RULE: Rule = Rule::local("equal sets", apply).under(Switch::Views);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    if let Some(&Global::SetEqual { x: Variable(x), y: Variable(y) }) = constraint.global()
        && constraint.is_unconditional()
    {
        if x != y {
            workspace.merge_sets(x.max(y), x.min(y));
        }
        workspace.remove(constraint);
    }
    Ok(())
}
