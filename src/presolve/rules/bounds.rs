//! The bounds of a sum decide its constraint, or else narrow its variables.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Domain, Kind, Span, Var};

pub const RULE: Rule = Rule::local("bounds", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Kind::Linear(linear) = &constraint.kind else { return Ok(()) };
    let [term] = linear.terms[..] else {
        let activity = linear.activity(&workspace.problem.domains);
        return use_activity(workspace, constraint, activity, |_| true);
    };
    let (allowed, domain) = (linear.allowed.divided(term.coefficient), workspace.domain(term.var));
    if constraint.is_unconditional() {
        workspace.remove(constraint);
        workspace.restrict(term.var.into(), &allowed)
    } else if domain.is_subset(&allowed) {
        workspace.settle(constraint, true)
    } else if domain.is_disjoint(&allowed) {
        workspace.settle(constraint, false)
    } else {
        Ok(())
    }
}

/// `activity` bounds the sum. It includes the whole span of each variable that `is_independent`, and
/// only those are narrowed.
pub fn use_activity(
    workspace: &mut Workspace,
    constraint: &mut Constraint,
    activity: Span,
    is_independent: impl Fn(Var) -> bool,
) -> Outcome {
    let is_unconditional = constraint.is_unconditional();
    let Kind::Linear(linear) = &mut constraint.kind else { return Ok(()) };
    let possible = activity.domain();
    if possible.is_subset(&linear.allowed) {
        return workspace.settle(constraint, true);
    } else if possible.is_disjoint(&linear.allowed) {
        return workspace.settle(constraint, false);
    }
    let (allowed, reach) = (linear.allowed.hull(), possible.hull());
    // An equation stays one, since other rules and the propagators gain from that.
    let is_range =
        linear.allowed.is_interval() && linear.allowed.is_bounded() && allowed.min < allowed.max;
    if is_range && (allowed.min <= reach.min || allowed.max >= reach.max) {
        let is_low = allowed.min <= reach.min;
        linear.allowed =
            if is_low { Domain::at_most(allowed.max) } else { Domain::at_least(allowed.min) };
        workspace.reductions += 1;
    }
    if !is_unconditional {
        return Ok(());
    }
    // How far the sum may lie above its least value, and below its greatest.
    let room = |end: i64, sum: i128| {
        (end != i64::MAX && end != i64::MIN && Span::is_finite(sum))
            .then(|| (i128::from(end) - sum).abs())
    };
    let (above, below) = (room(allowed.max, activity.min), room(allowed.min, activity.max));
    for &term in linear.terms.iter().filter(|term| is_independent(term.var)) {
        let span = term.span(&workspace.problem.domains);
        let max = above.map_or(span.max, |room| span.max.min(span.min + room));
        let min = below.map_or(span.min, |room| span.min.max(span.max - room));
        if (min, max) != (span.min, span.max) {
            let allowed = Domain::around(min, max).divided(term.coefficient);
            workspace.restrict(term.var.into(), &allowed)?;
        }
    }
    Ok(())
}
