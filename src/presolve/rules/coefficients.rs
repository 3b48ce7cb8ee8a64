//! Tightens coefficients, big-M values among them (Savelsbergh, 1994).
//!
//! If an inequality holds as soon as one variable leaves its worst bound, that variable needs no
//! greater coefficient than the amount by which the inequality can be exceeded.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Kind, Span, Var};

pub const RULE: Rule = Rule::local("coefficients", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    if let Kind::Linear(linear) = &constraint.kind
        && linear.terms.iter().any(|term| term.coefficient.abs() > 1)
    {
        let activity = linear.activity(&workspace.problem.domains);
        tighten(workspace, constraint, activity, |_| true);
    }
    Ok(())
}

/// `activity` bounds the sum. It includes the whole span of each variable that `is_independent`, and
/// only their coefficients change.
pub fn tighten(
    workspace: &mut Workspace,
    constraint: &mut Constraint,
    activity: Span,
    is_independent: impl Fn(Var) -> bool,
) {
    let Kind::Linear(linear) = &mut constraint.kind else { return };
    let Some((sign, excess)) = linear.excess(activity) else { return };
    let (mut terms, mut shift) = (linear.terms.clone(), 0);
    for term in
        terms.iter_mut().filter(|term| term.coefficient.abs() > excess && is_independent(term.var))
    {
        let (hull, tighter) =
            (workspace.domain(term.var).hull(), excess * term.coefficient.signum());
        let worst = if sign * term.coefficient > 0 { hull.max } else { hull.min };
        shift += i128::from(tighter - term.coefficient) * i128::from(worst);
        term.coefficient = tighter;
    }
    if terms != linear.terms
        && let Some(allowed) = linear.allowed.shifted(shift)
    {
        (linear.terms, linear.allowed) = (terms, allowed);
        workspace.reductions += 1;
    }
}
