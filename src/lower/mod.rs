//! From a FlatZinc model to a [`Problem`], in one pass and without any reasoning.

mod annotations;
mod arguments;
mod goals;
mod names;
mod table;

use std::sync::atomic::Ordering;

use fzn_lib::Model;

pub use self::arguments::variables_of;
use self::arguments::{Arguments, Lowered, Lowering, SharedArrays};
pub use self::goals::{Goals, Order};
pub use self::names::Names;
use crate::api::{Error, Options};
use crate::origin::Origin;
use crate::problem::{Constraint, Goal, Problem, Slot, Strength, VariableChoice};

/// Returns nothing if the run is stopped first.
pub fn lower(model: &Model, options: &Options) -> Result<Option<(Problem, Names)>, Error> {
    let mut problem = Problem::default();
    let names = Names::declare(model, options.recover_views, &mut problem)?;
    let (mut lowerings, shared) = (Vec::<Option<Lowering>>::new(), SharedArrays::default());
    problem.constraints.reserve_exact(model.constraints().len());
    for (position, constraint) in (0..).zip(model.constraints()) {
        if options.stop.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let predicate = constraint.predicate();
        lowerings.resize(lowerings.len().max(predicate.index() + 1), None);
        let slot = &mut lowerings[predicate.index()];
        *slot = slot.or_else(|| table::lowering(predicate.name()));
        let lowering = slot.ok_or_else(|| {
            let cause = format!("the constraint `{}` is not supported", predicate.name());
            Error::unsupported(constraint.location(), cause)
        })?;
        let (origin, strength) = (Origin::Source(position), strength(constraint));
        match lowering(&Arguments { model, constraint, names: &names, shared: &shared })? {
            Lowered::One(control, kind) => {
                problem.constraints.push(Constraint { kind, control, strength, origin });
            }
            Lowered::Many(kinds) => {
                problem
                    .constraints
                    .extend(kinds.into_iter().map(|kind| Constraint::new(kind, origin)));
            }
            Lowered::Command(command) => problem.advice.script.push(command),
        }
    }
    finish(model, &names, &mut problem)?;
    Ok(Some((problem, names)))
}

/// For a problem whose constraints come from elsewhere. Each variable of the model becomes one of
/// the problem, in order, and then `constrain` is called.
pub fn lower_around(
    model: &Model,
    constrain: impl FnOnce(&mut Problem),
) -> Result<(Problem, Names), Error> {
    let mut problem = Problem::default();
    let names = Names::declare(model, false, &mut problem)?;
    constrain(&mut problem);
    finish(model, &names, &mut problem)?;
    Ok((problem, names))
}

/// Adds the goals, the output and the search annotations.
fn finish(model: &Model, names: &Names, problem: &mut Problem) -> Result<(), Error> {
    let mut goals = Goals::read(model)?.list.into_iter().map(|goal| goal.lower(names));
    problem.goal = goals.next().unwrap_or(Goal::Satisfy);
    problem.later_goals = goals.collect();
    problem.shown = model.output_variables().map(|id| names.of(id)).collect();
    annotations::read(model, names, &mut problem.advice);
    if problem.advice.chooses_by(VariableChoice::reads_degree) {
        count_degrees(problem);
    }
    Ok(())
}

/// Degrees are counted before presolve, so that its changes do not affect the model's own search.
fn count_degrees(Problem { constraints, advice, .. }: &mut Problem) {
    for constraint in constraints {
        constraint.visit_variables(|slot| match slot {
            Slot::Int(view) => *advice.degrees.entry(view.var) += 1,
            Slot::Set(set) => *advice.set_degrees.entry(set) += 1,
            Slot::Float(_) | Slot::Data(_) => {}
        });
    }
}

/// Whether the model steers its search with `on_restart`.
pub fn is_scripted(model: &Model) -> bool {
    model
        .constraints()
        .any(|constraint| constraint.predicate().name().starts_with("fzn_on_restart"))
}

fn strength(constraint: fzn_lib::Constraint) -> Option<Strength> {
    constraint.strength().map(|strength| match strength {
        fzn_lib::Strength::Value => Strength::Value,
        fzn_lib::Strength::Bounds => Strength::Bounds,
        fzn_lib::Strength::Domain => Strength::Domain,
    })
}
