//! A whole run: prepare the problem, choose whether to learn, start the workers, and hand over what
//! they find.

mod audit;
mod collector;
mod explain;
mod handle;
mod job;
mod message;
mod neighbours;
mod prepare;
mod shared;
mod solo;
mod team;
mod worker;

use std::ops::ControlFlow;
use std::time::Instant;

use fzn_lib::Model;

use self::audit::KnownSolution;
use self::collector::Collector;
use self::job::Job;
use self::message::{Message, News};
#[cfg(test)]
pub use self::prepare::Prepared;
pub use self::prepare::{Preparation, prepare};
use self::shared::SharedState;
use self::solo::Verdict;
use crate::api::{Error, Event, LearningMode, Options, Outcome, Report, Solution, Statistics};
use crate::engine::{WithLearning, WithoutLearning};
use crate::lower::is_scripted;
use crate::search::End;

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
    let (start, mut collector) = (Instant::now(), Collector::new(model, options, on_event));
    let (end, reached_limit) = match prepare(model, options, known.map(|known| &known.values[..]))?
    {
        Preparation::Ready(prepared) => {
            let shared = SharedState::new(options.threads);
            let end =
                search(Job { known, ..Job::new(&prepared, options, &shared) }, &mut collector)?;
            prepared.discard();
            return Ok(collector.report(end));
        }
        Preparation::Infeasible { reached_limit } => (End::Exhausted, reached_limit),
        Preparation::Stopped => (End::Stopped, false),
    };
    let failures = (end == End::Exhausted).into();
    let statistics = Statistics { failures, init_time: start.elapsed(), ..Statistics::default() };
    _ = collector.take(
        0,
        Message { news: News::early_end(reached_limit), strategy: "presolve", statistics },
    );
    Ok(collector.report(end))
}

fn search(job: Job, collector: &mut Collector) -> Result<End, Error> {
    let mut learns = job.prepared.may_learn(job.options)?;
    // A script has one history, which neither a second thread nor a second engine could share.
    let is_scripted = job.prepared.problem().is_scripted();
    let is_alone = job.options.threads <= 1 || is_scripted;
    collector.remembers = is_scripted;
    if learns
        && job.options.learning == LearningMode::Auto
        && !is_scripted
        && (is_alone || job.enumerates())
    {
        match solo::try_learning(job, !is_alone, collector)? {
            Verdict::Ended(end) => return Ok(end),
            Verdict::StartOver { learns: verdict } => learns = verdict,
        }
    }
    match (is_alone, learns) {
        (true, true) => solo::run::<WithLearning>(job, collector),
        (true, false) => solo::run::<WithoutLearning>(job, collector),
        (false, _) => team::run(job, learns, collector),
    }
}
