//! Hands the runs to worker processes, and stores what they hand back.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use super::failure::Result;
use super::progress::Progress;
use super::record::Record;
use super::store::Journal;
use super::task::Task;
use crate::signals::watch_signals;

const TICK: Duration = Duration::from_millis(100);

/// The position of a task, and all that its worker printed.
type Reply = (usize, Vec<u8>);

struct Worker {
    process: Child,
    start: Instant,
}

impl Drop for Worker {
    /// Waiting closes the worker's input, which tells it to end its processes and exit.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}

/// Tells whether all tasks were run, as opposed to a signal cutting them short. Either way, and on
/// an error, no process is left when it returns.
pub fn run_all(tasks: &[Task], jobs: NonZeroUsize, journal: &mut Journal) -> Result<bool> {
    let signalled = Arc::<AtomicBool>::default();
    watch_signals(vec![signalled.clone()])?;
    let mut progress = Progress::new(tasks, jobs);
    let (sender, replies) = channel();
    let mut waiting = tasks.iter().enumerate();
    let mut running = BTreeMap::new();
    loop {
        for (position, task) in waiting.by_ref().take(jobs.get() - running.len()) {
            let worker = start(position, task, sender.clone())
                .map_err(|error| format!("cannot start a worker: {error}"))?;
            running.insert(position, worker);
        }
        if running.is_empty() {
            return Ok(true);
        }
        progress.estimate(running.values().map(|worker| worker.start.elapsed()));
        let reply = replies.recv_timeout(TICK);
        // A signal may have reached the solver too, so a result that comes after it is not stored.
        if signalled.load(Ordering::Relaxed) {
            running.values_mut().for_each(|worker| drop(worker.process.stdin.take()));
            return Ok(false);
        }
        if let Ok((position, reply)) = reply
            && let Some(mut worker) = running.remove(&position)
        {
            let record = read(&reply, &mut worker, &tasks[position])?;
            journal.append(&record)?;
            progress.add(&record, worker.start.elapsed());
        }
    }
}

fn start(position: usize, task: &Task, sender: Sender<Reply>) -> io::Result<Worker> {
    // On Linux the workers are of this very build, even if its file is replaced meanwhile.
    let this = if cfg!(target_os = "linux") { "/proc/self/exe".as_ref() } else { &*task.checker };
    let mut command = Command::new(this);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, "fzn-vantage");
    command.args(["bench", "--worker"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut worker = Worker { process: command.spawn()?, start: Instant::now() };
    let (Some(input), Some(mut output)) = (&mut worker.process.stdin, worker.process.stdout.take())
    else {
        return Err(io::ErrorKind::BrokenPipe.into());
    };
    input.write_all((serde_json::to_string(task)? + "\n").as_bytes())?;
    std::thread::Builder::new().spawn(move || {
        // A reply that is cut short does not parse, and is reported then.
        let mut reply = Vec::new();
        let _ = output.read_to_end(&mut reply);
        let _ = sender.send((position, reply));
    })?;
    Ok(worker)
}

/// A worker fails for reasons that say nothing about the solver, so nothing is recorded.
fn read(reply: &[u8], worker: &mut Worker, task: &Task) -> Result<Record> {
    let reply: Result<Record> = serde_json::from_slice(reply).unwrap_or_else(|_| {
        let ending =
            worker.process.wait().map_or_else(|error| error.to_string(), |s| s.to_string());
        Err(format!("its worker ended without a result ({ending})"))
    });
    reply.map_err(|cause| {
        format!(
            "cannot run {:?} on {:?}: {cause}\nThe finished runs are stored, and the same command \
             resumes.",
            task.solver.entrant.label, task.instance.name
        )
    })
}
