//! Work that is done at each node of a tree, once propagation has reached its fixpoint.

use super::branching::Branching;
use crate::engine::{Conflict, Domains, Engine, Level};

pub trait Hook<L> {
    /// Tells whether it may have narrowed a domain. If so, propagation goes on, and it is called again.
    fn at_fixpoint(&mut self, node: &mut Node<L>) -> Result<bool, Conflict>;

    fn at_solution(&mut self, _domains: &Domains) {}

    /// The tree is about to decide or to backtrack.
    fn leave_node(&mut self) {}

    fn before_backtrack(&mut self, _level: Level) {}
}

pub struct Node<'a, L> {
    pub engine: &'a mut Engine<L>,
    /// It takes suggestions for values.
    pub branching: &'a mut Branching,
    /// Whether the next decision will be an assumption.
    pub awaits_assumption: bool,
}
