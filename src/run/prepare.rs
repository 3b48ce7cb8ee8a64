//! Lowers and presolves a model, once for all workers.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use fzn_lib::{Location, Model, Value};

use crate::api::{Error, LearningMode, Options};
use crate::load::obstacle_to_learning;
use crate::lower::{Names, lower};
use crate::origin::Origin;
use crate::presolve::{Failure, Presolved, presolve};
use crate::problem::{Domain, Problem, SetVar, Solution};
use crate::proof::{self, Proof};
use crate::ranges::Range;

/// A problem with more constraints than this takes long enough to free that the caller should not wait.
const LARGE_PROBLEM: usize = 10_000;

pub struct Prepared<'a> {
    pub model: &'a Model,
    pub names: Names,
    pub presolved: Presolved,
    pub proof: Option<Arc<Proof>>,
    pub time: Duration,
}

pub enum Preparation<'a> {
    Ready(Box<Prepared<'a>>),
    /// There is no solution, or none within the limit of the integers.
    Infeasible {
        reached_limit: bool,
    },
    Stopped,
}

/// `known` is the solution that an audit follows.
pub fn prepare<'a>(
    model: &'a Model,
    options: &Options,
    known: Option<&[Value]>,
) -> Result<Preparation<'a>, Error> {
    let start = Instant::now();
    let Some((problem, names)) = lower(model, options)? else { return Ok(Preparation::Stopped) };
    let before = describe(&problem);
    match presolve(problem, options, known.map(|values| names.solution(values))) {
        Ok(presolved) => {
            if !presolved.counts.is_empty() {
                let counts = Vec::from_iter(
                    presolved.counts.iter().map(|(rule, count)| format!("{rule} {count}")),
                );
                log::info!("presolve leaves {}, of {before}", describe(&presolved.problem));
                log::info!("changes by each rule: {}", counts.join(", "));
            }
            Ok(Preparation::Ready(Box::new(Prepared {
                model,
                names,
                presolved,
                proof: None,
                time: start.elapsed(),
            })))
        }
        Err(Failure::Infeasible { origin, reached_limit }) => {
            log_failure(model, origin);
            Ok(Preparation::Infeasible { reached_limit })
        }
        Err(Failure::Stopped) => Ok(Preparation::Stopped),
        Err(Failure::Unsupported { origin, cause }) => Err(unsupported(model, origin, cause)),
        Err(Failure::NoUniverse(set, bound)) => Err(no_universe(model, &names, set, &bound)),
    }
}

/// Like [`prepare`], for a run that writes the proof `name`. It does not presolve.
pub fn prepare_proof<'a>(
    model: &'a Model,
    name: &Path,
    options: &Options,
) -> Result<Preparation<'a>, Error> {
    let start = Instant::now();
    let (problem, names, proof) = proof::begin(model, name, options)?;
    log::info!("the proof's problem has {}", describe(&problem));
    let presolved = Presolved::unchanged(problem);
    let prepared = Prepared { model, names, presolved, proof, time: start.elapsed() };
    Ok(Preparation::Ready(Box::new(prepared)))
}

impl Prepared<'_> {
    pub fn origin_in_model(&self, origin: Origin) -> Origin {
        self.proof.as_ref().map_or(origin, |proof| proof.origin_in_model(origin))
    }

    pub fn problem(&self) -> &Problem {
        &self.presolved.problem
    }

    /// Whether engines may learn. If they must and cannot, that is an error.
    pub fn may_learn(&self, options: &Options) -> Result<bool, Error> {
        match (options.learning, obstacle_to_learning(self.problem(), options.set_representation)) {
            (LearningMode::On, Some((set, cause))) => {
                let variable = self.names.of_set(set, self.model);
                let cause =
                    format!("cannot learn with `{}`: {cause}; use --learning off", variable.name());
                Err(Error::unsupported(variable.location(), cause))
            }
            (mode, obstacle) => Ok(mode != LearningMode::Off && obstacle.is_none()),
        }
    }

    /// Frees a large problem on another thread, or here if no thread can be started.
    pub fn discard(self) {
        if self.is_large() {
            let presolved = self.presolved;
            _ = std::thread::Builder::new().spawn(move || drop(presolved));
        }
    }

    pub fn is_large(&self) -> bool {
        self.problem().constraints.len() > LARGE_PROBLEM
    }

    /// Completes a solution of the presolved problem, and gives the values of the model's variables.
    pub fn translate(&self, solution: &mut Solution, values: &mut Vec<Value>) {
        self.presolved.postsolve.apply(solution);
        values.clear();
        values.extend(self.names.values(self.model, solution));
    }
}

fn describe(problem: &Problem) -> String {
    if !log::log_enabled!(log::Level::Info) {
        return String::new();
    }
    let sets = problem.universes.values().flatten().count();
    let variables = problem.open_vars().count() + sets + problem.float_domains.len();
    format!("{variables} variables and {} constraints", problem.constraints.len())
}

fn location(model: &Model, origin: Origin) -> Option<Location> {
    let Origin::Source(position) = origin else { return None };
    Some(model.constraints().nth(position as usize)?.location())
}

pub fn log_failure(model: &Model, origin: Origin) {
    if log::log_enabled!(log::Level::Info)
        && let Some(location) = location(model, origin)
    {
        log::info!("the constraint on line {} fails before any search", location.line);
    }
}

pub fn unsupported(model: &Model, origin: Origin, cause: &str) -> Error {
    Error::unsupported(
        location(model, origin).unwrap_or(Location { line: 1, column: 1 }),
        cause.to_owned(),
    )
}

fn no_universe(model: &Model, names: &Names, set: SetVar, bound: &Domain) -> Error {
    let variable = names.of_set(set, model);
    let name = variable.name();
    let cause = match bound.check_as_set() {
        Err(limit) if variable.domain() != fzn_lib::Domain::Set(&[Range::ALL.values()]) => {
            format!("`{name}` is over too large a universe: {limit}")
        }
        _ => format!("`{name}` needs a universe: none was found from its constraints"),
    };
    Error::unsupported(variable.location(), cause)
}
