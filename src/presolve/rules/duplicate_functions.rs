//! Two functions of the same arguments have the same result.

use hashbrown::HashMap;

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Argument, Global, Kind, Slot};

pub const RULE: Rule = Rule::global("duplicate functions", Keeps::All, 1, run);

/// A call is compared with at most this many earlier ones that have the same variables.
const MOST_COMPARISONS: usize = 4;

fn run(workspace: &mut Workspace) -> Outcome {
    workspace.edit_constraints(|workspace, constraints| {
        let mut seen = HashMap::<(&str, Vec<Slot>), Vec<(Global, Affine)>>::new();
        for constraint in constraints.iter_mut().filter(|constraint| constraint.is_unconditional())
        {
            let Kind::Global(global) = &mut constraint.kind else { continue };
            let Some(&mut result) = global.result_mut() else { continue };
            // A constraint with a strength annotation stays. So does one whose result is too large
            // for a linear equation.
            if constraint.strength.is_some() || !workspace.domain(result.var).is_modest() {
                continue;
            }
            let mut call = Global::clone(global);
            if let Some(result) = call.result_mut() {
                *result = Affine::constant(0);
            }
            let mut variables = Vec::new();
            call.visit_variables(&mut |slot| variables.push(slot));
            let others = seen.entry((call.name(), variables)).or_default();
            if let Some(&(_, known)) = others.iter().find(|(other, _)| is_same(other, &call)) {
                workspace.origin = constraint.origin;
                workspace.equate(known, result);
                workspace.remove(constraint);
            } else if others.len() < MOST_COMPARISONS {
                others.push((call, result));
            }
        }
        Ok(())
    })
}

/// For calls with the same variables. A constant array is compared in place, and seldom to its end.
fn is_same(first: &Global, second: &Global) -> bool {
    match (first, second) {
        (
            Global::ConstantElement { base, entries, .. },
            Global::ConstantElement { base: other_base, entries: other_entries, .. },
        ) => base == other_base && entries == other_entries,
        _ => slots(first) == slots(second),
    }
}

fn slots(global: &Global) -> Vec<Slot> {
    let mut slots = Vec::new();
    global.visit(&mut |slot| slots.push(slot));
    slots
}
