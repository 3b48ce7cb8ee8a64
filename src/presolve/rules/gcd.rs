//! A linear constraint is divided by the greatest common divisor of its coefficients.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Kind};
use crate::propagators::greatest_common_divisor;

pub const RULE: Rule = Rule::local("gcd", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Kind::Linear(linear) = &mut constraint.kind else { return Ok(()) };
    let mut divisor = 0;
    for term in &linear.terms {
        divisor = greatest_common_divisor(term.coefficient.abs(), divisor);
        if divisor == 1 {
            return Ok(());
        }
    }
    if divisor > 1 {
        linear.terms.iter_mut().for_each(|term| term.coefficient /= divisor);
        linear.allowed = linear.allowed.divided(divisor);
        workspace.reductions += 1;
    }
    Ok(())
}
