//! The process: flags in, solutions out, and an exit status.

mod flags;
mod input;
mod output;
mod watchdog;

use std::collections::HashSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use fzn_lib::Goal;
use log::{Level, LevelFilter};
use vantage::{Error, Event, Options, Outcome};

use self::flags::{Command, Flags};
use self::input::Input;
use self::output::Output;

/// The output, which the solver and the watchdog take turns with.
#[derive(Clone)]
struct SharedOutput(Arc<Mutex<Output>>);

impl SharedOutput {
    fn lock(&self) -> MutexGuard<'_, Output> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub fn run() -> ExitCode {
    let start = Instant::now();
    match Command::read() {
        Command::Solve(flags) => run_solver(&flags, start),
        Command::Propagators => {
            exit_status(io::stdout().write_all(vantage::describe_propagators().as_bytes())).into()
        }
    }
}

fn run_solver(flags: &Flags, start: Instant) -> ExitCode {
    start_log(flags.verbose, start);
    let options = flags.options();
    let output = SharedOutput(Arc::new(Mutex::new(Output::new(flags.statistics))));
    let deadline = flags.time_limit().and_then(|limit| start.checked_add(limit));
    let solved = watchdog::start(deadline, options.stop.clone(), output.clone())
        .map_err(|error| format!("error: cannot watch for signals and the time limit: {error}"))
        .and_then(|()| solve(flags, &options, &output, start));
    match solved {
        Ok(written) => exit_status(written).into(),
        Err(message) => {
            // The solutions before an error were checked, and still stand.
            exit_status(output.lock().abandon());
            complain(&message);
            ExitCode::FAILURE
        }
    }
}

/// Fails with a message for the user, or else tells whether the output could be written.
fn solve(
    flags: &Flags,
    options: &Options,
    output: &SharedOutput,
    start: Instant,
) -> Result<io::Result<()>, String> {
    let input = Input(&flags.file);
    // The process ends with the run, which frees the model faster than dropping it would.
    let model = std::mem::ManuallyDrop::new(input.read()?);
    log::info!(
        "read {} variables and {} constraints",
        model.variables().len(),
        model.constraints().len()
    );
    output.lock().read_time = start.elapsed();
    output.lock().prints_each = matches!(model.goal(), Goal::Satisfy)
        || flags.all_solutions
        || flags.intermediate
        || flags.num_solutions.is_some();

    let mut written = Ok(());
    let report = vantage::solve_observed(&model, options, |event| {
        let mut output = output.lock();
        match event {
            Event::Solution(solution) => written = output.add(&model, solution),
            Event::Bound(bound) => output.add_bound(bound),
            _ => {}
        }
        let is_enough = output.solutions() > 0 && flags.num_solutions == Some(output.solutions());
        if is_enough || written.is_err() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    let report = report.map_err(|error| match error {
        Error::Unsupported { location, .. } => input.error_at(location, error),
        _ => format!("{}: error: {error}", input.name()),
    })?;
    if report.outcome == Outcome::RangeExceeded {
        log::warn!(
            "an unbounded integer reached the end of its range, ±(2^63 - 2), so the search proves \
             nothing about values beyond it; give the variables bounds"
        );
    }
    Ok(written.and_then(|()| output.lock().finish(report.outcome, Some(report.statistics))))
}

/// A reader that has gone away wants no more, which is no error.
fn exit_status(written: io::Result<()>) -> u8 {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("error: cannot write the output: {error}"));
            1
        }
        _ => 0,
    }
}

fn complain(message: &str) {
    // There is nowhere to report that standard error is closed.
    let _ = writeln!(io::stderr(), "{message}");
}

fn start_log(verbose: bool, start: Instant) {
    // Each engine of a run reads the model, and would give the same warnings.
    let warnings = Mutex::new(HashSet::new());
    env_logger::Builder::new()
        .filter_level(if verbose { LevelFilter::Info } else { LevelFilter::Warn })
        .format(move |line, record| match record.level() {
            Level::Error | Level::Warn => {
                let mut warnings = warnings.lock().unwrap_or_else(PoisonError::into_inner);
                match warnings.insert(record.args().to_string()) {
                    true => writeln!(line, "warning: {}", record.args()),
                    false => Ok(()),
                }
            }
            _ => writeln!(line, "{:8.3} s  {}", start.elapsed().as_secs_f64(), record.args()),
        })
        .init();
}
