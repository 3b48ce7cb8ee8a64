//! Proofs of random models, checked by VeriPB. `tests/run` installs it.

use std::ops::ControlFlow;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use fzn_lib::{Goal, Model, Value};

use super::generate::{Generator, Instance, Size, list};
use super::runner::{favoured_subsolver, fuzz, relaxation_mode};
use super::runs::plant_solution;
use crate::api::{Error, Event, Options, Outcome};
use crate::tuning::Tuning;

#[test]
fn veripb_accepts_the_proofs_of_small_models() {
    let generate = |random: &mut Rng| {
        let (ints, bools) = (random.usize(1..=4), random.usize(1..=3));
        let size = Size { ints, bools, sets: 0, constraints: random.usize(1..=4) };
        Generator::new(random, size).instance()
    };
    fuzz(400, generate, check_proof);
}

/// These have a solution, so their proofs need a search.
#[test]
fn veripb_accepts_the_proofs_of_larger_models() {
    let generate = |random: &mut Rng| {
        let size = Size { ints: 9, bools: 7, sets: 0, constraints: 30 };
        let mut instance = plant_solution(Generator::new(random, size).instance(), random);
        minimise_a_sum(&mut instance, random);
        instance
    };
    fuzz(100, generate, check_proof);
}

#[test]
fn veripb_accepts_the_proofs_of_sums_and_of_globals_that_justify_themselves() {
    fuzz(200, super::justified::instance, check_proof);
}

fn minimise_a_sum(instance: &mut Instance, random: &mut Rng) {
    let is_small = |values: &[i64]| values.iter().all(|value| value.unsigned_abs() < 100);
    let ints =
        instance.variables.iter().filter(|int| int.written != "bool" && is_small(&int.values));
    let names = Vec::from_iter(ints.map(|int| int.name.clone()));
    let weights = list(names.iter().map(|_| random.i64(-5..=5)).chain([-1]));
    let terms = list(names.into_iter().chain(["cost".to_owned()]));
    instance.confinements.push(format!("int_lin_eq([{weights}], [{terms}], 0)"));
    instance.declare("cost", -5000..=5000);
    instance.solve = "minimize cost".to_owned();
}

/// The checker has to verify just what the run reports, and that has to be what a plain run finds.
fn check_proof(_: &Instance, model: &Model, random: &mut Rng) {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("proof");
    let options = Options {
        proof: Some(name.clone()),
        free_search: random.bool(),
        only_best: random.bool(),
        relaxation: relaxation_mode(random),
        favoured_subsolver: favoured_subsolver(random),
        tuning: Tuning::random(random),
        seed: random.u64(..),
        ..Options::default()
    };
    let (outcome, cost) = match solve(model, &options) {
        Err(Error::Unsupported { cause, .. }) if cause.contains("too large") => return,
        result => result.unwrap(),
    };
    let verdict = verify(&name);
    let is_optimisation = !matches!(model.goal(), Goal::Satisfy);
    let expected = match (outcome, cost, is_optimisation) {
        (Outcome::Unsatisfiable, _, false) => "UNSATISFIABLE".to_owned(),
        (Outcome::Unsatisfiable, _, true) => "BOUNDS INF <= obj <= INF".to_owned(),
        (Outcome::Complete, Some(cost), true) => format!("BOUNDS {cost} <= obj <= {cost}"),
        (_, Some(_), false) => "SATISFIABLE".to_owned(),
        _ => return assert_eq!(outcome, Outcome::RangeExceeded),
    };
    assert_eq!(verdict, expected);
    if let Ok((plain, least)) = solve(model, &Options::default())
        && plain != Outcome::RangeExceeded
    {
        assert_eq!(cost, least);
    }
}

/// The cost of the last solution is 0 if there is no objective.
fn solve(model: &Model, options: &Options) -> Result<(Outcome, Option<i64>), Error> {
    let sign = if matches!(model.goal(), Goal::Maximize(_)) { -1 } else { 1 };
    let mut cost = None;
    let report = crate::solve_observed(model, options, |event| {
        if let Event::Solution(solution) = event {
            cost = Some(match solution.objective {
                Some(Value::Int(value)) => sign * value,
                Some(Value::Bool(value)) => sign * i64::from(value),
                _ => 0,
            });
        }
        ControlFlow::Continue(())
    })?;
    Ok((report.outcome, cost))
}

/// What VeriPB has verified. It only warns of an unchecked assumption, so no warning may come.
fn verify(name: &Path) -> String {
    let files = ["opb", "pbp"].map(|ending| name.with_extension(ending));
    let output = Command::new("veripb").arg("--force-checked-deletion").args(files).output();
    let output = output.expect("veripb is not installed; tests/run installs it");
    let text =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()).concat();
    assert!(output.status.success() && !text.to_lowercase().contains("warning"), "{text}");
    text.lines().find_map(|line| line.strip_prefix("s VERIFIED ")).unwrap().to_owned()
}
