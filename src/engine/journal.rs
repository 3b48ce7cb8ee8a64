//! What the engine tells a proof: each conclusion that it relies on, and where that comes from.

use std::any::Any;
use std::sync::Arc;

use super::atom::Atom;
use super::domains::State;
use crate::origin::Origin;

/// It hears of every inference at the root and every clause that is added. Above the root, it hears
/// only of the inferences that a nogood rests on. What follows from clauses, or from the rest of one
/// domain, is left to it.
///
/// No atom that it gets is the literal of another.
pub trait Journal: Send + Sync {
    fn claim(&self, claim: Claim);

    /// The atoms cannot hold together, by the claims so far. Those that do not last may now go.
    fn learn(&self, nogood: &[Atom], root: &dyn State) -> Entry;

    /// Nothing rests on this nogood any more.
    fn forget(&self, nogood: Entry);
}

/// Some atoms cannot hold together. For an inference, they are its reason and its negation.
pub struct Claim<'a> {
    pub atoms: &'a [Atom],
    pub ground: &'a Ground,
    /// Whether it is relied on beyond the next nogood.
    pub is_lasting: bool,
    /// The claim may rest on these domains without saying so.
    pub root: &'a dyn State,
}

/// Where a claim comes from.
pub enum Ground {
    Constraint(Origin),
    /// It says how the claim follows from several constraints.
    Certificate(Certificate),
}

/// The engine only passes it on.
pub type Certificate = Arc<dyn Any + Send + Sync>;

/// The journal's name for a nogood.
#[derive(Clone, Copy, Default)]
pub struct Entry(pub u64);
