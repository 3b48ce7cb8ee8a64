//! A product or a selection that a constant argument has made linear becomes an equation. So does
//! an absolute value whose sign is known.

use crate::presolve::rule::Rule;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Domain, Global, Kind, Linear, Problem};

pub const RULE: Rule = Rule::local("constant arguments", apply);

fn apply(workspace: &mut Workspace, constraint: &mut Constraint) -> Outcome {
    if let Some((factor, view, result)) =
        constraint.global().and_then(|global| as_multiple(global, &workspace.problem))
        && [view, result].iter().all(|view| workspace.domain(view.var).is_modest())
        && let Some(linear) = Linear::new([(factor, view), (-1, result)], &Domain::single(0))
    {
        (constraint.kind, constraint.strength) = (Kind::Linear(linear), None);
        workspace.reductions += 1;
    }
    Ok(())
}

/// `factor · view = result`
fn as_multiple(global: &Global, problem: &Problem) -> Option<(i64, Affine, Affine)> {
    Some(match *global {
        Global::Product { x, y, result } if let Some(factor) = x.as_constant() => {
            (factor, y, result)
        }
        Global::Product { x, y, result } => (y.as_constant()?, x, result),
        Global::Element { index, ref entries, result } => {
            (1, *entries.get(index.as_constant()?)?, result)
        }
        Global::ConstantElement { index, base, ref entries, result } => {
            let place = usize::try_from(index.as_constant()?.checked_sub(base)?).ok()?;
            (1, Affine::constant(*entries.get(place)?), result)
        }
        Global::IfThenElse { ref conditions, ref values, result } => {
            let truths = conditions.iter().map(|&condition| Affine::from(condition).as_constant());
            let (truth, &value) = truths.zip(values).find(|(truth, _)| *truth != Some(0))?;
            (truth?, value, result)
        }
        Global::Maximum { ref operands, result } if let [only] = operands[..] => (1, only, result),
        Global::Absolute { x, result } => match problem.bounds(x)? {
            bounds if bounds.min >= 0 => (1, x, result),
            bounds if bounds.max <= 0 => (-1, x, result),
            _ => return None,
        },
        _ => return None,
    })
}
