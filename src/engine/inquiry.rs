//! What the engine offers to code that reasons about several propagators together.

use std::any::Any;

use super::atom::IntVar;
use super::domains::Domains;
use super::schedule::PropagatorId;

/// A sample of a fixpoint that takes so long that bounds may be creeping round a cycle.
pub struct Creep {
    /// The propagators in the order of their runs.
    pub(super) runs: Vec<PropagatorId>,
    /// The variables whose lower bounds rose.
    pub moving: Vec<IntVar>,
    /// How many runs there were since the previous sample. It doubles as the fixpoint goes on.
    pub length: u64,
}

/// A question to a propagator. The type that collects the answers says what is asked.
pub struct Inquiry<'a> {
    answers: &'a mut dyn Any,
    domains: &'a Domains,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(answers: &'a mut dyn Any, domains: &'a Domains) -> Self {
        Self { answers, domains }
    }

    /// Where to answer, if that is a `T`, and the domains as they are now.
    pub fn asks_for<T: Any>(&mut self) -> Option<(&mut T, &'a Domains)> {
        Some((self.answers.downcast_mut()?, self.domains))
    }
}
