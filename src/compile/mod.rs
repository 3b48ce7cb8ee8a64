//! From a FlatZinc model to variables, views, clauses, propagators and a plan for the search.

mod annotations;
mod arguments;
mod catalogue;
mod derivations;
mod one_hot;
mod post;
mod recovery;
mod sets;
mod sum;
mod table;
mod variables;

use std::sync::atomic::Ordering;

use fzn_lib::{Goal, Model, Term};

use self::arguments::Arguments;
pub use self::catalogue::Catalogue;
use self::derivations::{Derivations, Role};
use self::post::Poster;
pub use self::sets::check_learning;
use crate::engine::{Conflict, Engine, Halt, Learning};
use crate::search::{Aim, Plan};
use crate::views::{AnyView, Unknown};
use crate::{Error, Options};

/// Why compilation ended early.
pub enum Abort {
    Halt(Halt),
    Error(Error),
}

impl From<Conflict> for Abort {
    fn from(_: Conflict) -> Self {
        Self::Halt(Halt::Conflict)
    }
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub struct Compiled {
    /// What each of the model's variables stands for.
    pub unknowns: Vec<Unknown>,
    pub plan: Plan,
}

/// Posts `model` to a new engine, and propagates it.
pub fn compile<L: Learning>(
    model: &Model,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<Compiled, Abort> {
    variables::check_types(model)?;
    let derivations = Derivations::of(model)?;
    let unknowns = variables::create(model, &derivations, options, engine)?;

    let mut poster = Poster::new(engine, options.set_representation);
    for is_late in [false, true] {
        for constraint in model
            .constraints()
            .filter(|&constraint| (derivations.role(constraint) == Role::Late) == is_late)
        {
            if options.stop.load(Ordering::Relaxed) {
                return Err(Abort::Halt(Halt::Stopped));
            }
            poster.location = constraint.location();
            derivations.post(&mut poster, &Arguments { model, constraint, unknowns: &unknowns })?;
        }
        poster.propagate()?;
    }

    // A constant objective only has to rule out a second solution.
    let objective = |term| {
        let view = if let Term::Var(id) = term { unknowns[id.index()].int() } else { None };
        view.unwrap_or(AnyView::constant(0))
    };
    let aim = match model.goal() {
        Goal::Minimize(term) => Aim::Minimize(objective(term)),
        Goal::Maximize(term) => Aim::Minimize(-objective(term)),
        _ if options.all_solutions => {
            Aim::AllSolutions(model.output_variables().map(|id| unknowns[id.index()]).collect())
        }
        _ => Aim::OneSolution,
    };
    let mut plan = Plan { aim, phases: Vec::new(), restarts: None, seed: options.seed };
    if !options.free_search {
        annotations::follow(model, &unknowns, &mut plan);
    }
    Ok(Compiled { unknowns, plan })
}
