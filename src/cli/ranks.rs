//! `--mpi`: this process is one rank of a job. The root reads and prints, and the others follow.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::sleep;
use std::time::{Duration, Instant};

use vantage::{Error, Event, Model, Options, Ranks, Report};

use super::backend::Backend;
use super::flags::Flags;
use super::input::Input;
use super::solve;
use crate::signals::watch_signals;
use crate::terminal::exit_status;

/// How long a rank waits for the others to finalise MPI.
const PATIENCE: Duration = Duration::from_secs(5);
/// How long a follower waits for the root to end the run and print.
const TIME_FOR_ROOT: Duration = Duration::from_millis(600);

pub fn run(flags: &Flags, start: Instant) -> Result<ExitCode, String> {
    let options = flags.options();
    signal_hook::flag::register(signal_hook::consts::SIGUSR1, options.stop.clone())
        .map_err(|error| format!("cannot watch for signals: {error}"))?;
    let ranks = Arc::new(Ranks::join(&options).map_err(|error| error.to_string())?);
    if !ranks.is_root() {
        return follow(&ranks, &options);
    }
    let status = solve::run(flags, &options, start, ranks.clone());
    let left = ranks.leave(PATIENCE);
    // If the run has failed, its cause has already been reported.
    left.or_else(|error| if status == 0 { Err(error.to_string()) } else { Ok(()) })?;
    Ok(status.into())
}

fn follow(ranks: &Arc<Ranks>, options: &Options) -> Result<ExitCode, String> {
    watch_signals(vec![options.stop.clone()])?;
    let (watched, stop) = (ranks.clone(), options.stop.clone());
    // This thread ends the process even if the solver is slow to stop.
    let watchdog = move || {
        while !stop.load(Relaxed) {
            sleep(Duration::from_millis(10));
        }
        watched.heed_signal(TIME_FOR_ROOT);
        sleep(TIME_FOR_ROOT);
        std::process::exit(watched.leave(PATIENCE).is_err().into());
    };
    std::thread::Builder::new().spawn(watchdog).map_err(|error| error.to_string())?;
    let mut has_rescued = false;
    let followed = ranks.follow(options, |model, values| {
        let mut text = Vec::new();
        model.write_solution(values, &mut text);
        text.extend_from_slice(b"----------\n");
        has_rescued = exit_status(io::stdout().write_all(&text)) == 0;
    });
    let Err(error) = followed.and_then(|()| ranks.leave(PATIENCE)) else {
        return Ok(ExitCode::SUCCESS);
    };
    if has_rescued {
        return Err(error.to_string());
    }
    // The launcher ends all ranks when one fails, and the root should print first.
    sleep(TIME_FOR_ROOT);
    Ok(ExitCode::FAILURE)
}

impl Backend for Ranks {
    const GRACE: Duration = Duration::from_millis(100);

    fn read(&self, input: &mut Input) -> Result<Model, String> {
        input.read(Some(&|text| self.share(text)))
    }

    fn solve(
        &self,
        model: &Model,
        options: &Options,
        on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Report, Error> {
        let cores = std::thread::available_parallelism().map_or(usize::MAX, usize::from);
        if options.threads > cores {
            log::warn!(
                "rank 0 has {} threads, but may use only {cores} of the cores; \
                 try `mpiexec --bind-to none` or `srun --cpus-per-task`",
                options.threads
            );
        }
        Ranks::solve(self, model, options, on_event)
    }

    fn before_exit(&self) -> Result<(), Error> {
        self.leave(PATIENCE)
    }
}
