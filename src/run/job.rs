//! What one worker is asked to do.

use super::audit::KnownSolution;
use super::prepare::Prepared;
use super::shared::SharedState;
use crate::api::Options;
use crate::search::Role;

/// The solutions that wait in memory hold no more values than this.
const MOST_HELD_VALUES: usize = 1 << 21;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub prepared: &'a Prepared<'a>,
    pub options: &'a Options,
    pub shared: &'a SharedState,
    pub known: Option<&'a KnownSolution>,
    pub number: usize,
    pub role: Role,
    /// Whether the model's annotations are only advice.
    pub is_free: bool,
}

impl<'a> Job<'a> {
    /// For a worker that is alone.
    pub fn new(prepared: &'a Prepared<'a>, options: &'a Options, shared: &'a SharedState) -> Self {
        let is_free = !prepared.problem().binds_search(options.asks_for_free_search());
        Self { prepared, options, shared, known: None, number: 0, role: Role::Alone, is_free }
    }

    pub fn enumerates(self) -> bool {
        self.options.all_solutions && !self.prepared.problem().is_optimisation()
    }

    pub fn solutions_in_memory(self) -> usize {
        (MOST_HELD_VALUES / (1 + self.prepared.model.variables().len()))
            .clamp(2, self.options.tuning.most_held_solutions)
    }
}
