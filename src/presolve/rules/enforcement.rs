//! A Boolean that alone satisfies an inequality becomes the literal that enforces it. That turns a
//! big-M constraint back into the implication that it stands for.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Control, Kind, Linear, Term};

pub const RULE: Rule = Rule::local("big-M", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Some(linear) = constraint.unconditional_linear() else { return Ok(()) };
    let is_boolean = |term: &&Term| workspace.domain(term.var).is_boolean();
    let booleans = linear.terms.iter().filter(is_boolean);
    if booleans.clone().next().is_none() || linear.terms.iter().all(|term| is_boolean(&term)) {
        return Ok(());
    }
    let Some((sign, excess)) = linear.excess(linear.activity(&workspace.problem.domains)) else {
        return Ok(());
    };
    let mut switches = booleans.filter(|term| term.coefficient.abs() >= excess);
    let (Some(&switch), None) = (switches.next(), switches.next()) else { return Ok(()) };
    let is_on = sign * switch.coefficient > 0;
    let given = |(weight, view): (i64, Affine)| {
        (weight, if view.var == switch.var { Affine::constant(is_on.into()) } else { view })
    };
    if let Some(rest) = Linear::new(linear.weighted().map(given), &linear.allowed) {
        constraint.kind = Kind::Linear(rest);
        constraint.control = Control::only_if(switch.var.literal().negated_if(!is_on));
        workspace.reductions += 1;
    }
    Ok(())
}
