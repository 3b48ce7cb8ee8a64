//! If the start of an optional task equals another variable whenever the task is present, that
//! variable becomes its start. For the options of an `alternative`, the resource then sees the bounds
//! of the main task.

use hashbrown::{HashMap, HashSet};

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Global, Kind, Literal, Problem, Task, Var};
use crate::table::Table;

pub const RULE: Rule = Rule::global("shared starts", Keeps::All, 2, run).once();

/// For each variable, the views that it equals under a control.
type Equals = HashMap<Var, Vec<(Literal, Affine)>>;

fn run(workspace: &mut Workspace) -> Outcome {
    let problem = &workspace.problem;
    let mut is_optional = Table::<Var, bool>::default();
    let tasks = problem.constraints.iter().filter_map(Constraint::global).flat_map(Global::tasks);
    for task in tasks.filter(|task| task.is_present != Literal::TRUE) {
        *is_optional.entry(task.start.var) = true;
    }
    if is_optional.len() == 0 {
        return Ok(());
    }
    let equals = equals(problem, &is_optional);
    let exclusions = problem.constraints.iter().filter_map(Constraint::exclusion);
    let exclusions = HashSet::<_>::from_iter(exclusions.flat_map(|[a, b]| [[a, b], [b, a]]));
    let shared = |task: &Task| {
        let is_implied = |control: Literal| {
            control == task.is_present || exclusions.contains(&[task.is_present, !control])
        };
        let &(_, image) = equals.get(&task.start.var)?.iter().find(|pair| is_implied(pair.0))?;
        let offset = task.start.offset + image.offset;
        (task.start.scale == 1).then_some(Affine { offset, ..image })
    };
    workspace.edit_constraints(|workspace, constraints| {
        for constraint in constraints {
            let Kind::Global(global) = &mut constraint.kind else { continue };
            let mut has_changed = false;
            for task in global.tasks_mut() {
                let is_modest = |view| workspace.problem.bounds(view).is_some();
                if is_modest(task.start)
                    && let Some(start) = shared(task).filter(|&start| is_modest(start))
                {
                    (task.start, has_changed) = (start, true);
                }
            }
            if has_changed {
                workspace.rewrote(constraint);
            }
        }
        Ok(())
    })
}

/// Only the start of an optional task is replaced, and only by a variable that is no such start.
fn equals(problem: &Problem, is_optional: &Table<Var, bool>) -> Equals {
    let mut equals = Equals::new();
    for constraint in problem.constraints.iter().filter(|constraint| !constraint.is_unconditional())
    {
        if let Kind::Linear(linear) = &constraint.kind
            && let ([x, y], Some(difference)) = (&linear.terms[..], linear.equals())
            && (x.coefficient, y.coefficient) == (1, -1)
        {
            for (own, other, offset) in [(x.var, y.var, difference), (y.var, x.var, -difference)] {
                if is_optional.value(own) && !is_optional.value(other) {
                    let image = Affine { offset, ..other.into() };
                    equals.entry(own).or_default().push((constraint.control.holds_if, image));
                }
            }
        }
    }
    equals
}
