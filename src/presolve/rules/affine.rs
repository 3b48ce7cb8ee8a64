//! Recovers the views that the MiniZinc compiler turned into variables: `y = a·x + b`, `bool2int`,
//! `bool_not` and plain equalities.

use crate::presolve::rule::{Rule, Switch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Linear, Term};

pub const RULE: Rule = Rule::local("views", apply).under(Switch::Views);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Some(linear) = constraint.unconditional_linear() else { return Ok(()) };
    let [earlier, later] = linear.terms[..] else { return Ok(()) };
    let Some(([earlier, later], right)) = equation(workspace, linear, [earlier, later]) else {
        return Ok(());
    };
    // The later variable is usually the introduced one.
    for (child, parent) in [(later, earlier), (earlier, later)] {
        if parent.coefficient % child.coefficient == 0 && right % child.coefficient == 0 {
            let (scale, offset) =
                (-parent.coefficient / child.coefficient, right / child.coefficient);
            if workspace.link(child.var, Affine { var: parent.var, scale, offset })? {
                workspace.remove(constraint);
                break;
            }
        }
    }
    Ok(())
}

/// The constraint as an equation. One over two Booleans that amounts to `x = y` or `x ≠ y` counts too.
fn equation(workspace: &Workspace, linear: &Linear, [x, y]: [Term; 2]) -> Option<([Term; 2], i64)> {
    if let Some(right) = linear.equals() {
        return Some(([x, y], right));
    } else if linear.allowed.is_interval()
        || ![x, y].iter().all(|term| workspace.domain(term.var).is_boolean())
    {
        return None;
    }
    let sums = [0, x.coefficient, y.coefficient, x.coefficient + y.coefficient];
    let (sign, right) = match sums.map(|sum| linear.allowed.contains(sum)) {
        [true, false, false, true] => (-1, 0),
        [false, true, true, false] => (1, 1),
        _ => return None,
    };
    Some(([Term { coefficient: 1, ..x }, Term { coefficient: sign, ..y }], right))
}
