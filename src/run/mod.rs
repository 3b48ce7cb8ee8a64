//! A whole run: prepare the problem, search it in one stage or several, and hand over what is found.

mod audit;
mod collector;
mod explain;
mod front;
mod handle;
mod job;
mod launch;
mod message;
mod neighbours;
mod pareto;
mod prepare;
mod region;
mod repeats;
mod shared;
mod solo;
mod stages;
mod tally;
mod team;
mod worker;

use std::ops::ControlFlow;
use std::time::Instant;

use fzn_lib::Model;

use self::audit::KnownSolution;
use self::collector::Collector;
use self::job::Job;
use self::message::{Message, News};
use self::pareto::Sweep;
pub use self::prepare::{Preparation, Prepared, prepare};
use self::shared::SharedState;
use self::stages::Stages;
use crate::api::{Error, Event, Options, Outcome, Report, Solution, Statistics};
use crate::lower::{Goals, Order, is_scripted};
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
    let report = run(model, options, &mut on_event)?;
    if report.outcome == Outcome::Unsatisfiable {
        explain::report(model, options, &mut on_event)?;
    }
    Ok(report)
}

fn run(
    model: &Model,
    options: &Options,
    on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let (start, goals) = (Instant::now(), Goals::read(model)?);
    let has_stages = goals.list.len() > 1
        || goals.order == Order::Pareto
        || (options.all_optimal && !goals.list.is_empty());
    if has_stages && is_scripted(model) {
        let cause = "`on_restart` steers one search, and cannot serve several goals or all optima";
        return Err(Error::unsupported(model.solve_location(), cause.to_owned()));
    }
    // A script may end the search although there are better solutions.
    let known = audit::known_values(model, options).filter(|_| !is_scripted(model));
    let mut collector = Collector::new(model, &goals, options, on_event);
    let (end, reached_limit) = match prepare(model, options, known.as_deref())? {
        Preparation::Ready(prepared) => {
            collector.note_presolve(prepared.problem(), prepared.time);
            let end = match (has_stages, goals.order) {
                (false, _) => search_once(&prepared, options, &mut collector)?,
                (true, Order::Lexicographic) => {
                    Stages::new(&prepared, options, &mut collector).optimise_hierarchy()?
                }
                (true, Order::Pareto) => {
                    Sweep::new(Stages::new(&prepared, options, &mut collector)).run()?
                }
            };
            prepared.discard();
            return Ok(collector.report(end));
        }
        Preparation::Infeasible { reached_limit } => {
            assert!(known.is_none() || reached_limit, "audit: presolve refutes the known solution");
            (End::Exhausted, reached_limit)
        }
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

fn search_once(
    prepared: &Prepared,
    options: &Options,
    collector: &mut Collector,
) -> Result<End, Error> {
    let (problem, shared) = (prepared.problem(), SharedState::new(options.threads));
    let known =
        prepared.presolved.known.clone().map(|known| KnownSolution::new(known, problem, options));
    let end = launch::search(
        Job { known: known.as_ref(), ..Job::new(prepared, problem, options, &shared) },
        collector,
    )?;
    known.iter().for_each(|known| known.conclude(end == End::Exhausted && collector.may_prove()));
    Ok(end)
}
