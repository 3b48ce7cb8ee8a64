//! Each rule of presolve by itself, and all together, against brute force.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fzn_lib::{Goal, Model};

use super::brute_force::{Tuple, enumerate, solutions_of, values};
use super::generate::Instance;
use super::runner::fuzz;
use super::shapes;
use crate::api::Options;
use crate::engine::WithLearning;
use crate::presolve::{Keeps, RULES};
use crate::run::{Preparation, prepare};
use crate::tuning::Tuning;

/// Each rule has to change this many models, alone and among the others.
const LEAST_APPLICATIONS: u32 = 3;

#[test]
fn each_rule_keeps_the_solutions_that_it_claims_to() {
    let applications = RefCell::new(BTreeMap::<(&str, bool), u32>::new());
    fuzz(800, shapes::instance, |instance, model, random| {
        let solutions = solutions_of(instance, model);
        let alone = RULES.iter().map(|rule| (Some(rule.name), rule.keeps));
        let together = [Keeps::All, Keeps::Shown, Keeps::Optimum].map(|keeps| (None, keeps));
        for (only_rule, keeps) in alone.chain(together) {
            for rule in check(instance, &solutions, only_rule, keeps, random) {
                *applications.borrow_mut().entry((rule, only_rule == Some(rule))).or_default() += 1;
            }
        }
    });
    let applications = applications.into_inner();
    for key in RULES.iter().flat_map(|rule| [(rule.name, true), (rule.name, false)]) {
        assert!(applications.get(&key) >= Some(&LEAST_APPLICATIONS), "{key:?} in {applications:?}");
    }
}

/// Returns the rules that applied.
fn check(
    instance: &Instance,
    solutions: &BTreeSet<Tuple>,
    only_rule: Option<&'static str>,
    keeps: Keeps,
    random: &mut Rng,
) -> Vec<&'static str> {
    let solve = match keeps {
        Keeps::All => format!(":: restart_none {}", instance.solve),
        Keeps::Shown => "satisfy".to_owned(),
        Keeps::Optimum => instance.solve.clone(),
    };
    let model =
        Model::parse(Instance { solve, ..instance.clone() }.to_string().as_bytes()).unwrap();
    let options = Options {
        all_solutions: keeps == Keeps::Shown,
        recover_views: random.u8(..8) > 0,
        tuning: Tuning::random(random),
        // The rule for cliques grows at-most-ones, which only the rule for counts makes.
        only_rules: only_rule.map(|only| {
            if only == "cliques" { vec![only, "counts of Booleans"] } else { vec![only] }
        }),
        ..Options::default()
    };
    let known = random.choice(solutions).map(|tuple| values(instance, tuple));
    let Preparation::Ready(prepared) = prepare(&model, &options, known.as_deref()).unwrap() else {
        assert!(solutions.is_empty(), "{options:?}");
        return Vec::new();
    };
    if prepared.presolved.counts.iter().all(|&(rule, _)| only_rule.is_some_and(|only| only != rule))
    {
        return Vec::new();
    }
    let found = enumerate::<WithLearning>(instance, &prepared, &options, random);
    let context = format!("{options:?}\n{}", prepared.problem());
    assert!(found.iter().all(|tuple| solutions.contains(tuple)), "{context}");
    match keeps {
        Keeps::All => {
            let distinct = BTreeSet::from_iter(&found).len();
            assert_eq!((found.len(), distinct), (solutions.len(), solutions.len()), "{context}");
        }
        Keeps::Shown => {
            assert_eq!(shown(instance, &found), shown(instance, solutions), "{context}")
        }
        Keeps::Optimum => {
            assert_eq!(optimum(&model, &found), optimum(&model, solutions), "{context}")
        }
    }
    prepared.presolved.counts.iter().map(|&(rule, _)| rule).collect()
}

fn shown<'a>(instance: &Instance, tuples: impl IntoIterator<Item = &'a Tuple>) -> BTreeSet<Tuple> {
    tuples.into_iter().map(|tuple| instance.shown(tuple)).collect()
}

fn optimum<'a>(model: &Model, tuples: impl IntoIterator<Item = &'a Tuple>) -> Option<i64> {
    let cost = |tuple: &Tuple| match model.goal() {
        Goal::Minimize(fzn_lib::Term::Var(id)) => tuple[id.index()],
        Goal::Maximize(fzn_lib::Term::Var(id)) => -tuple[id.index()],
        _ => 0,
    };
    tuples.into_iter().map(cost).min()
}
