//! The tasks of a `cumulative` of which no two fit side by side form a `disjunctive`, which reasons
//! more strongly about them (Baptiste and Le Pape, 2000).

use std::cmp::Reverse;

use crate::presolve::machines::Machines;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Global, Problem, Task};

pub const RULE: Rule = Rule::global("large tasks", Keeps::All, 2, run);

/// For only two tasks, time-tabling propagates as much as a `disjunctive`.
const FEWEST_TASKS: usize = 3;

fn run(workspace: &mut Workspace) -> Outcome {
    let mut machines = Machines::of(&workspace.problem);
    workspace.edit_constraints(|workspace, constraints| {
        for constraint in constraints {
            let Some(Global::Cumulative { tasks, capacity }) = constraint.global() else {
                continue;
            };
            let Some(large) = large_tasks(tasks, *capacity, &workspace.problem) else { continue };
            let origin = constraint.origin;
            let is_whole =
                large.len() == tasks.len() && each_fits(tasks, *capacity, &workspace.problem);
            if is_whole {
                workspace.remove(constraint);
            } else if machines.has_all(large.iter().map(|task| task.start.var)) {
                continue;
            }
            machines.add(&large);
            let machine =
                Global::Disjunctive { tasks: large, is_strict: false, is_implied: !is_whole };
            workspace.add(Constraint::new(machine, origin));
        }
        Ok(())
    })
}

fn large_tasks(tasks: &[Task], capacity: Affine, problem: &Problem) -> Option<Vec<Task>> {
    let room = problem.bounds(capacity)?.max.max(0);
    let least = |task: &Task| problem.bounds(task.usage).map_or(0, |usage| usage.min.max(0));
    let mut large = tasks.to_vec();
    large.sort_by_key(|task| Reverse(least(task)));
    let clashes = large.windows(2).take_while(|pair| least(&pair[0]) + least(&pair[1]) > room);
    let count = clashes.count() + 1;
    let alone = large.iter().take(count).map(|&task| Task { usage: Affine::constant(1), ..task });
    (count >= FEWEST_TASKS).then(|| alone.collect())
}

/// Whether each task fits under the capacity when it runs alone, whatever its usage is.
fn each_fits(tasks: &[Task], capacity: Affine, problem: &Problem) -> bool {
    let fits = |task: &Task| {
        let (usage, capacity) = (problem.bounds(task.usage)?, problem.bounds(capacity)?);
        Some(0 <= usage.min && usage.max <= capacity.min)
    };
    tasks.iter().all(|task| fits(task) == Some(true))
}
