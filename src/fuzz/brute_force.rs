//! All solutions of a small model: by trying every tuple, and by searching a loaded engine.

use std::collections::BTreeSet;

use fastrand::Rng;
use fzn_lib::{Model, Value};

use super::generate::{Declared, Instance};
use crate::api::Options;
use crate::engine::{Assignment, Engine, Learning, State};
use crate::load::{Abort, load};
use crate::problem::{Domain, Solution};
use crate::propagators::harness::product;
use crate::run::Prepared;

/// A value for each variable. A set is given by a bit for each value of its universe.
pub type Tuple = Vec<i64>;

pub fn solutions_of(instance: &Instance, model: &Model) -> BTreeSet<Tuple> {
    let mut domains =
        Vec::from_iter(instance.variables.iter().map(|variable| variable.values.clone()));
    instance.twins.iter().for_each(|&[_, second]| domains[second].truncate(1));
    let mut tuples = product(domains.into_iter());
    for tuple in &mut tuples {
        instance.twins.iter().for_each(|&[first, second]| tuple[second] = tuple[first]);
    }
    tuples.into_iter().filter(|tuple| model.check(&values(instance, tuple)).is_ok()).collect()
}

pub fn values(instance: &Instance, tuple: &[i64]) -> Vec<Value> {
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

/// What postsolve makes of each solution of the presolved problem.
pub fn enumerate<L: Learning>(
    instance: &Instance,
    prepared: &Prepared,
    options: &Options,
    random: &mut Rng,
) -> Vec<Tuple> {
    let mut engine = Engine::<L>::tuned(Default::default(), options.tuning);
    let encoding = match load(prepared.problem(), options, &mut engine) {
        Ok(loaded) => loaded.encoding,
        Err(Abort::Halt(_)) => return Vec::new(),
        Err(Abort::Unsupported { cause, .. }) => panic!("{cause}"),
    };
    let (universes, mut seen) = (&prepared.problem().universes, BTreeSet::new());
    let translate = |assignment: &Assignment| {
        let (mut solution, mut values) = (Solution::default(), Vec::new());
        encoding.read_integers(assignment, &mut solution);
        solution.sets.refill(universes.keys().map(|set| {
            let members = universes[set]
                .iter()
                .flat_map(|universe| universe.ranges().flat_map(|range| range.values()));
            Domain::of_values(
                members.filter(|&value| assignment.has(encoding.set_variable(set).var, value)),
            )
        }));
        // The variables that loading adds may have several values in one solution.
        seen.insert(format!("{solution:?}")).then(|| {
            prepared.translate(&mut solution, &mut values);
            tuple(instance, &values)
        })
    };
    engine.audit(random, &mut |_| {}).iter().filter_map(translate).collect()
}

pub fn tuple(instance: &Instance, values: &[Value]) -> Tuple {
    let number = |(value, variable): (&Value, _)| match value {
        Value::Int(value) => *value,
        Value::Set(ranges) => {
            bits(variable, |value| ranges.iter().any(|range| range.contains(&value)))
        }
        _ => (*value == Value::Bool(true)).into(),
    };
    values.iter().zip(&instance.variables).map(number).collect()
}
