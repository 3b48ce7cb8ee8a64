//! Presolve: from a [`Problem`] to a smaller one, and the [`Postsolve`] that maps solutions back.
//!
//! Rules run to a fixpoint within a budget of work (Achterberg, Bixby, Gu, Rothberg and Weninger,
//! 2020). Each declares which solutions it keeps, and the run says which it needs.

mod audit;
mod cover;
mod driver;
mod lags;
mod locks;
mod machines;
mod normal_form;
mod objective;
mod partition;
mod postsolve;
mod relations;
mod rule;
mod rules;
mod scratch;
mod symmetry {
    pub mod automorphism;
    pub mod graph;
    pub mod nominal;
    pub mod problem_graph;
}
mod tails;
mod universes;
mod workspace;

use self::driver::Driver;
pub use self::postsolve::Postsolve;
pub use self::rule::Keeps;
#[cfg(test)]
pub use self::rules::RULES;
use self::workspace::Workspace;
use crate::api::Options;
use crate::engine::Halt;
use crate::load::Abort;
use crate::origin::Origin;
use crate::problem::{Domain, Problem, SetVar, Solution};

const MOST_PASSES_OF_LIGHT_RULE: u64 = 1;

pub struct Presolved {
    pub problem: Problem,
    pub postsolve: Postsolve,
    /// Whether it is equivalent to the original only within the limit of the integers.
    pub reached_limit: bool,
    /// The known solution of an audit, or one of this problem that is as good.
    pub known: Option<Solution>,
    /// How often each rule applied, for those that did.
    pub counts: Vec<(&'static str, u64)>,
}

impl Presolved {
    pub fn unchanged(problem: Problem) -> Self {
        let postsolve = Postsolve::default();
        Self { problem, postsolve, reached_limit: false, known: None, counts: Vec::new() }
    }
}

/// Why there is no presolved problem.
#[derive(Debug)]
pub enum Failure {
    /// There is no solution, or none within the limit of the integers.
    Infeasible {
        origin: Origin,
        reached_limit: bool,
    },
    Stopped,
    Unsupported {
        origin: Origin,
        cause: &'static str,
    },
    /// The constraints leave a set with this universe, which is too large.
    NoUniverse(SetVar, Domain),
}

/// Which solutions the run needs. The model's own search needs all, to find them in the same order.
pub fn needs(problem: &Problem, options: &Options) -> Keeps {
    let enumerates = options.enumerates(problem.is_optimisation());
    if problem.binds_search(options.asks_for_free_search()) {
        Keeps::All
    } else if enumerates || !problem.advice.hints.is_empty() {
        Keeps::Shown
    } else {
        Keeps::Optimum
    }
}

pub fn presolve(
    problem: Problem,
    options: &Options,
    known: Option<Solution>,
) -> Result<Presolved, Failure> {
    apply_rules(problem, options, known, u64::MAX)
}

/// For a neighbourhood, which is searched too briefly for the costly rules to pay.
pub fn presolve_lightly(problem: Problem, options: &Options) -> Result<Presolved, Failure> {
    apply_rules(problem, options, None, MOST_PASSES_OF_LIGHT_RULE)
}

fn apply_rules(
    mut problem: Problem,
    options: &Options,
    known: Option<Solution>,
    most_passes: u64,
) -> Result<Presolved, Failure> {
    let mut reached_limit = false;
    match universes::infer(&mut problem, options, &mut reached_limit) {
        Ok(None) => {}
        Ok(Some((set, universe))) => return Err(Failure::NoUniverse(set, universe)),
        Err(Abort::Unsupported { origin, cause }) => {
            return Err(Failure::Unsupported { origin, cause });
        }
        Err(Abort::Halt(halt)) => return Err(failure(halt, Origin::Presolve, reached_limit)),
    }
    let needs = needs(&problem, options);
    let mut driver = Driver::new(Workspace::new(problem, options, known), needs, most_passes);
    if let Err(halt) = driver.run() {
        return Err(failure(halt, driver.workspace.origin, reached_limit));
    }
    let counts = driver.counts();
    let Workspace { mut problem, postsolve, known, .. } = driver.workspace;
    if needs != Keeps::All {
        objective::find_terms(&mut problem);
    }
    Ok(Presolved { problem, postsolve, reached_limit, known, counts })
}

fn failure(halt: Halt, origin: Origin, reached_limit: bool) -> Failure {
    match halt {
        Halt::Conflict => Failure::Infeasible { origin, reached_limit },
        Halt::Stopped => Failure::Stopped,
    }
}
