//! A model's constraints on integers and Booleans alone, propagated in an engine of their own.
//! They can be posted before any set has a universe, and what they imply holds for the model.

use fzn_lib::{Constraint, Domain, Model};

use crate::Options;
use crate::compile::arguments::{Arguments, variables_of};
use crate::compile::derivations::Derivations;
use crate::compile::post::Poster;
use crate::compile::presolve::Facts;
use crate::compile::sets::{Universes, declared};
use crate::compile::{Abort, variables};
use crate::engine::{Domains, Engine, Halt, Level, Lit, State, WithoutLearning};
use crate::views::Unknown;

pub struct Relaxation<'a> {
    engine: &'a mut Engine<WithoutLearning>,
    unknowns: Vec<Unknown>,
}

impl<'a> Relaxation<'a> {
    /// Posts to a new `engine`. A conflict refutes the model.
    pub fn of(
        model: &Model,
        options: &Options,
        engine: &'a mut Engine<WithoutLearning>,
    ) -> Result<Self, Abort> {
        let is_integer = |id| matches!(model.variable(id).domain(), Domain::Bool | Domain::Int(_));
        let is_kept = |constraint: Constraint| {
            variables_of(constraint).all(is_integer)
                && !constraint.predicate().name().contains("float")
        };
        let keeps: Vec<bool> = model.constraints().map(is_kept).collect();
        let unknowns = post(&model.part(|place| keeps[place]), options, engine)?;
        Ok(Self { engine, unknowns })
    }

    /// For reading the integers and Booleans of a constraint.
    pub fn arguments<'m>(&'m self, model: &'m Model, constraint: Constraint<'m>) -> Arguments<'m> {
        Arguments { model, constraint, unknowns: &self.unknowns, floats: &[] }
    }

    pub fn domains(&self) -> &Domains {
        &self.engine.store
    }

    /// How many of the conditions, from the first on, it takes for propagation to show that one of
    /// them holds.
    pub fn exhaustive_prefix(
        &mut self,
        conditions: impl Iterator<Item = Lit>,
    ) -> Result<Option<usize>, Halt> {
        let mut prefix = None;
        for (count, condition) in (1..).zip(conditions) {
            match self.deny(condition) {
                Ok(()) => {}
                Err(Halt::Stopped) => return Err(Halt::Stopped),
                Err(Halt::Conflict) => {
                    prefix = Some(count);
                    break;
                }
            }
        }
        self.engine.backtrack(Level::ROOT);
        Ok(prefix)
    }

    fn deny(&mut self, condition: Lit) -> Result<(), Halt> {
        if self.engine.store.is_false(!condition) {
            return Err(Halt::Conflict);
        }
        if !self.engine.store.is_false(condition) {
            self.engine.decide((!condition).into());
        }
        self.engine.propagate()
    }
}

/// No constraint of `part` has a set variable, so those can all be empty.
fn post(
    part: &Model,
    options: &Options,
    engine: &mut Engine<WithoutLearning>,
) -> Result<Vec<Unknown>, Abort> {
    let derivations = Derivations::of(part)?;
    let universes: Universes = declared(part).map(|(id, _)| (id, Vec::new())).collect();
    let unknowns =
        variables::create(part, &derivations, &Facts::default(), &universes, options, engine)?;
    let mut poster = Poster::new(engine, options.set_representation, false);
    for constraint in part.constraints() {
        poster.location = constraint.location();
        let arguments = Arguments { model: part, constraint, unknowns: &unknowns, floats: &[] };
        derivations.post(&mut poster, &arguments)?;
    }
    poster.propagate()?;
    Ok(unknowns)
}
