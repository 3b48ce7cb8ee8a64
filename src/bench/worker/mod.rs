//! The process that makes one run and checks its answer.
//!
//! It reads a task from standard input and prints the record. `bench` holds that input open, so
//! however `bench` ends, even by SIGKILL, the worker sees it close and ends the run's processes.

mod check;
mod family;
mod flatzinc;
mod supervisor;
mod transcript;

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use self::flatzinc::FlatZinc;
use self::supervisor::{Ending, GRACE, Supervisor, Usage};
use self::transcript::Transcript;
use super::failure::Result;
use super::record::{Fault, FaultKind, Limits, Milliseconds, Record, Status, VERSION};
use super::task::Task;
use crate::signals::watch_signals;

/// MiniZinc signals a solver that is this late.
const PATIENCE: Duration = Duration::from_secs(1);

/// The longest that a run and its check take together.
pub fn longest_time(limits: Limits) -> Duration {
    limits.time_ms.duration() + check::time_limit(limits) + 2 * GRACE
}

pub fn serve() -> Result<()> {
    let abandoned = Arc::<AtomicBool>::default();
    watch_signals(vec![abandoned.clone()])?;
    let mut line = String::new();
    let task = io::stdin().read_line(&mut line).and_then(|_| Ok(serde_json::from_str(&line)?));
    let task: Task = task.map_err(|error| format!("a worker was given no task: {error}"))?;
    let closed = abandoned.clone();
    let watcher = std::thread::Builder::new().spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        closed.store(true, Ordering::Relaxed);
    });
    let reply = watcher
        .map_err(|error| format!("cannot start a thread: {error}"))
        .and_then(|_| measure(&task, &mut Supervisor::new(abandoned)?));
    let reply = serde_json::to_vec(&reply).map_err(|error| error.to_string())?;
    // If `bench` has gone, there is nobody to tell.
    let _ = io::stdout().write_all(&reply).and_then(|()| io::stdout().flush());
    Ok(())
}

fn measure(task: &Task, supervisor: &mut Supervisor) -> Result<Record> {
    let Task { instance, solver, limits, .. } = task;
    let flatzinc = instance.is_flatzinc().then(|| FlatZinc::prepare(&instance.model, supervisor));
    let flatzinc = flatzinc.transpose()?;
    let mut command = supervisor.minizinc(&solver.entrant.name, *limits);
    command.args(&solver.entrant.flags);
    match &flatzinc {
        // MiniZinc does not pass `--intermediate` on for FlatZinc.
        Some(flatzinc) => command
            .args((flatzinc.is_optimisation && solver.takes_all_solutions).then_some("-a"))
            .arg(&flatzinc.path),
        None => command.arg(&instance.model).args(&instance.data),
    };
    let mut transcript = Transcript::default();
    let usage = supervisor.run(command, *limits, |time, line| {
        transcript.read(time, line, limits.time_ms);
        ControlFlow::Continue(())
    })?;

    let (status, finished_ms) = transcript.conclusion();
    let fault = fault(&transcript, &usage, *limits);
    let check = transcript.solution.is_some();
    let check = check.then(|| check::check(task, flatzinc.as_ref(), &transcript, supervisor));
    Ok(Record {
        version: VERSION,
        instance: instance.name.clone(),
        digest: task.digest.clone(),
        solver: solver.entrant.clone(),
        limits: *limits,
        minizinc: task.minizinc.clone(),
        host: sysinfo::System::host_name().ok(),
        goal: transcript.goal(),
        status,
        objective: transcript.objective(),
        compiled_ms: transcript.compiled,
        trace: transcript.trace,
        finished_ms,
        elapsed_ms: Milliseconds::of(usage.elapsed),
        peak_memory_mib: usage.peak_bytes.div_ceil(1 << 20),
        fault,
        check: check.transpose()?,
    })
}

fn fault(transcript: &Transcript, usage: &Usage, limits: Limits) -> Option<Fault> {
    let fault = |kind, message: &str| Some(Fault { kind, message: message.to_owned() });
    let limit = limits.time_ms.duration();
    let is_compiled = transcript.compiled.is_some() || transcript.status() != Status::Unknown;
    if usage.ending == Ending::OutOfMemory {
        let stage = if is_compiled { "solving" } else { "compiling" };
        fault(FaultKind::OutOfMemory, &format!("it passed the memory limit while {stage}"))
    } else if !is_compiled && usage.elapsed >= limit {
        fault(FaultKind::CompileTimeout, "compiling took all of the time")
    } else if usage.elapsed >= limit + PATIENCE {
        fault(FaultKind::Overrun, "it was still running a second after the time limit")
    } else if let Some(cause) = transcript.failure(usage) {
        fault(if is_compiled { FaultKind::Crash } else { FaultKind::CompileError }, &cause)
    } else {
        None
    }
}
