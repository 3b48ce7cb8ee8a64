//! The violations of local search: against the model's checker, and after moves against a fresh count.

use std::cell::Cell;

use fastrand::Rng;
use fzn_lib::Model;

use super::generate::{Generator, Instance, Size};
use super::runner::fuzz;
use super::shapes;
use crate::api::Options;
use crate::local::{Assignment, Network, Start, Walk};
use crate::run::{Preparation, Prepared, prepare};

/// At least this share of the models has to get a network, so that the test cannot pass vacuously.
const LEAST_FIT: f64 = 0.4;

#[test]
fn violations_on_integers_are_right() {
    check_models(6000, |random| {
        let size =
            Size { ints: random.usize(2..=6), bools: 3, sets: 0, constraints: random.usize(1..=2) };
        Generator::new(random, size).instance()
    });
}

#[test]
fn violations_on_sets_are_right() {
    check_models(3000, |random| {
        let size = Size { ints: 2, bools: 1, sets: 3, constraints: random.usize(1..=2) };
        Generator::new(random, size).instance()
    });
}

#[test]
fn violations_with_chains_of_definitions_are_right() {
    check_models(1000, shapes::instance);
}

fn check_models(count: u64, generate: impl Fn(&mut Rng) -> Instance) {
    let (tried, fit) = (Cell::new(0), Cell::new(0));
    fuzz(count, generate, |_, model, random| {
        tried.set(tried.get() + 1);
        fit.set(fit.get() + u32::from(check(model, random).is_some()));
    });
    assert!(f64::from(fit.get()) >= LEAST_FIT * f64::from(tried.get()), "{fit:?} of {tried:?}");
}

/// Without presolve, the problem has just the model's solutions.
fn check(model: &Model, random: &mut Rng) -> Option<()> {
    let options = Options { presolve: false, recover_views: false, ..Options::default() };
    let Preparation::Ready(prepared) = prepare(model, &options, None).unwrap() else { return None };
    let mut walk = Walk::new(Network::new(prepared.problem())?, random.u64(..));
    let mut fresh = Assignment::new(Network::new(prepared.problem())?);
    for _ in 0..4 {
        walk.restart(Start::Scratch { is_random: true }, None);
        for _ in 0..6 {
            move_at_random(&mut walk.assignment, random);
            compare(&mut walk.assignment, &mut fresh, &prepared);
        }
        for _ in 0..3 {
            walk.run(walk.assignment.work + 300, &options.stop);
            compare(&mut walk.assignment, &mut fresh, &prepared);
        }
    }
    Some(())
}

/// Makes some changes, and takes the last of them back.
fn move_at_random(assignment: &mut Assignment, random: &mut Rng) {
    let mut change = |assignment: &mut Assignment| {
        let changes = Vec::from_iter(
            (0..random.usize(1..=3)).filter_map(|_| assignment.random_change(random)),
        );
        assignment.apply(&changes);
    };
    change(assignment);
    let mark = assignment.mark();
    change(assignment);
    assignment.undo(mark);
    assignment.keep();
}

fn compare(assignment: &mut Assignment, fresh: &mut Assignment, prepared: &Prepared) {
    assignment.check_violations();
    let (mut point, mut values) = (assignment.solution(), Vec::new());
    fresh.load(&point);
    prepared.translate(&mut point, &mut values);
    let is_solution = prepared.model.check(&values).is_ok();
    assert_eq!(fresh.is_feasible(), is_solution, "{values:?}");
    assert!(is_solution || !assignment.is_feasible(), "{values:?}");
}
