//! Clauses lose their false and repeated literals, and go once they are decided.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Control, Kind, Literal};

pub const RULE: Rule = Rule::local("clauses", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Kind::Clause(literals) = &mut constraint.kind else { return Ok(()) };
    literals.sort_unstable();
    let length = literals.len();
    literals.dedup();
    literals.retain(|literal| *literal != Literal::FALSE);
    workspace.reductions += u64::from(literals.len() < length);
    if literals.first() == Some(&Literal::TRUE)
        || literals.windows(2).any(|pair| pair[0] == !pair[1])
    {
        return workspace.settle(constraint, true);
    }
    match (&literals[..], constraint.control) {
        ([], _) => return workspace.settle(constraint, false),
        (&[unit], Control::ALWAYS) => workspace.enforce(unit)?,
        (_, Control { fails_if: Literal::TRUE, .. }) => {
            literals.iter().try_for_each(|&literal| workspace.enforce(!literal))?;
        }
        (_, Control::ALWAYS) => return Ok(()),
        (&[only], control) if let Some(same) = control.equivalent() => {
            workspace.equate(same.into(), only.into())
        }
        (_, Control { holds_if, fails_if: Literal::FALSE }) => {
            literals.push(!holds_if);
            constraint.control = Control::ALWAYS;
            workspace.reductions += 1;
            return Ok(());
        }
        _ => return Ok(()),
    }
    workspace.remove(constraint);
    Ok(())
}
