//! Whole runs on random models.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Goal, Model, Term, Value};

use super::brute_force::{Tuple, enumerate, solutions_of, tuple, values};
use super::generate::{Generator, Instance, Size};
use super::runner::{HERE, Solver, favoured_subsolver, fuzz, parse, relaxation_mode};
use super::shapes;
use crate::api::{Event, LearningMode, Options, Outcome, RelaxationMode, SetRepresentation};
use crate::engine::{Learning, WithLearning, WithoutLearning};
use crate::run::{Preparation, prepare};
use crate::tuning::Tuning;

const MODES: [LearningMode; 3] = [LearningMode::On, LearningMode::Off, LearningMode::Auto];

#[test]
fn small_models_agree_with_brute_force() {
    check_small_models(7000, HERE);
}

pub fn check_small_models(count: u64, solver: Solver) {
    let size = |random: &mut Rng| Size {
        ints: random.usize(1..=4),
        bools: random.usize(1..=3),
        sets: 0,
        constraints: random.usize(1..=4),
    };
    compare_with_brute_force(count, size, solver);
}

#[test]
fn small_models_with_sets_agree_with_brute_force() {
    let size = |random: &mut Rng| Size {
        ints: random.usize(1..=2),
        bools: 1,
        sets: random.usize(1..=3),
        constraints: random.usize(1..=3),
    };
    compare_with_brute_force(2000, size, HERE);
}

#[test]
fn models_shaped_for_presolve_agree_with_brute_force() {
    fuzz(1000, shapes::instance, |instance, model, random| {
        let solutions = solutions_of(instance, model);
        MODES
            .into_iter()
            .for_each(|learning| check_run(instance, model, &solutions, learning, HERE, random));
    });
}

fn sized(size: Size, random: &mut Rng) -> Instance {
    Generator::new(random, size).instance()
}

fn compare_with_brute_force(count: u64, size: impl Fn(&mut Rng) -> Size, solver: Solver) {
    fuzz(
        count,
        |random| sized(size(random), random),
        |instance, model, random| {
            let solutions = solutions_of(instance, model);
            assert_eq!(audited::<WithLearning>(instance, random), solutions);
            assert_eq!(audited::<WithoutLearning>(instance, random), solutions);
            for learning in MODES {
                check_run(instance, model, &solutions, learning, solver, random);
            }
        },
    );
}

/// These are too large for brute force, but large enough for long nogoods and deep backjumps.
#[test]
fn larger_models_agree_with_search_without_learning_or_presolve() {
    check_larger_models(80, HERE);
}

pub fn check_larger_models(count: u64, solver: Solver) {
    let size = |random: &mut Rng| match random.u8(..3) {
        0 => Size { ints: 4, bools: 4, sets: 5, constraints: 60 },
        _ => Size { ints: 9, bools: 7, sets: 0, constraints: 60 },
    };
    let generate = |random: &mut Rng| plant_solution(sized(size(random), random), random);
    fuzz(count, generate, |instance, model, random| {
        let mut everything = instance.clone();
        everything.variables.iter_mut().for_each(|variable| variable.is_shown = true);
        everything.solve = ":: restart_none satisfy".to_owned();
        let options = Options {
            all_solutions: true,
            recover_views: false,
            presolve: false,
            relaxation: RelaxationMode::Off,
            learning: LearningMode::Off,
            ..Options::default()
        };
        let solutions =
            run(instance, &parse(&everything), &options, HERE).unwrap().found.into_iter().collect();
        for learning in MODES {
            check_run(instance, model, &solutions, learning, solver, random);
        }
    });
}

/// Keeps only the constraints that one random assignment satisfies.
pub fn plant_solution(mut instance: Instance, random: &mut Rng) -> Instance {
    let tuple: Tuple = instance
        .variables
        .iter()
        .map(|variable| variable.values[random.usize(..variable.values.len())])
        .collect();
    let (planted, mut alone) = (values(&instance, &tuple), instance.clone());
    instance.constraints.retain(|constraint| {
        alone.constraints = vec![constraint.clone()];
        parse(&alone).check(&planted).is_ok()
    });
    instance
}

fn random_options(random: &mut Rng) -> Options {
    Options {
        all_solutions: true,
        free_search: random.bool(),
        recover_views: random.u8(..4) > 0,
        presolve: random.u8(..3) > 0,
        set_representation: if random.u8(..4) == 0 {
            SetRepresentation::Bdd
        } else {
            SetRepresentation::Intervals
        },
        relaxation: relaxation_mode(random),
        only_best: random.bool(),
        favoured_subsolver: favoured_subsolver(random),
        seed: random.u64(..3),
        tuning: Tuning::random(random),
        ..Options::default()
    }
}

/// All solutions of the model, with every reason checked against those of the loaded problem.
fn audited<L: Learning>(instance: &Instance, random: &mut Rng) -> BTreeSet<Tuple> {
    let mut everything = instance.clone();
    everything.variables.iter_mut().for_each(|variable| variable.is_shown = true);
    everything.solve = "satisfy".to_owned();
    let (model, options) = (parse(&everything), random_options(random));
    match prepare(&model, &options, None).unwrap() {
        Preparation::Ready(prepared) => {
            enumerate::<L>(instance, &prepared, &options, random).into_iter().collect()
        }
        _ => BTreeSet::new(),
    }
}

struct Run {
    found: Vec<Tuple>,
    bounds: Vec<Value>,
    outcome: Outcome,
}

fn run(instance: &Instance, model: &Model, options: &Options, solver: Solver) -> Option<Run> {
    let (mut found, mut bounds) = (Vec::new(), Vec::new());
    let outcome = solver(instance, model, options, &mut |event| {
        let solution = match event {
            Event::Solution(solution) => solution,
            Event::Bound(bound) => {
                bounds.push(bound.value.clone());
                return ControlFlow::Continue(());
            }
            _ => return ControlFlow::Continue(()),
        };
        found.push(tuple(instance, solution.values));
        ControlFlow::Continue(())
    })?;
    Some(Run { found, bounds, outcome })
}

fn check_run(
    instance: &Instance,
    model: &Model,
    solutions: &BTreeSet<Tuple>,
    learning: LearningMode,
    solver: Solver,
    random: &mut Rng,
) {
    let threads = if random.u8(..12) == 0 { random.usize(2..=5) } else { 1 };
    let known_solution = random.choice(solutions).map(|tuple| values(instance, tuple));
    let mut options = Options { learning, threads, known_solution, ..random_options(random) };
    if learning == LearningMode::On {
        options.set_representation = SetRepresentation::Intervals;
    }
    let Some(Run { found, bounds, outcome }) = run(instance, model, &options, solver) else {
        return;
    };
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
            let shown = |tuple: &Tuple| instance.shown(tuple);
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
