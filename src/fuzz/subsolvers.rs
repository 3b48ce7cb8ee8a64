//! Each subsolver with nearly all the work, on random schedules, tours and permutations. These have
//! the structures that neighbourhoods and moves look for.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Model, Value};

use super::generate::list;
use super::runner::{SUBSOLVERS, relaxation_mode, rounds};
use crate::tuning::Tuning;
use crate::{LearningMode, Options, Outcome, RelaxationMode};

const SIZE: usize = 6;

fn each(line: impl FnMut(usize) -> String) -> String {
    (0..SIZE).map(line).collect()
}

fn names(name: &str) -> String {
    list((0..SIZE).map(|index| format!("{name}{index}")))
}

fn numbers(random: &mut Rng, most: i64) -> String {
    list((0..SIZE).map(|_| random.i64(1..=most)))
}

/// Minimises the sum or the greatest of the `c`, which depend on the `x`.
fn with_goal(variables: String, constraints: String, random: &mut Rng) -> String {
    let (costs, decisions) = (names("c"), names("x"));
    let goal = match random.bool() {
        true => format!("array_int_maximum(cost, [{costs}])"),
        false => format!("int_lin_eq([{}, -1], [{costs}, cost], 0)", numbers(random, 3)),
    };
    format!(
        "{variables} {} var 0..2000: cost; {constraints} constraint {goal};
        solve :: int_search([{decisions}], input_order, indomain_max, complete) minimize cost;",
        each(|index| format!("var 0..60: c{index};")),
    )
}

fn schedule(random: &mut Rng) -> String {
    let durations = Vec::from_iter((0..SIZE).map(|_| random.i64(0..=4)));
    let is_optional = random.u8(..3) == 0;
    let variables =
        each(|task| format!("var {}..22: x{task}; var bool: p{task};", random.i64(0..4)));
    let mut constraints = each(|task| {
        let end = format!("constraint int_plus(x{task}, {}, c{task});", durations[task]);
        match is_optional {
            true => {
                end + &format!("constraint bool_clause([p{task}, p{}], []);", (task + 1) % SIZE)
            }
            false => end + &format!("constraint bool_eq(p{task}, true);"),
        }
    });
    let tasks = format!("[{}], [{}], [{}]", names("p"), names("x"), list(&durations));
    constraints += &match random.u8(..3) {
        0 => format!("constraint vantage_cumulative({tasks}, [{}], 4);", numbers(random, 3)),
        _ => format!("constraint vantage_disjunctive({tasks}, {});", random.bool()),
    };
    constraints += &format!(
        "constraint int_le(c0, x{}); constraint int_le_reif(c2, x3, a); constraint int_le_reif(c3, x2, b);
        constraint bool_clause([a, b], []);",
        random.usize(1..SIZE)
    );
    with_goal(variables + "var bool: a; var bool: b;", constraints, random)
}

fn permutation(random: &mut Rng) -> String {
    let variables = each(|node| format!("var 1..{SIZE}: x{node}; var 1..{SIZE}: y{node};"));
    let (forward, backward) = (names("x"), names("y"));
    let mut constraints = match random.u8(..4) {
        0 => format!("constraint vantage_circuit([{forward}], 1);"),
        1 => format!("constraint vantage_subcircuit([{forward}], 1);"),
        2 => format!("constraint vantage_inverse([{forward}], 1, [{backward}], 1);"),
        _ => format!("constraint fzn_all_different_int([{forward}]);"),
    };
    constraints += &each(|node| {
        format!("constraint array_int_element(x{node}, [{}], c{node});", numbers(random, 60))
    });
    constraints +=
        &format!("constraint int_ne(x1, {}); constraint int_lt(x2, x3);", random.usize(1..=SIZE));
    with_goal(variables, constraints, random)
}

/// The optimum with its solution, and the subsolvers that found any.
fn solve(
    model: &Model,
    options: &Options,
    finders: &mut BTreeSet<&str>,
) -> (Option<Value>, Option<Vec<Value>>) {
    let mut best = (None, None);
    let report = crate::solve(model, options, |solution| {
        best = (solution.objective.clone(), Some(solution.values.to_vec()));
        finders.insert(solution.strategy);
        ControlFlow::Continue(())
    });
    assert_ne!(report.unwrap().outcome, Outcome::Incomplete);
    best
}

#[test]
fn each_subsolver_alone_leads_to_the_optimum_of_plain_search() {
    for (generate, has_tasks) in [(schedule as fn(&mut Rng) -> String, true), (permutation, false)]
    {
        let mut finders = BTreeSet::new();
        for seed in 0..rounds(120) {
            let random = &mut Rng::with_seed(seed);
            let text = generate(random);
            let model = Model::parse(text.as_bytes()).unwrap();
            let plain =
                Options { presolve: false, relaxation: RelaxationMode::Off, ..Options::default() };
            let (optimum, known_solution) = solve(&model, &plain, &mut BTreeSet::new());
            for name in SUBSOLVERS {
                let options = Options {
                    free_search: true,
                    favoured_subsolver: Some(name),
                    learning: if random.u8(..6) == 0 {
                        LearningMode::Off
                    } else {
                        LearningMode::On
                    },
                    relaxation: relaxation_mode(random),
                    known_solution: known_solution.clone(),
                    tuning: &Tuning::TINY,
                    seed,
                    ..Options::default()
                };
                assert_eq!(solve(&model, &options, &mut finders).0, optimum, "{name} on\n{text}");
            }
        }
        let expected = SUBSOLVERS.into_iter().filter(|&name| has_tasks || name != "sequencing");
        assert_eq!(finders, expected.collect());
    }
}

/// Stages inherit nogoods over the order of tasks, and threads share them.
#[test]
fn fronts_of_schedules_are_those_of_plain_search() {
    for seed in 0..rounds(60) {
        let random = &mut Rng::with_seed(seed);
        let goals = ":: pareto([min_goal(cost), max_goal(x0), min_goal(x1)]) satisfy";
        let text = schedule(random).replace("minimize cost", goals);
        let model = Model::parse(text.as_bytes()).unwrap();
        let front = |options: Options| {
            let (mut points, mut last) = (Vec::new(), None);
            let report = crate::solve(&model, &options, |solution| {
                points.push(solution.goals.to_vec());
                last = Some(solution.values.to_vec());
                ControlFlow::Continue(())
            });
            assert_ne!(report.unwrap().outcome, Outcome::Incomplete);
            (points, last)
        };
        let (learning, relaxation) = (LearningMode::Off, RelaxationMode::Off);
        let (expected, known_solution) =
            front(Options { learning, relaxation, ..Options::default() });
        let options = Options {
            free_search: true,
            threads: random.usize(1..=2),
            learning: LearningMode::On,
            tuning: Tuning::random(random),
            known_solution,
            ..Options::default()
        };
        assert_eq!(front(options).0, expected, "{text}");
    }
}
