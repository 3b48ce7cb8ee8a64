//! A seeded fuzzer for whole models, with random options, and with tiny thresholds as well as the
//! shipped ones. It lives in the crate so that it can audit reasons. A failing model is shrunk.
//!
//! `VANTAGE_FUZZ=100` runs a hundred times as many models.

mod floats;
mod generate;
mod globals;
mod objectives;
mod sets;

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use fzn_lib::{Goal, Model, Term, Value};

use self::generate::{Declared, Generator, Instance, Size};
use crate::compile::{Abort, compile};
use crate::engine::{Assignment, Engine, Learning, State, WithLearning, WithoutLearning};
use crate::propagators::harness::product;

use crate::tuning::Tuning;
use crate::views::{Unknown, View};
use crate::{Event, LearningMode, Options, Outcome, SetRepresentation};

type Tuple = Vec<i64>;

const MODES: [LearningMode; 3] = [LearningMode::On, LearningMode::Off, LearningMode::Auto];

#[test]
fn small_models_agree_with_brute_force() {
    let size = |random: &mut Rng| Size {
        ints: random.usize(1..=4),
        bools: random.usize(1..=3),
        sets: 0,
        constraints: random.usize(1..=4),
    };
    compare_with_brute_force(7000, size);
}

#[test]
fn small_models_with_sets_agree_with_brute_force() {
    let size = |random: &mut Rng| Size {
        ints: random.usize(1..=2),
        bools: 1,
        sets: random.usize(1..=3),
        constraints: random.usize(1..=3),
    };
    compare_with_brute_force(2000, size);
}

fn compare_with_brute_force(count: u64, size: impl Fn(&mut Rng) -> Size) {
    fuzz(
        count,
        size,
        |_, _| {},
        |instance, model, random| {
            let tuples = product(instance.variables.iter().map(|variable| variable.values.clone()));
            let solutions: BTreeSet<Tuple> = tuples
                .into_iter()
                .filter(|tuple| model.check(&values(instance, tuple)).is_ok())
                .collect();
            assert_eq!(audited::<WithLearning>(instance, model, random), solutions);
            assert_eq!(audited::<WithoutLearning>(instance, model, random), solutions);
            for learning in MODES {
                check_run(instance, model, &solutions, learning, random);
            }
        },
    );
}

/// These are too large for brute force, but large enough for long nogoods and deep backjumps.
#[test]
fn larger_models_agree_with_search_without_learning_or_views() {
    let size = |random: &mut Rng| match random.u8(..3) {
        0 => Size { ints: 4, bools: 4, sets: 5, constraints: 60 },
        _ => Size { ints: 9, bools: 7, sets: 0, constraints: 60 },
    };
    fuzz(80, size, plant_solution, |instance, model, random| {
        let mut everything = instance.clone();
        everything.variables.iter_mut().for_each(|variable| variable.is_shown = true);
        everything.solve = ":: restart_none satisfy".to_owned();
        let options = Options {
            all_solutions: true,
            recover_views: false,
            learning: LearningMode::Off,
            ..Options::default()
        };
        let solutions = run(instance, &parse(&everything), &options).found.into_iter().collect();
        for learning in MODES {
            check_run(instance, model, &solutions, learning, random);
        }
    });
}

/// Keeps only the constraints that one random assignment satisfies.
fn plant_solution(instance: &mut Instance, random: &mut Rng) {
    let tuple: Tuple = instance
        .variables
        .iter()
        .map(|variable| variable.values[random.usize(..variable.values.len())])
        .collect();
    let (planted, mut alone) = (values(instance, &tuple), instance.clone());
    instance.constraints.retain(|constraint| {
        alone.constraints = vec![constraint.clone()];
        parse(&alone).check(&planted).is_ok()
    });
}

pub fn rounds(count: u64) -> u64 {
    count * std::env::var("VANTAGE_FUZZ").map_or(1, |effort| effort.parse().unwrap())
}

fn fuzz(
    count: u64,
    size: impl Fn(&mut Rng) -> Size,
    prepare: impl Fn(&mut Instance, &mut Rng),
    check: impl Fn(&Instance, &Model, &mut Rng),
) {
    for seed in 0..rounds(count) {
        let mut random = Rng::with_seed(seed);
        let size = size(&mut random);
        let mut instance = Generator::new(&mut random, size).instance();
        prepare(&mut instance, &mut random);
        let fails = |instance: &Instance| {
            catch_unwind(AssertUnwindSafe(|| {
                check(instance, &parse(instance), &mut Rng::with_seed(seed))
            }))
            .is_err()
        };
        if fails(&instance) {
            for index in (0..instance.constraints.len()).rev() {
                let dropped = instance.constraints.remove(index);
                if !fails(&instance) {
                    instance.constraints.insert(index, dropped);
                }
            }
            panic!("seed {seed} fails on\n{instance}");
        }
    }
}

fn parse(instance: &Instance) -> Model {
    Model::parse(instance.to_string().as_bytes()).unwrap()
}

fn values(instance: &Instance, tuple: &[i64]) -> Vec<Value> {
    let typed = |(variable, &value): (&Declared, &i64)| match variable.written.as_str() {
        "bool" => Value::Bool(value == 1),
        written if written.starts_with("set") => {
            let members =
                variable.universe.iter().enumerate().filter(|(bit, _)| value >> bit & 1 == 1);
            Value::Set(members.map(|(_, &member)| member..=member).collect())
        }
        _ => Value::Int(value),
    };
    instance.variables.iter().zip(tuple).map(typed).collect()
}

fn bits(variable: &Declared, has: impl Fn(i64) -> bool) -> i64 {
    variable.universe.iter().enumerate().map(|(bit, &value)| i64::from(has(value)) << bit).sum()
}

fn random_options(random: &mut Rng) -> Options {
    Options {
        all_solutions: true,
        free_search: random.bool(),
        recover_views: random.u8(..4) > 0,
        set_representation: if random.u8(..4) == 0 {
            SetRepresentation::Bdd
        } else {
            SetRepresentation::Intervals
        },
        seed: random.u64(..3),
        tuning: Tuning::random(random),
        ..Options::default()
    }
}

/// The solutions of the compiled model, with every reason checked against them.
fn audited<L: Learning>(instance: &Instance, model: &Model, random: &mut Rng) -> BTreeSet<Tuple> {
    let options = random_options(random);
    let mut engine = Engine::<L>::tuned(Default::default(), options.tuning);
    match compile(model, &options, &mut engine) {
        Ok(compiled) => {
            let solutions = engine.audit(random, &mut |_| {});
            let tuple = |solution: &Assignment| {
                let repaired = compiled.repairs.apply(solution);
                let number = |(unknown, variable): (&Unknown, _)| match *unknown {
                    Unknown::Int(view) => view.min(&repaired),
                    Unknown::Set(set) => bits(variable, |value| solution.has(set.var, value)),
                    Unknown::Float(_) => unreachable!("these models have no floats"),
                };
                compiled.unknowns.iter().zip(&instance.variables).map(number).collect()
            };
            solutions.iter().map(tuple).collect()
        }
        Err(Abort::Halt(_)) => BTreeSet::new(),
        Err(Abort::Error(error)) => panic!("{error}"),
    }
}

struct Run {
    found: Vec<Tuple>,
    bounds: Vec<Value>,
    outcome: Outcome,
}

fn run(instance: &Instance, model: &Model, options: &Options) -> Run {
    let (mut found, mut bounds) = (Vec::new(), Vec::new());
    let report = crate::solve_observed(model, options, |event| {
        let solution = match event {
            Event::Solution(solution) => solution,
            Event::Bound(bound) => {
                bounds.push(bound.value.clone());
                return ControlFlow::Continue(());
            }
            _ => return ControlFlow::Continue(()),
        };
        let number = |(value, variable): (&Value, _)| match value {
            Value::Int(value) => *value,
            Value::Set(ranges) => {
                bits(variable, |value| ranges.iter().any(|range| range.contains(&value)))
            }
            _ => (*value == Value::Bool(true)).into(),
        };
        found.push(solution.values.iter().zip(&instance.variables).map(number).collect());
        ControlFlow::Continue(())
    });
    Run { found, bounds, outcome: report.unwrap().outcome }
}

fn check_run(
    instance: &Instance,
    model: &Model,
    solutions: &BTreeSet<Tuple>,
    learning: LearningMode,
    random: &mut Rng,
) {
    let threads = if random.u8(..12) == 0 { random.usize(2..=5) } else { 1 };
    let known_solution = random.choice(solutions).map(|tuple| values(instance, tuple));
    let mut options = Options { learning, threads, known_solution, ..random_options(random) };
    if learning == LearningMode::On {
        options.set_representation = SetRepresentation::Intervals;
    }
    let Run { found, bounds, outcome } = run(instance, model, &options);
    let proof = if solutions.is_empty() { Outcome::Unsatisfiable } else { Outcome::Complete };
    let is_unbounded = instance.variables.iter().any(|variable| variable.written == "int");
    assert!(
        outcome == proof || (is_unbounded && outcome == Outcome::RangeExceeded),
        "{outcome:?} with {options:?}"
    );

    let (sign, objective) = match model.goal() {
        Goal::Minimize(Term::Var(id)) => (1, id.index()),
        Goal::Maximize(Term::Var(id)) => (-1, id.index()),
        _ => {
            let shown = |tuple: &Tuple| -> Tuple {
                tuple
                    .iter()
                    .zip(&instance.variables)
                    .filter(|(_, variable)| variable.is_shown)
                    .map(|(&value, _)| value)
                    .collect()
            };
            let mut found: Vec<Tuple> = found.iter().map(shown).collect();
            found.sort();
            let expected: BTreeSet<Tuple> = solutions.iter().map(shown).collect();
            return assert_eq!(found, Vec::from_iter(expected), "{options:?}");
        }
    };
    let cost = |tuple: &Tuple| sign * tuple[objective];
    assert!(found.iter().map(cost).is_sorted_by(|earlier, later| earlier > later));
    for bound in bounds {
        let Value::Int(bound) = bound else { panic!("{bound:?} is no integer") };
        assert!(
            solutions.iter().all(|tuple| sign * bound <= cost(tuple)),
            "{bound} with {options:?}"
        );
    }
    assert_eq!(found.last().map(cost), solutions.iter().map(cost).min(), "{options:?}");
}
