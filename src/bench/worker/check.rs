//! Feeds a solution back into its model.
//!
//! MiniZinc compiles the model with the solution as data and the standard decompositions, so the
//! solver's library and flags play no part. That mostly decides the matter. Variables that the
//! solution does not print are searched for by this executable, which checks what it finds against
//! the plain definitions of the constraints, or by Gecode if this executable gives no answer.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::flatzinc::FlatZinc;
use super::supervisor::{Ending, Supervisor};
use super::transcript::{OBJECTIVE, Transcript};
use crate::bench::failure::Result;
use crate::bench::items::{assignments, has_float};
use crate::bench::objective::Goal;
use crate::bench::record::{Check, Limits, Milliseconds, Status};
use crate::bench::task::Task;

/// A solver may leave out constraints that the model marks as breaking symmetry.
const WITHOUT_SYMMETRY_BREAKING: [&str; 2] =
    ["-D", "mzn_ignore_symmetry_breaking_constraints=true"];

pub fn time_limit(limits: Limits) -> Duration {
    limits.time_ms.duration().max(Duration::from_secs(30))
}

enum Finding {
    Holds,
    Breaks(String),
    Undecided(String),
}

struct Checker<'a> {
    supervisor: &'a mut Supervisor,
    answer: &'a Transcript,
    files: Vec<OsString>,
    limits: Limits,
    deadline: Instant,
}

pub fn check(
    task: &Task,
    flatzinc: Option<&FlatZinc>,
    answer: &Transcript,
    supervisor: &mut Supervisor,
) -> Result<Check> {
    let solution = answer.solution.clone().unwrap_or_default();
    if answer.status() == Status::Unsatisfiable {
        let reason = "it printed a solution, and then that there is none".to_owned();
        return Ok(Check::Wrong { reason, solution });
    }
    let files = if let Some(flatzinc) = flatzinc {
        vec![supervisor.write("check.mzn", &flatzinc.fixed_to(&solution)?)?.into()]
    } else {
        let values = assignments(&solution).filter(|(name, _)| name != OBJECTIVE);
        let data: String = values.map(|(name, value)| format!("{name} = {value};\n")).collect();
        let data = supervisor.write("solution.dzn", &data)?;
        let files = [&task.instance.model].into_iter().chain(&task.instance.data).chain([&data]);
        files.map(OsString::from).collect()
    };
    let configuration = serde_json::json!({
        "id": "org.vantage.check",
        "name": "Check",
        "version": env!("CARGO_PKG_VERSION"),
        "executable": task.checker.to_string_lossy(),
        "stdFlags": ["-i", "-t"],
    });
    let own = supervisor.write("check.msc", &configuration.to_string())?;
    let own = own.to_string_lossy();

    let deadline = Instant::now() + time_limit(task.limits);
    let mut checker = Checker { supervisor, answer, files, limits: task.limits, deadline };
    let mut finding = checker.ask(&own, &[])?;
    let mut solver = &*own;
    if let Finding::Undecided(_) = finding
        && let decided @ (Finding::Holds | Finding::Breaks(_)) = checker.ask("gecode", &[])?
    {
        (finding, solver) = (decided, "gecode");
    }
    if let Finding::Breaks(_) = finding
        && let Finding::Holds = checker.ask(solver, &WITHOUT_SYMMETRY_BREAKING)?
    {
        finding = Finding::Holds;
    }
    Ok(match finding {
        Finding::Holds => Check::Right,
        // The compiler compares floats exactly, and solvers do not.
        Finding::Breaks(reason) if has_float(&solution) => {
            Check::Unchecked { reason: format!("{reason}, which may be due to rounding") }
        }
        Finding::Breaks(reason) => Check::Wrong { reason, solution },
        Finding::Undecided(reason) => Check::Unchecked { reason },
    })
}

impl Checker<'_> {
    fn ask(&mut self, solver: &str, flags: &[&str]) -> Result<Finding> {
        let out_of_time = Finding::Undecided("the check ran out of time".to_owned());
        let time_ms = Milliseconds::of(self.deadline.saturating_duration_since(Instant::now()));
        if time_ms == Milliseconds(0) {
            return Ok(out_of_time);
        }
        let limits = Limits { time_ms, ..self.limits };
        let mut command = self.supervisor.minizinc(solver, limits);
        command.args(["-G", "std", "--allow-multiple-assignments"]).args(flags).args(&self.files);

        // The objective may rest on variables that are not printed, so it is enough to reach it.
        let claimed = self.answer.objective();
        let standing = |found: &Transcript| {
            let goal = found.goal().unwrap_or(Goal::Satisfy);
            found.solution.as_ref().map(|_| goal.compare(found.objective(), claimed))
        };
        let mut found = Transcript::default();
        let usage = self.supervisor.run(command, limits, |time, line| {
            found.read(time, line, time_ms);
            match standing(&found).is_some_and(|order| order.is_ge()) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })?;

        let is_optimal = |transcript: &Transcript| transcript.status() == Status::Optimal;
        Ok(match (standing(&found), claimed.zip(found.objective())) {
            (Some(order), Some((claimed, real))) if order.is_gt() && is_optimal(self.answer) => {
                Finding::Breaks(format!(
                    "it calls {claimed} optimal, but its solution gives {real}"
                ))
            }
            (Some(order), _) if order.is_ge() => Finding::Holds,
            (_, Some((claimed, real))) if is_optimal(&found) => {
                Finding::Breaks(format!("it prints {claimed}, but its solution gives {real}"))
            }
            _ if found.status() == Status::Unsatisfiable => {
                Finding::Breaks("the solution breaks the model".to_owned())
            }
            _ if usage.ending == Ending::OutOfMemory => {
                Finding::Undecided("the check ran out of memory".to_owned())
            }
            _ => match found.failure(&usage) {
                Some(cause) => Finding::Undecided(format!("the check failed: {cause}")),
                None if Instant::now() >= self.deadline => out_of_time,
                None => Finding::Undecided("the check came to no answer".to_owned()),
            },
        })
    }
}
