//! A whole run: choose whether to learn, start the workers, and hand over what they find.

mod audit;
mod board;
mod collector;
mod explain;
mod neighbours;
mod solo;
mod team;
mod worker;

use std::ops::ControlFlow;

use fzn_lib::Model;

use self::audit::KnownSolution;
use self::collector::Collector;
use self::solo::Verdict;
use self::worker::Job;
use crate::compile::{check_learning, is_scripted};
use crate::engine::{WithLearning, WithoutLearning};
use crate::search::Part;
use crate::{Error, Event, LearningMode, Options, Outcome, Report, Solution};

/// Solves `model`, and shows each solution to `on_solution`, which may end the run.
pub fn solve(
    model: &Model,
    options: &Options,
    mut on_solution: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Report, Error> {
    solve_observed(model, options, |event| match event {
        Event::Solution(solution) => on_solution(solution),
        _ => ControlFlow::Continue(()),
    })
}

/// Like [`solve`], but shows `on_event` more than the solutions. It is called on the caller's thread.
pub fn solve_observed(
    model: &Model,
    options: &Options,
    mut on_event: impl FnMut(Event) -> ControlFlow<()>,
) -> Result<Report, Error> {
    // A script may end the search although there are better solutions.
    let known = KnownSolution::of(model, options).filter(|_| !is_scripted(model));
    let report = run(model, options, known.as_ref(), &mut on_event)?;
    known.iter().for_each(|known| known.conclude(report.outcome));
    if report.outcome == Outcome::Unsatisfiable {
        explain::report(model, options, &mut on_event)?;
    }
    Ok(report)
}

fn run(
    model: &Model,
    options: &Options,
    known: Option<&KnownSolution>,
    on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let mut learns = match (options.learning, check_learning(model, options)) {
        (LearningMode::On, Err(error)) => return Err(error),
        (mode, possible) => mode != LearningMode::Off && possible.is_ok(),
    };
    // A script has one history, which neither a second thread nor a second engine could share.
    let is_scripted = is_scripted(model);
    let is_alone = options.threads <= 1 || is_scripted;
    let job = Job { model, options, number: 0, part: Part::Alone, board: None, known };
    let mut collector = Collector::new(model, options, on_event);
    collector.remembers = is_scripted;

    if learns
        && options.learning == LearningMode::Auto
        && !is_scripted
        && (is_alone || job.enumerates())
    {
        match solo::try_learning(job, !is_alone, &mut collector)? {
            Verdict::Ended(end) => return Ok(collector.report(end)),
            Verdict::StartOver { learns: verdict } => learns = verdict,
        }
    }
    let end = match (is_alone, learns) {
        (true, true) => solo::run::<WithLearning>(job, &mut collector)?,
        (true, false) => solo::run::<WithoutLearning>(job, &mut collector)?,
        (false, _) => team::run(job, learns, &mut collector)?,
    };
    Ok(collector.report(end))
}
