//! `x mod m = r`, for constants `m` and `r`, becomes `x = m·q + r` for a new variable `q`.

use crate::engine::Halt;
use crate::presolve::rule::{Rule, Switch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Domain, Global, HUGE, Kind};
use crate::ranges::Range;

pub const RULE: Rule = Rule::local("remainders", apply).under(Switch::Both);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    let Some(&Global::Remainder { x, y, result }) = constraint.global() else { return Ok(()) };
    let (Some(divisor), Some(remainder)) = (y.as_constant(), result.as_constant()) else {
        return Ok(());
    };
    let modulus = divisor.abs();
    if remainder.abs() >= modulus {
        return Err(Halt::Conflict);
    } else if modulus >= HUGE {
        return Ok(());
    }
    let Some(values) = workspace.problem.bounds(x) else { return Ok(()) };
    // The remainder has the sign of `x`, so the quotient does too.
    let signs = match remainder.signum() {
        0 => Range::ALL.into(),
        1 => Domain::at_least(0),
        _ => Domain::at_most(0),
    };
    let quotients = Domain::from(values).preimage(modulus, remainder).intersection(&signs);
    if quotients.is_empty() {
        return Err(Halt::Conflict);
    }
    let quotient = workspace.add_variable(quotients, |known| known.value(x) / modulus);
    constraint.kind =
        Kind::sum([(1, x), (-modulus, quotient.into())].into_iter(), Domain::single(remainder));
    workspace.reductions += 1;
    Ok(())
}
