//! A count of literals becomes a clause, an at-most-one or an exactly-one where it is one.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Domain, Kind, Literals};
use crate::ranges::Range;

pub const RULE: Rule = Rule::local("counts of Booleans", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Kind::Linear(linear) = &constraint.kind else { return Ok(()) };
    let Some((literals, counts)) = linear.as_count(&workspace.problem.domains) else {
        return Ok(());
    };
    let length = literals.len() as i64;
    let of_negations = counts.preimage(-1, length);
    let negations: Literals = literals.iter().map(|&literal| !literal).collect();
    let is = |counts: &Domain, min, max| counts.as_slice() == [Range::new(min, max)];
    let is_long = constraint.is_unconditional() && length > 2;
    for (literals, counts) in [(literals, counts), (negations, of_negations)] {
        constraint.kind = if is(&counts, 1, length) {
            Kind::Clause(literals)
        } else if is(&counts, 0, 0) {
            constraint.control = !constraint.control;
            Kind::Clause(literals)
        } else if is_long && is(&counts, 0, 1) {
            Kind::AtMostOne(literals)
        } else if is_long && is(&counts, 1, 1) {
            Kind::ExactlyOne(literals)
        } else {
            continue;
        };
        workspace.reductions += 1;
        break;
    }
    Ok(())
}
