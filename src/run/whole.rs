//! A whole run: prepare the problem, search it in one stage or several, and hand over what is found.

use std::ops::ControlFlow;
use std::time::Instant;

use fzn_lib::Model;

use super::audit::{self, KnownSolution};
use super::collector::Collector;
use super::explain;
use super::job::Job;
use super::launch::{self, Team};
use super::message::{Message, News};
use super::pareto::Sweep;
use super::prepare::{Preparation, Prepared, prepare, prepare_proof};
use super::shared::SharedState;
use super::stages::Stages;
use crate::api::{Error, Event, LearningMode, Options, Outcome, Report, Statistics};
use crate::lower::{Goals, Order, is_scripted};
use crate::search::End;

pub fn solve(
    model: &Model,
    options: &Options,
    team: Team,
    on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let report = run(model, options, team, on_event)?;
    if report.outcome == Outcome::Unsatisfiable {
        explain::report(model, options, on_event)?;
    }
    Ok(report)
}

fn run(
    model: &Model,
    options: &Options,
    team: Team,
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
    // `on_restart` may end the search although there are better solutions.
    let known = match audit::known_values(model, options) {
        Some(values) if !is_scripted(model) => Some(values),
        _ => None,
    };
    let mut collector = Collector::new(model, &goals, options, on_event);
    let preparation = match (&options.proof, obstacle_to_proof(&goals, has_stages, options)) {
        (None, _) => prepare(model, options, known.as_deref())?,
        (Some(name), None) => prepare_proof(model, name, options)?,
        (Some(_), Some(obstacle)) => {
            let cause = format!("--proof does not take {obstacle}");
            return Err(Error::unsupported(model.solve_location(), cause));
        }
    };
    let (end, reached_limit) = match preparation {
        Preparation::Ready(prepared) => {
            collector.note_presolve(prepared.problem(), prepared.time);
            let end = match (has_stages, goals.order) {
                (false, _) => search_once(&prepared, options, team, &mut collector)?,
                (true, Order::Lexicographic) => {
                    Stages::new(&prepared, options, team, &mut collector).optimise_hierarchy()?
                }
                (true, Order::Pareto) => {
                    Sweep::new(Stages::new(&prepared, options, team, &mut collector)).run()?
                }
            };
            if let Some(proof) = &prepared.proof {
                proof
                    .conclude(end == End::Exhausted && collector.may_prove(), collector.bound())?;
            }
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

fn obstacle_to_proof(goals: &Goals, has_stages: bool, options: &Options) -> Option<&'static str> {
    match options.learning {
        _ if options.workers() > 1 => Some("several threads or ranks"),
        _ if has_stages && options.all_optimal => Some("all optimal solutions"),
        _ if has_stages || goals.is_annotated => Some("several goals"),
        LearningMode::Off => Some("--learning off"),
        _ => None,
    }
}

fn search_once(
    prepared: &Prepared,
    options: &Options,
    team: Team,
    collector: &mut Collector,
) -> Result<End, Error> {
    let (problem, shared) = (prepared.problem(), SharedState::new(options.workers()));
    let known =
        prepared.presolved.known.clone().map(|known| KnownSolution::new(known, problem, options));
    let end = launch::search(
        Job { known: known.as_ref(), ..Job::new(prepared, problem, options, &shared) },
        team,
        collector,
    )?;
    if let Some(known) = &known {
        known.conclude(end == End::Exhausted && collector.may_prove());
    }
    Ok(end)
}
