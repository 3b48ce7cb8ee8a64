//! Hashes that tell whether two ranks mean the same by a variable or an atom.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::api::Options;
use crate::problem::{Argument, Kind, Problem};

/// The version and a hash of the executable, since two builds may load a problem differently.
pub fn version() -> String {
    let program = std::env::current_exe().and_then(std::fs::read).unwrap_or_default();
    format!("{} (build {:016x})", env!("CARGO_PKG_VERSION"), xxh3_64(&program))
}

/// A hash of the presolved problem, and of the options that decide how it is loaded and divided.
pub fn of(problem: &Problem, options: &Options) -> u64 {
    let mut hasher = Xxh3::new();
    let Options { free_search, learning, set_representation, recover_views, .. } = options;
    let settings = (free_search, learning, set_representation, recover_views, options.precision());
    format!("{settings:?} {:?} {:?}", problem.float_domains, problem.advice).hash(&mut hasher);
    problem.domains.values().as_slice().hash(&mut hasher);
    problem.is_eliminated.values().as_slice().hash(&mut hasher);
    problem.universes.values().as_slice().hash(&mut hasher);
    for constraint in &problem.constraints {
        let kind = (discriminant(&constraint.kind), constraint.global().map(discriminant));
        (kind, constraint.control).hash(&mut hasher);
        match &constraint.kind {
            Kind::Clause(literals) | Kind::AtMostOne(literals) | Kind::ExactlyOne(literals) => {
                literals.hash(&mut hasher)
            }
            Kind::Linear(linear) => {
                linear.terms.iter().for_each(|term| (term.coefficient, term.var).hash(&mut hasher));
                linear.allowed.hash(&mut hasher);
            }
            Kind::Global(global) => global.visit(&mut |slot| slot.hash(&mut hasher)),
        }
    }
    problem.goals().for_each(|goal| format!("{goal:?}").hash(&mut hasher));
    problem.shown.visit(&mut |slot| slot.hash(&mut hasher));
    hasher.finish()
}
