//! What the store keeps for a journal.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::engine::clauses::ClauseRef;
use crate::engine::journal::{Entry, Ground, Journal};
use crate::engine::{PropagatorId, Table};

/// A journal, and what has to be remembered for it.
pub struct Reporter {
    pub journal: Arc<dyn Journal>,
    pub grounds: Table<PropagatorId, Ground>,
    /// The ground of what no propagator infers.
    pub current: Ground,
    /// For the start of each stored reason, the propagator that gave it.
    pub authors: Vec<Option<PropagatorId>>,
    pub nogoods: HashMap<ClauseRef, Entry>,
    pub latest_nogood: Entry,
}
