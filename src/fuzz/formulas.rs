//! The solutions of a model's `.opb` file are those of the model.
//!
//! The file is read back as text. For each way to set the digits of the model's variables, a small
//! solver decides whether the other Booleans can complete it, and the model's checker has to agree.

use std::collections::HashMap;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Goal, Model, Term};

use super::generate::{Generator, Instance, Size};
use super::runner::fuzz;
use crate::api::Options;
use crate::propagators::harness::product;

/// A name by its number, and the value that makes the literal true.
type Literal = (usize, bool);

/// `Σ coefficient · literal ≥ degree`, with positive coefficients.
#[derive(Clone)]
struct Constraint {
    terms: Vec<(i128, Literal)>,
    degree: i128,
}

#[derive(Default)]
struct File {
    names: HashMap<String, usize>,
    /// For each of the model's variables, its least value and its digits.
    variables: Vec<(i64, Vec<usize>)>,
    /// The objective is the sum less the degree.
    objective: Option<Constraint>,
    constraints: Vec<Constraint>,
}

type Assignment = Vec<Option<bool>>;

#[test]
fn a_formula_has_the_solutions_of_its_model() {
    let generate = |random: &mut Rng| loop {
        let size = Size { ints: random.usize(1..=3), bools: 2, sets: 0, constraints: 1 };
        let mut instance = Generator::new(random, size).instance();
        instance.constraints.truncate(1);
        let is_small = |values: &[i64]| values.iter().all(|value| value.unsigned_abs() < 100);
        if instance.confinements.is_empty()
            && !has_huge_number(&instance.constraints[0])
            && instance.variables.iter().all(|own| is_small(&own.values))
        {
            break instance;
        }
    };
    fuzz(3000, generate, |instance, model, _| compare(instance, model));
}

/// Over wide domains, some constraints are defined in other ways.
#[test]
fn a_formula_over_wide_domains_has_the_solutions_of_its_model() {
    let cases = [
        ("int_times(x, y, z)", [70, 70, 70]),
        ("int_div(z, x, y)", [40, 40, 40]),
        ("int_mod(z, x, y)", [40, 40, 40]),
        ("int_pow(x, 2, z)", [200, 9, 40_000]),
        ("int_pow(x, y, z)", [9, 70, 100]),
        ("fzn_all_different_int([x, y, z])", [70, 70, 70]),
        (
            "vantage_cumulative([true, true, true], [x, y, z], [2, 1, 2], [1, 2, 1], 2)",
            [9, 9, 1_000_000],
        ),
    ];
    let generate = |random: &mut Rng| {
        let (constraint, reaches) = random.choice(cases).unwrap();
        let mut instance = Instance { solve: "satisfy".to_owned(), ..Instance::default() };
        for (name, reach) in ["x", "y", "z"].into_iter().zip(reaches) {
            instance.declare(name, (-4..=4).filter(|_| random.bool()).chain([9])).written =
                format!("-{reach}..{reach}");
        }
        instance.constraints.push(constraint.to_owned());
        instance
    };
    fuzz(30, generate, |instance, model, _| {
        let file = File::of(model);
        let tuples = product(instance.variables.iter().map(|variable| variable.values.clone()));
        tuples.iter().for_each(|tuple| file.compare_at(tuple, instance, model));
    });
}

/// Sums of such numbers would not fit the arithmetic of this test.
fn has_huge_number(constraint: &str) -> bool {
    constraint.split(|letter: char| !letter.is_ascii_digit()).any(|digits| digits.len() > 12)
}

fn compare(instance: &Instance, model: &Model) {
    let file = File::of(model);
    let spelt =
        file.variables.iter().map(|(min, digits)| Vec::from_iter(*min..min + (1 << digits.len())));
    product(spelt).iter().for_each(|tuple| file.compare_at(tuple, instance, model));
}

impl File {
    fn of(model: &Model) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let options = Options { proof: Some(folder.path().join("model")), ..Options::default() };
        options.stop.store(true, std::sync::atomic::Ordering::Relaxed);
        crate::solve(model, &options, |_| ControlFlow::Continue(())).unwrap();
        let mut file = Self::default();
        for line in std::fs::read_to_string(folder.path().join("model.opb")).unwrap().lines() {
            match Vec::from_iter(line.split_whitespace())[..] {
                ["*", name, "is", _, "from", min, "to", max] => {
                    file.declare(name, min.parse().unwrap(), max.parse().unwrap())
                }
                ["min:", ref terms @ .., constant, ";"] => {
                    file.objective =
                        Some(file.constraint(terms, -constant.parse::<i128>().unwrap()));
                }
                [ref terms @ .., ">=", degree, ";"] => {
                    let constraint = file.constraint(terms, degree.parse().unwrap());
                    file.constraints.push(constraint);
                }
                _ => panic!("{line}"),
            }
        }
        file
    }

    fn number(&mut self, name: &str) -> usize {
        let next = self.names.len();
        *self.names.entry(name.to_owned()).or_insert(next)
    }

    fn declare(&mut self, name: &str, min: i64, max: i64) {
        let places = (0..).take_while(|place| 1 << place <= max - min);
        let digit = |place| {
            self.number(&if (min, max) == (0, 1) {
                name.to_owned()
            } else {
                format!("{name}b{place}")
            })
        };
        let digits = places.map(digit).collect();
        self.variables.push((min, digits));
    }

    fn constraint(&mut self, words: &[&str], degree: i128) -> Constraint {
        let mut constraint = Constraint { terms: Vec::new(), degree };
        for &[coefficient, literal] in words.as_chunks().0 {
            let coefficient: i128 = coefficient.parse().unwrap();
            let value = literal.starts_with('~') == (coefficient < 0);
            constraint
                .terms
                .push((coefficient.abs(), (self.number(literal.trim_start_matches('~')), value)));
            constraint.degree -= coefficient.min(0);
        }
        constraint
    }

    fn compare_at(&self, tuple: &[i64], instance: &Instance, model: &Model) {
        let mut assignment = vec![None; self.names.len()];
        for ((min, digits), value) in self.variables.iter().zip(tuple) {
            for (place, &digit) in digits.iter().enumerate() {
                assignment[digit] = Some((value - min) >> place & 1 == 1);
            }
        }
        let values = super::brute_force::values(instance, tuple);
        if let Some(objective) = &self.objective {
            let value = |term| match term {
                Term::Var(id) => tuple[id.index()],
                Term::Int(value) => value,
                _ => unreachable!(),
            };
            let cost = match model.goal() {
                Goal::Minimize(term) => value(term),
                Goal::Maximize(term) => -value(term),
                _ => unreachable!(),
            };
            assert_eq!(objective.slack(&assignment), i128::from(cost));
        }
        assert_eq!(self.can_complete(assignment), model.check(&values).is_ok(), "{tuple:?}");
    }

    fn can_complete(&self, mut assignment: Assignment) -> bool {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for constraint in &self.constraints {
                let slack = constraint.slack(&assignment);
                if slack < 0 {
                    return false;
                }
                for &(_, (name, value)) in constraint.terms.iter().filter(|term| term.0 > slack) {
                    has_changed |= assignment[name].is_none();
                    assignment[name].get_or_insert(value);
                }
            }
        }
        let unmet = self.constraints.iter().filter(|constraint| !constraint.is_met(&assignment));
        let mut names =
            unmet.flat_map(|constraint| constraint.terms.iter().rev()).map(|term| term.1.0);
        let Some(open) = names.find(|&name| assignment[name].is_none()) else { return true };
        [false, true].into_iter().any(|value| {
            assignment[open] = Some(value);
            self.can_complete(assignment.clone())
        })
    }
}

impl Constraint {
    fn is_met(&self, assignment: &Assignment) -> bool {
        let true_terms =
            self.terms.iter().filter(|&&(_, (name, value))| assignment[name] == Some(value));
        true_terms.map(|term| term.0).sum::<i128>() >= self.degree
    }

    fn slack(&self, assignment: &Assignment) -> i128 {
        let possible =
            self.terms.iter().filter(|&&(_, (name, value))| assignment[name] != Some(!value));
        possible.map(|term| term.0).sum::<i128>() - self.degree
    }
}
