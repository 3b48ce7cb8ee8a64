//! `fzn-vantage bench`: runs MiniZinc solvers on sets of instances.
//!
//! Each pair of an instance and a solver is run and checked by a worker process, and becomes one
//! stored record. Everything that is reported is worked out from the stored records alone.

mod arguments;
mod failure;
mod instances;
mod items;
mod objective;
mod progress;
mod record;
mod report;
mod schedule;
mod slurm;
mod solver;
mod store;
mod task;
mod worker;

use std::path::Path;
use std::process::ExitCode;

pub use self::arguments::Arguments;
use self::failure::{Result, cannot};
use self::record::Limits;
use self::store::{Journal, Results};
use self::task::Task;
use crate::terminal::complain;

const INTERRUPTED: u8 = 130;

pub fn run(arguments: &Arguments) -> ExitCode {
    let done = match (&arguments.out, arguments.limits()) {
        (None, _) => worker::serve().map(|()| ExitCode::SUCCESS),
        (Some(out), None) => report::publish(out),
        (Some(out), Some(limits)) => run_sets(arguments, limits, out),
    };
    done.unwrap_or_else(|message| {
        complain(&format!("error: {message}"));
        ExitCode::FAILURE
    })
}

fn run_sets(arguments: &Arguments, limits: Limits, out: &Path) -> Result<ExitCode> {
    let solvers = solver::look_up_all(&arguments.solver)?;
    let instances = instances::find(&arguments.sets)?;
    let checker = std::env::current_exe().map_err(cannot("find", Path::new("fzn-vantage")))?;
    let minizinc = solver::minizinc_version()?;

    std::fs::create_dir_all(out).map_err(cannot("create", out))?;
    let claim = arguments.slurm.is_none().then(|| store::claim(out, arguments.shard));
    let claim = claim.transpose()?;
    let results = Results::load(out)?;
    let mut tasks = Vec::new();
    for (position, instance) in instances.iter().enumerate() {
        if arguments.shard.is_some_and(|shard| !shard.has(position)) {
            continue;
        }
        let digest = instance.digest()?;
        tasks.extend(solvers.iter().map(|solver| Task {
            instance: instance.clone(),
            digest: digest.clone(),
            solver: solver.clone(),
            limits,
            checker: checker.clone(),
            minizinc: minizinc.clone(),
        }));
    }
    tasks.iter().try_for_each(|task| results.admit(task.conditions()))?;

    let Some(claim) = claim else {
        slurm::write(arguments, &tasks, out)?;
        return Ok(ExitCode::SUCCESS);
    };
    let planned = tasks.len();
    if planned == 0 {
        complain(&format!("This shard is empty: there are {} instances.", instances.len()));
        return Ok(ExitCode::SUCCESS);
    }
    tasks.retain(|task| !results.has(&task.instance.name, &task.solver.entrant.label));
    complain(&format!("{planned} runs: {} stored, {} to do", planned - tasks.len(), tasks.len()));
    if !schedule::run_all(&tasks, arguments.jobs, &mut Journal::open(claim)?)? {
        complain("Interrupted. The finished runs are stored, and the same command resumes.");
        return Ok(INTERRUPTED.into());
    }
    report::publish(out)
}
