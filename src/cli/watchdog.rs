//! Ends the process on time, whatever the solver is doing.
//!
//! A signal or the time limit sets the stop flag. The search notices it within microseconds, and
//! finishes the output itself. Anything slower, such as reading a large file or waiting for a pipe,
//! is overtaken: the watchdog prints what has been found and exits.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use vantage::Outcome;

use super::{SharedOutput, exit_status};

const TICK: Duration = Duration::from_millis(10);
/// How long the solver has to finish by itself.
const GRACE: Duration = Duration::from_millis(25);

pub fn start(
    deadline: Option<Instant>,
    stop: Arc<AtomicBool>,
    output: SharedOutput,
) -> io::Result<()> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, stop.clone())?;
    }
    let is_late = move || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    stop.fetch_or(is_late(), Ordering::Relaxed);
    let watch = move || {
        while !stop.load(Ordering::Relaxed) && !is_late() {
            std::thread::sleep(
                deadline.map_or(TICK, |deadline| TICK.min(deadline - Instant::now())),
            );
            output.lock().flush()?;
        }
        stop.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        let mut output = output.lock();
        if !output.is_finished() {
            // The lock is held to the end, so that nothing is printed after the status.
            std::process::exit(exit_status(output.finish(Outcome::Incomplete, None)).into());
        }
        Ok(())
    };
    std::thread::Builder::new().spawn(move || {
        if let failed @ Err(_) = watch() {
            std::process::exit(exit_status(failed).into());
        }
    })?;
    Ok(())
}
