//! A problem's constraints on integers and Booleans alone, propagated in an engine of their own.
//! They can be posted before any set has a universe, and what they imply holds for the problem.

use crate::api::Options;
use crate::engine::{Engine, Halt, Level, Lit, State, WithoutLearning};
use crate::load::{Abort, Encoding, load};
use crate::problem::{Affine, Constraint, Global, Literal, Problem, Slot};
use crate::ranges::Range;
use crate::views::{IntView, View};

/// An integer with more values than this is taken to have no holes.
const MOST_LISTED_VALUES: u64 = 4096;

pub struct IntegerPart<'a> {
    engine: &'a mut Engine<WithoutLearning>,
    encoding: Encoding,
}

impl<'a> IntegerPart<'a> {
    /// Loads them into a new `engine`. A conflict refutes the problem.
    pub fn of(
        problem: &Problem,
        options: &Options,
        engine: &'a mut Engine<WithoutLearning>,
    ) -> Result<Self, Abort> {
        let is_kept = |constraint: &&Constraint| {
            let mut has_sets = false;
            constraint.visit_variables(|slot| has_sets |= matches!(slot, Slot::Set(_)));
            !has_sets && !constraint.global().is_some_and(Global::is_over_floats)
        };
        let part = Problem {
            domains: problem.domains.clone(),
            is_eliminated: problem.is_eliminated.clone(),
            constraints: problem.constraints.iter().filter(is_kept).cloned().collect(),
            ..Problem::default()
        };
        Ok(Self { encoding: load(&part, options, engine)?.encoding, engine })
    }

    pub fn lit(&self, literal: Literal) -> Lit {
        self.encoding.lit(literal)
    }

    pub fn allows(&self, view: Affine, value: i64) -> bool {
        self.encoding.view(view).contains(&self.engine.store, value)
    }

    pub fn bounds(&self, view: Affine) -> Range {
        let view = self.encoding.view(view);
        Range::new(view.min(&self.engine.store), view.max(&self.engine.store))
    }

    pub fn values(&self, view: Affine) -> Vec<Range> {
        let (loaded, store) = (self.encoding.view(view), &self.engine.store);
        if loaded.size(store) <= MOST_LISTED_VALUES {
            loaded.ranges(store).collect()
        } else {
            vec![self.bounds(view)]
        }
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
