//! Ends the process on time, whatever the solver is doing.
//!
//! A signal or the time limit sets the stop flag. The search notices it within microseconds, and
//! finishes the output itself. If the solver is slower to stop, as when it reads a large file or waits
//! for input, the watchdog prints what has been found and exits.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{Builder, sleep};
use std::time::{Duration, Instant};

use vantage::{Options, Outcome};

use super::backend::Backend;
use super::output::SharedOutput;
use crate::signals::watch_signals;
use crate::terminal::{complain, exit_status};

const TICK: Duration = Duration::from_millis(10);
/// How long after a signal a reader has to take the output. After the time limit it may take as
/// long as it likes, so that a slow reader loses nothing.
const PATIENCE: Duration = Duration::from_secs(1);
/// How long a run with a proof has to finish it.
const GRACE_FOR_PROOF: Duration = Duration::from_secs(10);

pub fn start<B: Backend>(
    deadline: Option<Instant>,
    options: &Options,
    output: SharedOutput,
    backend: Arc<B>,
) -> io::Result<()> {
    let (stop, has_proof) = (options.stop.clone(), options.proof.is_some());
    let (signalled, grace) =
        (Arc::<AtomicBool>::default(), if has_proof { GRACE_FOR_PROOF } else { B::GRACE });
    watch_signals(vec![stop.clone(), signalled.clone()]).map_err(io::Error::other)?;
    stop.fetch_or(is_past(deadline), Ordering::Relaxed);
    Builder::new().spawn(move || {
        if let Some(written) = watch(deadline, &stop, &output, grace) {
            let status = exit_status(written);
            if has_proof {
                complain(
                    "error: there is no proof: the run was stopped before it could be finished",
                );
                std::process::exit(1);
            }
            let ended =
                backend.before_exit().inspect_err(|error| complain(&format!("error: {error}")));
            std::process::exit(if ended.is_ok() { status.into() } else { 1 });
        }
    })?;
    // This thread never writes, so a full pipe cannot block it.
    Builder::new().spawn(move || {
        while !signalled.load(Ordering::Relaxed) {
            sleep(10 * TICK);
        }
        sleep(PATIENCE);
        std::process::exit(1);
    })?;
    Ok(())
}

fn is_past(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// Flushes the output until the run is to stop, and then waits for `grace`. Returns `None` if the
/// solver has finished the output. Otherwise the process must exit, with the result of writing.
fn watch(
    deadline: Option<Instant>,
    stop: &AtomicBool,
    output: &SharedOutput,
    grace: Duration,
) -> Option<io::Result<()>> {
    while !stop.load(Ordering::Relaxed) && !is_past(deadline) {
        sleep(deadline.map_or(TICK, |deadline| TICK.min(deadline - Instant::now())));
        if let failed @ Err(_) = output.lock().flush() {
            return Some(failed);
        }
    }
    stop.store(true, Ordering::Relaxed);
    sleep(grace);
    let mut output = output.lock();
    let written = (!output.is_finished()).then(|| output.finish(Outcome::Incomplete, None))?;
    // The lock is held to the end, so that nothing is printed after the status.
    std::mem::forget(output);
    Some(written)
}
