//! Singleton columns. A variable that occurs in one equation alone, with a coefficient of ±1 and no
//! holes, is a slack: it only bounds the other terms. One that occurs nowhere takes any value.

use crate::presolve::postsolve::Undo;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Domain, Kind, Linear, Term};
use crate::ranges::Range;

pub const RULE: Rule = Rule::global("singleton columns", Keeps::Shown, 1, run);

fn run(workspace: &mut Workspace) -> Outcome {
    let (degrees, pinned) = (workspace.problem.degrees(), workspace.pinned());
    for var in degrees.keys().filter(|&var| degrees[var] == 0 && !pinned[var]) {
        if workspace.problem.is_open(var) && workspace.domain(var).is_modest() {
            let image = Affine::constant(workspace.domain(var).any_value());
            workspace.eliminate(var, Undo::View { var, image });
        }
    }
    let objectives = Vec::from_iter(workspace.problem.objectives());
    workspace.edit_constraints(|workspace, constraints| {
        for constraint in constraints.iter_mut().filter(|constraint| constraint.strength.is_none())
        {
            let is_slack = |term: &&Term| {
                let domain = workspace.domain(term.var);
                degrees[term.var] == 1
                    && term.coefficient.abs() == 1
                    && !pinned[term.var]
                    && domain.is_interval()
                    && domain.is_bounded()
            };
            // The objective's equation stays whole, since core-guided search reads it.
            if let Some(equation) = constraint.unconditional_linear()
                && objectives.iter().all(|cost| equation.coefficient(cost.var).is_none())
                && let Some(&slack) = equation.terms.iter().find(is_slack)
                && let Some(rest) = without(equation, slack, workspace.domain(slack.var).hull())
            {
                workspace.eliminate(
                    slack.var,
                    Undo::Solve { var: slack.var, equation: Box::new(equation.clone()) },
                );
                constraint.kind = Kind::Linear(rest);
                workspace.rewrote(constraint);
            }
        }
        Ok(())
    })
}

/// What an equation says about its other terms, if the slack may take any of `values`.
fn without(equation: &Linear, slack: Term, values: Range) -> Option<Linear> {
    let negated = if slack.coefficient > 0 { values.negated() } else { values };
    let allowed = Domain::from(negated).shifted(equation.equals()?.into())?;
    Linear::new(equation.weighted().filter(|(_, view)| view.var != slack.var), &allowed)
}
