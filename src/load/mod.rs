//! From a [`Problem`] to an engine: each constraint becomes the cheapest clauses or instantiation of
//! a propagator that its arguments allow.

mod abort;
mod arithmetic;
mod boolean;
mod control;
mod counting;
mod dictionary;
mod dispatch;
mod distinct;
mod element;
mod encoding;
mod extensional;
mod float {
    pub mod auxiliary;
    pub mod functions;
    pub mod linear;
    pub mod selection;
    pub mod variables;
}
mod gathered;
mod graph;
mod linear;
mod loader;
mod look_ahead;
mod membership;
mod order;
mod packing;
mod precedences;
mod routing;
mod schedule;
mod scheduling;
mod selection;
mod set {
    pub mod globals;
    pub mod operand;
    pub mod operations;
    pub mod relations;
    pub mod variables;
}
mod sum;
mod uniform;
mod variables;

use std::sync::atomic::Ordering;

pub use self::abort::Abort;
use self::control::Control;
pub use self::dictionary::Dictionary;
pub use self::encoding::{Encoding, Image};
use self::loader::Loader;
use self::look_ahead::look_ahead;
pub use self::schedule::Schedule;
pub use self::set::variables::obstacle_to_learning;
use crate::api::Options;
use crate::engine::{Engine, Halt, Learning};
use crate::origin::Origin;
use crate::problem::{Constraint, Global, Problem};
use crate::propagators::{FloatConstraints, refute_cycle, refute_difference_cycle};

pub struct Loaded {
    pub encoding: Encoding,
    /// `None` unless the problem has floats.
    pub floats: Option<FloatConstraints>,
}

/// Posts a problem to a new engine, and propagates it. The same input gives the same variables.
pub fn load<L: Learning>(
    problem: &Problem,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<Loaded, Abort> {
    load_observed(problem, options, engine, &mut |_, _| {})
}

/// The same, but `on_variables` is called once the discrete variables exist, before any constraint.
pub fn load_observed<L: Learning>(
    problem: &Problem,
    options: &Options,
    engine: &mut Engine<L>,
    on_variables: &mut dyn FnMut(&Encoding, &mut Engine<L>),
) -> Result<Loaded, Abort> {
    engine.on_creep =
        if problem.needs_justification { refute_difference_cycle } else { refute_cycle };
    let mut encoding = variables::create(problem, options, engine)?;
    on_variables(&encoding, engine);
    let absorbed = float::variables::create(problem, options, &mut encoding, &mut engine.store)?;
    let has_floats = problem.has_floats();
    let mut loader = Loader::new(engine, options.set_representation);
    loader.needs_justification = problem.needs_justification;
    let is_search_fixed = problem.binds_search(options.asks_for_free_search());
    let post = |loader: &mut Loader<L>, constraint: &Constraint| {
        loader.owes_strength = is_search_fixed && constraint.strength.is_some();
        loader.constraint(constraint, &encoding)
    };
    for var in problem.float_domains.keys() {
        loader.float_member(Control::ALWAYS, encoding.floats[var], &problem.float_domains[var])?;
    }
    let mut late = Vec::new();
    for (position, constraint) in problem.constraints.iter().enumerate() {
        look_ahead(&problem.constraints[position..], &encoding, &loader.engine.store);
        if options.stop.load(Ordering::Relaxed) {
            return Err(Halt::Stopped.into());
        } else if needs_bounds(constraint) {
            late.push(constraint);
        } else if absorbed.is_empty() || !absorbed.contains(&position) {
            post(&mut loader, constraint)?;
        }
    }
    loader.post_precedences();
    loader.engine.set_origin(Origin::Presolve);
    loader.engine.propagate()?;
    late.into_iter().try_for_each(|constraint| post(&mut loader, constraint))?;
    loader.engine.set_origin(Origin::Presolve);
    if has_floats {
        loader.exclude_opposites()?;
    }
    loader.post_precedences();
    loader.post_joint_ends();
    loader.post_parity_system();
    loader.engine.propagate()?;
    loader.engine.set_origin(Origin::Search);
    let tasks = problem.constraints.iter().filter_map(Constraint::global).flat_map(Global::tasks);
    let tasks = tasks.map(|task| encoding.task(task)).collect();
    encoding.schedule = Schedule::new(tasks, &loader.gathered.precedences, &loader.engine.store);
    Ok(Loaded { encoding, floats: has_floats.then_some(loader.floats) })
}

/// Whether it is posted after the others have propagated. Which propagators a resource can use
/// depends on its bounds, and the gaps of a set become gaps of an integer that is its member.
fn needs_bounds(constraint: &Constraint) -> bool {
    match constraint.global() {
        Some(Global::Disjunctive { .. } | Global::Cumulative { .. } | Global::NoOverlap { .. }) => {
            true
        }
        Some(Global::SetMember { x, .. }) => x.as_constant().is_none(),
        _ => false,
    }
}
