//! If all but one term of an equation are multiples of `m`, that term's variable has a fixed
//! remainder, and becomes `m·t + r` for a new variable `t`.
//!
//! This solves a Diophantine equation `a·x + b·y = c`: afterwards `y` is a view of `t` as well.

use num_integer::Integer;

use crate::presolve::rule::{Rule, Switch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Domain, Term};
use crate::ranges::Range;

pub const RULE: Rule = Rule::local("congruences", apply).under(Switch::Both);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Some(linear) = constraint.unconditional_linear() else { return Ok(()) };
    let units = linear.terms.iter().filter(|term| term.coefficient.abs() == 1);
    let (Some(right), 0 | 1) = (linear.equals(), units.take(2).count()) else { return Ok(()) };
    // For each place, the divisor of the terms from there on.
    let mut after = vec![0; linear.terms.len() + 1];
    for (place, term) in linear.terms.iter().enumerate().rev() {
        after[place] = after[place + 1].gcd(&term.coefficient);
    }
    let mut before = 0;
    for (place, &term) in linear.terms.iter().enumerate() {
        let modulus = before.gcd(&after[place + 1]);
        if modulus > 1 && after[0] == 1 && workspace.domain(term.var).is_bounded() {
            return impose(workspace, term, right, modulus);
        }
        before = before.gcd(&term.coefficient);
    }
    Ok(())
}

/// `term ≡ right` modulo a number that has no divisor in common with its coefficient.
fn impose(
    workspace: &mut Workspace,
    Term { var, coefficient }: Term,
    right: i64,
    modulus: i64,
) -> Outcome {
    let (Range { min, max }, wide) = (workspace.domain(var).hull(), i128::from(modulus));
    let inverse = i128::from(coefficient).mod_floor(&wide).extended_gcd(&wide).x;
    let first = min + (inverse * i128::from(right) - i128::from(min)).mod_floor(&wide) as i64;
    if first + modulus > max {
        return workspace.restrict(var.into(), &Domain::around(first.into(), first.into()));
    }
    let steps = Domain::from(Range::new(0, (max - first) / modulus));
    if workspace.relations.may_scale(var, modulus, &steps) {
        let step = workspace.add_variable(steps, |known| (known.integers[var] - first) / modulus);
        workspace.link(var, Affine { var: step, scale: modulus, offset: first })?;
    }
    Ok(())
}
