//! Random optimisation problems with weighted sums as objectives and reified constraints, large
//! enough for every strategy of free search to have its turns.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Model, Value};

use super::generate::list;
use super::runner::{SUBSOLVERS, favoured_subsolver, relaxation_mode, rounds};
use crate::tuning::Tuning;
use crate::{Event, LearningMode, Options, Outcome, RelaxationMode};

const INTS: usize = 6;
const BOOLS: usize = 6;

fn model(random: &mut Rng) -> String {
    let mut text = String::new();
    (0..INTS).for_each(|index| {
        _ = writeln!(text, "var 0..{}: x{index} :: output_var;", random.i64(2..6))
    });
    (0..BOOLS).for_each(|index| _ = writeln!(text, "var bool: b{index}; var 0..1: i{index};"));
    text += "var -200..200: part; var -400..400: cost;\n";
    for index in 0..BOOLS {
        let [x, y] = [0; 2].map(|_| random.usize(..INTS));
        let form = random.choice(["le", "le", "eq", "ne"]).unwrap();
        _ = writeln!(
            text,
            "constraint int_lin_{form}_reif([1, -1], [x{x}, x{y}], {}, b{index});",
            random.i64(-2..2)
        );
        _ = writeln!(text, "constraint bool2int(b{index}, i{index});");
    }
    for _ in 0..5 {
        let [x, y, z, a, b] = [0; 5].map(|_| random.usize(..INTS.min(BOOLS)));
        _ = match random.u8(..3) {
            0 => writeln!(text, "constraint bool_clause([b{a}, b{b}], []);"),
            1 => writeln!(text, "constraint int_ne(x{x}, x{});", (x + 1) % INTS),
            _ => writeln!(text, "constraint int_lin_le([-1, -2, -1], [x{x}, x{y}, x{z}], -4);"),
        };
    }
    let mut weights = |count| list((0..count).map(|_| random.i64(-2..7)));
    let [ints, bools] = [("x", INTS), ("i", BOOLS)]
        .map(|(name, count)| list((0..count).map(|index| format!("{name}{index}"))));
    _ = writeln!(text, "constraint int_lin_eq([{}, -1], [{bools}, part], 0);", weights(BOOLS));
    _ = writeln!(
        text,
        "constraint int_lin_eq([{}, 2, -1], [{ints}, part, cost], 3);",
        weights(INTS)
    );
    let goal = if random.bool() { "minimize" } else { "maximize" };
    text + &format!(
        "solve :: int_search([{ints}], input_order, indomain_median, complete) {goal} cost;"
    )
}

#[test]
fn every_strategy_finds_the_optimum_of_plain_search() {
    let mut strategies = BTreeSet::new();
    for seed in 0..rounds(300) {
        let text = model(&mut Rng::with_seed(seed));
        let model = Model::parse(text.as_bytes()).unwrap();
        let (mut optimum, mut random) = (None, Rng::with_seed(seed));
        let mut solve = |options: Options| {
            let (mut best, mut bound) = (None, None);
            let options = Options { known_solution: optimum.clone(), ..options };
            let report = crate::solve_observed(&model, &options, |event| {
                match event {
                    Event::Solution(solution) => {
                        best = solution.objective.clone();
                        optimum = Some(solution.values.to_vec());
                        strategies.insert(solution.strategy);
                    }
                    Event::Bound(better) => bound = Some(better.value.clone()),
                    _ => {}
                }
                ControlFlow::Continue(())
            });
            assert_ne!(report.unwrap().outcome, Outcome::Incomplete);
            if let (Some(Value::Int(best)), Some(Value::Int(bound))) = (&best, bound) {
                assert!(
                    if text.contains("minimize") { bound <= *best } else { bound >= *best },
                    "{text}"
                );
            }
            best
        };
        let expected = solve(Options {
            learning: LearningMode::Off,
            relaxation: RelaxationMode::Off,
            ..Options::default()
        });
        for learning in [LearningMode::On, LearningMode::Off, LearningMode::Auto] {
            for threads in [1].into_iter().chain((seed % 3 == 0).then_some(2 + seed as usize % 8)) {
                let tuning = Tuning::random(&mut random);
                let options = Options {
                    free_search: true,
                    favoured_subsolver: favoured_subsolver(&mut random),
                    relaxation: relaxation_mode(&mut random),
                    learning,
                    threads,
                    seed,
                    tuning,
                    ..Options::default()
                };
                assert_eq!(solve(options), expected, "{learning:?} on {threads} threads:\n{text}");
            }
        }
    }
    for strategy in SUBSOLVERS.into_iter().filter(|&name| name != "sequencing") {
        assert!(strategies.contains(strategy), "no solution came from {strategy}");
    }
}
