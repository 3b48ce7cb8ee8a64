//! A whole run: compile, search, check, and hand over each solution.

use std::ops::ControlFlow;
use std::time::Instant;

use fzn_lib::{Domain, Goal, Model, Term, Value};

use crate::compile::{Abort, Compiled, check_learning, compile};
use crate::engine::{Domains, Engine, Halt, Learning, Variable, WithLearning, WithoutLearning};
use crate::ranges::Range;
use crate::search::{End, Search};
use crate::views::{Unknown, View};
use crate::{Error, LearningMode, Options, Outcome, Report, Solution, Statistics};

/// A model with more constraints than this takes long enough to free that the caller should not wait.
const LARGE_MODEL: usize = 10_000;

/// Solves `model`, and shows each solution to `on_solution`, which may end the run.
pub fn solve(
    model: &Model,
    options: &Options,
    mut on_solution: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let learns = match (options.learning, check_learning(model, options.set_representation)) {
        (LearningMode::On, Err(error)) => return Err(error),
        (mode, possible) => mode != LearningMode::Off && possible.is_ok(),
    };
    match learns {
        true => run::<WithLearning>(model, options, &mut on_solution),
        false => run::<WithoutLearning>(model, options, &mut on_solution),
    }
}

fn run<L: Learning>(
    model: &Model,
    options: &Options,
    on_solution: &mut dyn FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let engine = Engine::<L>::new(options.stop.clone());
    run_on(engine, model, options, on_solution)
}

pub fn run_on<L: Learning>(
    mut engine: Engine<L>,
    model: &Model,
    options: &Options,
    on_solution: &mut dyn FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let start = Instant::now();
    let compiled = compile(model, options, &mut engine);
    let posted = Statistics { init_time: start.elapsed(), ..size_of(&engine) };
    let Compiled { unknowns, plan } = match compiled {
        Ok(compiled) => compiled,
        Err(Abort::Error(error)) => return Err(error),
        Err(Abort::Halt(halt)) => {
            let end = if halt == Halt::Conflict { End::Exhausted } else { End::Stopped };
            let statistics = Statistics {
                failures: (end == End::Exhausted).into(),
                propagations: engine.statistics.propagations,
                ..posted
            };
            return Ok(Report { outcome: outcome(end, false, &engine), statistics });
        }
    };
    log::info!(
        "posted {} integer variables, {} Boolean variables, {} set variables and {} propagators",
        posted.int_variables,
        posted.bool_variables,
        posted.set_variables,
        posted.propagators
    );

    let start = Instant::now();
    let wants_more = options.all_solutions || !matches!(model.goal(), Goal::Satisfy);
    let mut search = Search::new(engine, plan);
    let (mut values, mut has_solution) = (Vec::new(), false);
    let end = loop {
        if let Err(end) = search.next_solution() {
            break end;
        }
        has_solution = true;
        values.clear();
        let domains = &search.engine.store;
        values.extend(
            model
                .variables()
                .zip(&unknowns)
                .map(|(variable, &unknown)| value(variable, unknown, domains)),
        );
        if options.check {
            model.check(&values)?;
        }
        let statistics = progress(&search, posted, start);
        let solution =
            Solution { values: &values, objective: objective(model, &values), statistics };
        if on_solution(&solution).is_break() || !wants_more {
            break End::Stopped;
        }
    };
    let report = Report {
        outcome: outcome(end, has_solution, &search.engine),
        statistics: progress(&search, posted, start),
    };
    if model.constraints().len() > LARGE_MODEL {
        // If no thread can be had, the search is dropped here after all.
        let _ = std::thread::Builder::new().spawn(move || drop(search));
    }
    Ok(report)
}

fn value(variable: fzn_lib::Variable, unknown: Unknown, domains: &Domains) -> Value {
    match (unknown, variable.domain()) {
        (Unknown::Int(view), Domain::Bool) => Value::Bool(view.min(domains) == 1),
        (Unknown::Int(view), _) => Value::Int(view.min(domains)),
        (Unknown::Set(set), _) => {
            Value::Set(domains.sets.members(set.var).map(Range::values).collect())
        }
    }
}

fn outcome<L: Learning>(end: End, has_solution: bool, engine: &Engine<L>) -> Outcome {
    match end {
        End::Stopped => Outcome::Incomplete,
        End::Exhausted if engine.reached_limit() => Outcome::RangeExceeded,
        End::Exhausted if has_solution => Outcome::Complete,
        End::Exhausted => Outcome::Unsatisfiable,
    }
}

fn objective(model: &Model, values: &[Value]) -> Option<Value> {
    let (Goal::Minimize(term) | Goal::Maximize(term)) = model.goal() else { return None };
    match term {
        Term::Var(id) => Some(values[id.index()].clone()),
        Term::Bool(value) => Some(Value::Bool(value)),
        Term::Int(value) => Some(Value::Int(value)),
        Term::Float(value) => Some(Value::Float(value)),
        _ => None,
    }
}

fn size_of<L: Learning>(engine: &Engine<L>) -> Statistics {
    let mut statistics =
        Statistics { propagators: engine.propagator_count() as u64, ..Default::default() };
    for variable in
        engine.variables().filter(|&variable| engine.store.subject(variable) == variable)
    {
        match variable {
            Variable::Bool(_) => statistics.bool_variables += 1,
            Variable::Int(_) => statistics.int_variables += 1,
            Variable::Set(_) => statistics.set_variables += 1,
        }
    }
    statistics
}

fn progress<L: Learning>(search: &Search<L>, posted: Statistics, start: Instant) -> Statistics {
    let (searched, propagated) = (search.statistics, search.engine.statistics);
    Statistics {
        nodes: searched.nodes,
        failures: searched.failures,
        restarts: searched.restarts,
        backjumps: searched.backjumps,
        peak_depth: searched.peak_depth,
        nogoods: propagated.nogoods,
        propagations: propagated.propagations,
        solve_time: start.elapsed(),
        ..posted
    }
}
