//! If the objective comes after the tasks of a resource, as a makespan does, the energy of the
//! present ones has to fit between their earliest start and the objective. For a resource with
//! optional tasks, this rule adds that as a linear constraint.
//!
//! Probing in a scratch engine tells what the presence of each task implies, such as its duration.

use crate::engine::{Halt, Level, State};
use crate::load::Encoding;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::scratch::{Scratch, try_literal, with_scratch};
use crate::presolve::tails::Tails;
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{
    Affine, Constraint, Domain, Global, Kind, Linear, Literal, Problem, Task, Term, Var,
};
use crate::views::View;

pub const RULE: Rule = Rule::global("loads", Keeps::All, 12, run).once();

/// The engine's work on probing, for each task of a resource.
const WORK_PER_TASK: u64 = 20_000;

/// What holds of a task if it is present.
struct Work {
    is_present: Literal,
    earliest_start: i128,
    energy: i128,
    /// From its end to the objective.
    tail: i128,
}

fn run(workspace: &mut Workspace) -> Outcome {
    let objectives = Vec::from_iter(workspace.problem.objectives().filter(|view| view.scale > 0));
    objectives.into_iter().try_for_each(|objective| bound(objective.var, workspace))
}

fn bound(objective: Var, workspace: &mut Workspace) -> Outcome {
    let problem = &workspace.problem;
    let is_optional = |task: &Task| task.is_present != Literal::TRUE;
    let globals = problem.constraints.iter().filter_map(Constraint::global);
    let resources = Vec::from_iter(globals.filter(|global| global.tasks().iter().any(is_optional)));
    if resources.is_empty() {
        return Ok(());
    }
    let tails = Tails::new(problem, objective);
    let resources = Vec::from_iter(resources.into_iter().cloned());
    let rows = with_scratch(workspace, |problem, engine, encoding| {
        let mut rows = Vec::new();
        for resource in &resources {
            let (mut works, tasks) = (Vec::new(), resource.tasks());
            let end = engine.work() + WORK_PER_TASK * tasks.len() as u64;
            for task in tasks {
                let may_probe = engine.work() < end;
                works.extend(work(task, may_probe, &tails, engine, encoding)?);
            }
            rows.extend(row(resource, &works, objective.into(), problem));
        }
        Ok(rows)
    })?;
    rows.into_iter().flatten().for_each(|row| workspace.require(Kind::Linear(row)));
    Ok(())
}

fn work(
    task: &Task,
    may_probe: bool,
    tails: &Tails,
    engine: &mut Scratch,
    encoding: &Encoding,
) -> Result<Option<Work>, Halt> {
    let is_present = encoding.lit(task.is_present);
    let is_settled = !may_probe || engine.store.is_assigned(is_present);
    let is_possible = is_settled || try_literal(engine, is_present)?;
    let store = &engine.store;
    let least = |view: Affine| encoding.view(view).min(store);
    let is_enforced = |control| store.is_true(encoding.lit(control));
    let least_of_term = |Term { var, coefficient }| {
        let signed = Affine { scale: coefficient.signum(), ..var.into() };
        i128::from(coefficient.abs()) * i128::from(least(signed))
    };
    let tail = tails.under(task.start.var, is_enforced, least_of_term);
    let [start, duration, usage] =
        [task.start, task.duration, task.usage].map(|at| i128::from(least(at)));
    let counts = is_possible && task.start.scale == 1 && duration > 0 && usage > 0;
    let work = tail.filter(|_| counts).map(|tail| Work {
        is_present: task.is_present,
        earliest_start: start,
        energy: duration * usage,
        tail: tail - i128::from(task.start.offset) - duration,
    });
    engine.backtrack(Level::ROOT);
    Ok(work)
}

/// `Σ energy · is_present ≤ capacity · (objective - idle)`, unless fewer than two tasks count or the
/// numbers would be huge.
fn row(resource: &Global, works: &[Work], objective: Affine, problem: &Problem) -> Option<Linear> {
    if works.len() < 2 {
        return None;
    }
    let capacity = problem.bounds(resource.capacity()?)?.max.max(0);
    let head = works.iter().map(|work| work.earliest_start).min()?;
    let tail = works.iter().map(|work| work.tail).min()?;
    // If no task is present, the objective need not follow any.
    let idle = (head + tail).min(problem.bounds(objective)?.min.into());
    let term = |work: &Work| Some((work.energy.try_into().ok()?, work.is_present.into()));
    let mut terms = works.iter().map(term).collect::<Option<Vec<(i64, Affine)>>>()?;
    terms.extend([(-capacity, objective), (capacity, Affine::constant(idle.try_into().ok()?))]);
    Linear::new(terms, &Domain::at_most(0))
}
