//! Runs a check on seeded models, and shrinks the first that fails.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use fzn_lib::Model;

use super::generate::Instance;
use crate::api::{Event, Options, Outcome, RelaxationMode};

pub const SUBSOLVERS: [&str; 9] = [
    "annotation",
    "activity",
    "relaxation",
    "neighbourhood",
    "cores",
    "probing",
    "small model",
    "local search",
    "sequencing",
];

pub type Listener<'a> = &'a mut dyn FnMut(Event) -> ControlFlow<()>;

/// Solves a model. It gives nothing on a rank that only helps.
pub type Solver<'a> = &'a dyn Fn(&Instance, &Model, &Options, Listener) -> Option<Outcome>;

pub const HERE: Solver = &|_, model, options, on_event| {
    Some(crate::solve_observed(model, options, on_event).unwrap().outcome)
};

pub fn rounds(count: u64) -> u64 {
    count * std::env::var("VANTAGE_FUZZ").map_or(1, |effort| effort.parse().unwrap())
}

/// Small models are mostly solved before the relaxation is due, so it is often forced.
pub fn relaxation_mode(random: &mut Rng) -> RelaxationMode {
    random
        .choice([RelaxationMode::On, RelaxationMode::On, RelaxationMode::Auto, RelaxationMode::Off])
        .unwrap()
}

/// Half of the runs favour one subsolver.
pub fn favoured_subsolver(random: &mut Rng) -> Option<&'static str> {
    let name = random.choice(SUBSOLVERS);
    if random.bool() { name } else { None }
}

pub fn fuzz(
    count: u64,
    generate: impl Fn(&mut Rng) -> Instance,
    check: impl Fn(&Instance, &Model, &mut Rng),
) {
    for seed in 0..rounds(count) {
        let mut instance = generate(&mut Rng::with_seed(seed));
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

pub fn parse(instance: &Instance) -> Model {
    Model::parse(instance.to_string().as_bytes()).unwrap()
}
