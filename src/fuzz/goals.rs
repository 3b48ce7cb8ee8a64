//! Hierarchies, Pareto fronts and all optima of random models, against brute force.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Model, Term, Value};

use super::brute_force::{Tuple, solutions_of, tuple, values};
use super::generate::{Declared, Generator, Instance, Size, list};
use super::runner::{HERE, Solver, favoured_subsolver, fuzz, relaxation_mode};
use super::shapes;
use crate::api::{Event, LearningMode, Options, Outcome};
use crate::lower::{Goals, Order};
use crate::tuning::Tuning;

type Costs = Vec<i64>;

#[test]
fn goals_of_random_models_agree_with_brute_force() {
    let generate = |random: &mut Rng| {
        let (ints, sets) = (random.usize(2..=4), random.usize(..2));
        let size = Size { ints, bools: 2, sets, constraints: random.usize(..=3) };
        with_goals(Generator::new(random, size).instance(), random)
    };
    fuzz(1200, generate, |instance, model, random| check(instance, model, HERE, random));
}

#[test]
fn presolve_keeps_what_is_best_for_every_goal() {
    fuzz(
        800,
        |random| with_goals(shapes::instance(random), random),
        |instance, model, random| check(instance, model, HERE, random),
    );
}

#[test]
fn goals_that_conflict_agree_with_brute_force() {
    check_trade_offs(60, HERE);
}

pub fn check_trade_offs(count: u64, solver: Solver) {
    fuzz(
        count,
        |random| with_goals(trade_offs(random), random),
        |instance, model, random| check(instance, model, solver, random),
    );
}

/// Three sums over the same few variables, so that fronts are long and stages have conflicts.
fn trade_offs(random: &mut Rng) -> Instance {
    let declare = |name: String, max: i64, is_shown| Declared {
        name,
        written: format!("0..{max}"),
        values: (0..=max).collect(),
        universe: Vec::new(),
        is_shown,
    };
    let mut variables = Vec::from_iter((0..5).map(|at| declare(format!("x{at}"), 1, at > 0)));
    let names = list(variables.iter().map(|variable| &variable.name));
    let mut weights = || list((0..5).map(|_| random.i64(0..4)));
    let mut constraints = vec![format!("int_lin_le([{}], [{names}], 7)", weights())];
    for sum in 0..3 {
        constraints.push(format!("int_lin_eq([{}, -1], [{names}, s{sum}], 0)", weights()));
        variables.push(declare(format!("s{sum}"), 9, false));
    }
    let solve = "satisfy".to_owned();
    Instance { variables, confinements: Vec::new(), constraints, solve, twins: Vec::new() }
}

/// Puts one to three goals in the place of the objective, and keeps the search annotations.
fn with_goals(mut instance: Instance, random: &mut Rng) -> Instance {
    let scalars = instance.variables.iter().filter(|variable| !variable.written.starts_with("set"));
    let scalars = Vec::from_iter(scalars);
    let count = random.choice([1, 2, 2, 3, 3]).unwrap();
    let goals = list((0..count).map(|_| {
        let (first, second) = (random.usize(..scalars.len()), random.usize(..scalars.len()));
        let Declared { name, written, .. } = scalars[first.max(second)];
        match written.as_str() {
            "bool" => format!("sat_goal({name})"),
            _ if random.u8(..20) == 0 => "min_goal(3)".to_owned(),
            _ => format!("{}_goal({name})", random.choice(["min", "max", "int_max"]).unwrap()),
        }
    }));
    let mut words = ["satisfy", "minimize", "maximize"].into_iter();
    let advice = &instance.solve[..words.find_map(|word| instance.solve.rfind(word)).unwrap()];
    let name = random.choice(["goal_hierarchy", "pareto"]).unwrap();
    instance.solve = format!("{advice} :: {name}([{goals}]) satisfy");
    instance
}

fn cost(value: &Value, is_maximised: bool) -> i64 {
    let value = match *value {
        Value::Bool(value) => value.into(),
        Value::Int(value) => value,
        _ => panic!("{value:?} is no integer"),
    };
    if is_maximised { -value } else { value }
}

fn costs(goals: &Goals, values: &[Value]) -> Costs {
    values.iter().zip(&goals.list).map(|(value, goal)| cost(value, goal.is_maximised)).collect()
}

fn covers(a: &Costs, b: &Costs) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

fn check(instance: &Instance, model: &Model, solver: Solver, random: &mut Rng) {
    let (goals, solutions) = (Goals::read(model).unwrap(), solutions_of(instance, model));
    let costs_of = |tuple: &Tuple| {
        Costs::from_iter(goals.list.iter().map(|goal| match goal.term {
            Term::Var(id) => cost(&Value::Int(tuple[id.index()]), goal.is_maximised),
            _ => 3,
        }))
    };
    let all = BTreeSet::from_iter(solutions.iter().map(costs_of));
    let is_best = |point: &&Costs| match goals.order {
        Order::Lexicographic => all.first() == Some(point),
        Order::Pareto => all.iter().all(|other| other == *point || !covers(other, point)),
    };
    let best = Vec::from_iter(all.iter().filter(is_best).cloned());
    let optima = Vec::from_iter(solutions.iter().filter(|tuple| best.contains(&costs_of(tuple))));

    for (free_search, threads) in [(false, 1), (true, 1), (false, 2)] {
        let options = Options {
            free_search,
            threads,
            all_optimal: random.u8(..3) == 0,
            presolve: random.u8(..3) > 0,
            only_best: random.bool(),
            learning: random
                .choice([LearningMode::Auto, LearningMode::On, LearningMode::Off])
                .unwrap(),
            relaxation: relaxation_mode(random),
            favoured_subsolver: favoured_subsolver(random),
            tuning: Tuning::random(random),
            known_solution: random.choice(&optima).map(|tuple| values(instance, tuple)),
            ..Options::default()
        };
        let (mut improving, mut finals, mut candidates) =
            (Vec::new(), Vec::new(), Vec::<Costs>::new());
        let outcome = solver(instance, model, &options, &mut |event| {
            match event {
                Event::Solution(solution) | Event::Candidate(solution) => {
                    let found = tuple(instance, solution.values);
                    let own = costs(&goals, solution.goals);
                    assert_eq!(own, costs_of(&found));
                    let gone =
                        Vec::from_iter(solution.supersedes.iter().map(|at| costs(&goals, at)));
                    assert!(
                        gone.iter().all(|point| covers(&own, point) && candidates.contains(point))
                    );
                    candidates.retain(|point| !gone.contains(point));
                    assert!(candidates.iter().all(|at| !covers(at, &own) && !covers(&own, at)));
                    match event {
                        Event::Candidate(_) => candidates.push(own),
                        _ if solution.is_final => finals.push((own, instance.shown(&found))),
                        _ => improving.push(own),
                    }
                }
                Event::Bound(bound) => {
                    let least = cost(&bound.value, goals.list[bound.goal].is_maximised);
                    let mut open =
                        best.iter().filter(|&point| finals.iter().all(|(at, _)| at != point));
                    assert!(open.all(|point| least <= point[bound.goal]), "{bound:?}");
                }
                _ => {}
            }
            ControlFlow::Continue(())
        });
        let Some(outcome) = outcome else { continue };
        let is_unbounded = instance.variables.iter().any(|variable| variable.written == "int");
        if is_unbounded && outcome == Outcome::RangeExceeded {
            assert!(finals.iter().all(|(point, _)| best.contains(point)), "{options:?}");
            continue;
        }
        let proof = if solutions.is_empty() { Outcome::Unsatisfiable } else { Outcome::Complete };
        assert_eq!((outcome, candidates), (proof, Vec::new()), "{options:?}");
        assert!(improving.is_sorted_by(|earlier, later| earlier > later), "{options:?}");
        finals.sort();
        if options.all_optimal {
            let expected = optima.iter().map(|tuple| (costs_of(tuple), instance.shown(tuple)));
            assert_eq!(finals, Vec::from_iter(BTreeSet::from_iter(expected)), "{options:?}");
        } else if goals.order == Order::Pareto {
            assert_eq!(
                Vec::from_iter(finals.into_iter().map(|(point, _)| point)),
                best,
                "{options:?}"
            );
        } else {
            assert_eq!(improving.last(), best.first(), "{options:?}");
        }
    }
}
