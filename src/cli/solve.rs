//! Solving one file: from its text to the last line of output.

use std::collections::HashSet;
use std::io::Write;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use fzn_lib::Goal;
use log::{Level, LevelFilter};
use vantage::{Error, Event, Options, Outcome};

use super::backend::Backend;
use super::explanation::Narrator;
use super::flags::Flags;
use super::input::Input;
use super::output::{Output, SharedOutput};
use super::progress::{self, Table};
use super::watchdog;
use crate::terminal::{complain, exit_status};

/// Returns the exit status.
pub fn run(flags: &Flags, options: &Options, start: Instant, backend: Arc<impl Backend>) -> u8 {
    start_log(flags.verbose, start);
    let progress = flags.verbose.then(|| Table::new(start));
    let output = SharedOutput::new(Output::new(flags.statistics, progress));
    let deadline = flags.time_limit().and_then(|limit| start.checked_add(limit));
    let solved = watchdog::start(deadline, options, output.clone(), backend.clone())
        .map_err(|error| format!("error: cannot watch for signals and the time limit: {error}"))
        .and_then(|()| solve(flags, options, &output, start, &*backend));
    match solved {
        Ok(status) => status,
        Err(message) => {
            // The solutions before an error were checked, and still stand.
            exit_status(output.lock().abandon());
            complain(&message);
            1
        }
    }
}

/// Returns the exit status, or a message for the user.
fn solve(
    flags: &Flags,
    options: &Options,
    output: &SharedOutput,
    start: Instant,
    backend: &impl Backend,
) -> Result<u8, String> {
    let mut input = Input::new(&flags.file);
    // The process ends with the run, which frees the model faster than dropping it would.
    let model = std::mem::ManuallyDrop::new(backend.read(&mut input)?);
    log::info!(
        "read {} variables and {} constraints",
        model.variables().len(),
        model.constraints().len()
    );
    output.lock().figures.read_time = start.elapsed();
    output.lock().figures.has_objective = !matches!(model.goal(), Goal::Satisfy);
    output.lock().prints_each = flags.asks_for_each_solution();
    let limits = [flags.num_solutions, flags.most_optima()].into_iter().flatten();
    output.lock().most_solutions = limits.filter(|&limit| limit > 0).min();

    let (mut written, mut narrator) = (Ok(()), Narrator::new(&model));
    let report = backend.solve(&model, options, &mut |event| {
        let mut output = output.lock();
        match event {
            Event::Solution(solution) => written = output.add(&model, solution),
            Event::Candidate(solution) => written = output.add_candidate(&model, solution),
            Event::Bound(bound) => output.add_bound(bound),
            Event::Progress(statistics) => output.add_progress(statistics),
            Event::Core(names) => output.set_core(names),
            Event::Explanation(explanation) => output.explanation = narrator.tell(explanation),
            _ => {}
        }
        let is_reached = |limit, count| count > 0 && limit == Some(count);
        let is_enough = is_reached(flags.num_solutions, output.figures.solutions)
            || is_reached(flags.most_optima(), output.final_solutions);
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
    if report.outcome == Outcome::RangeExceeded && report.statistics.float_variables > 0 {
        log::warn!(
            "part of the search lay beyond the range or the resolution of 64-bit numbers, so it \
             proves nothing; give the variables bounds, or scale the model"
        );
    } else if report.outcome == Outcome::RangeExceeded {
        log::warn!(
            "an unbounded integer reached the end of its range, ±(2^63 - 2), so the search proves \
             nothing about values beyond it; give the variables bounds"
        );
    }
    let written =
        written.and_then(|()| output.lock().finish(report.outcome, Some(report.statistics)));
    if flags.verbose {
        progress::show_contributions(&report.contributions);
    }
    Ok(exit_status(written))
}

fn start_log(verbose: bool, start: Instant) {
    // Each warning is printed once, although every engine of a run gives it.
    let warnings = Mutex::new(HashSet::new());
    let level = if verbose { LevelFilter::Info } else { LevelFilter::Warn };
    env_logger::Builder::new()
        .filter_module("vantage", level)
        .filter_module("fzn_vantage", level)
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
