//! Dual fixing. If lowering a variable never hurts a constraint or the objective, it is fixed at its
//! least value. If that hurts only below some value, the greater values are removed. The same goes
//! for raising it.

use crate::presolve::locks::Locks;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Domain, HUGE};
use crate::ranges::Range;
use crate::table::Table;

pub const RULE: Rule = Rule::global("dual fixing", Keeps::Optimum, 3, run);

fn run(workspace: &mut Workspace) -> Outcome {
    let locks = Locks::new(&workspace.problem, &Table::default(), true);
    for var in Vec::from_iter(workspace.problem.open_vars()) {
        let Some(kept) = worth_keeping(workspace.domain(var), locks.harmless[var]) else {
            continue;
        };
        if let Some(known) = &mut workspace.known {
            known.integers[var] = known.integers[var].clamp(kept.min, kept.max);
        }
        workspace.restrict(var.into(), &kept.into())?;
    }
    if let Some(known) = &mut workspace.known {
        locks.follow(&workspace.problem, known);
    }
    Ok(())
}

/// Bounds to which any other value of the domain can be moved without harm, if there is such a value.
fn worth_keeping(domain: &Domain, harmless: Range) -> Option<Range> {
    if !domain.is_modest() {
        return None;
    } else if harmless == Range::ALL {
        return Some(Range::single(domain.any_value()));
    }
    let is_small = |value: &i64| value.unsigned_abs() < HUGE.unsigned_abs();
    let max = domain.first_from(harmless.min).filter(is_small).unwrap_or(i64::MAX);
    let min = domain.last_to(harmless.max.min(max)).filter(is_small).unwrap_or(i64::MIN);
    (min > domain.hull().min || max < domain.hull().max).then_some(Range::new(min, max))
}
