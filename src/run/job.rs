//! What one worker is asked to do.

use super::audit::KnownSolution;
use super::prepare::Prepared;
use super::region::Cut;
use super::shared::SharedState;
use crate::api::Options;
use crate::problem::{Atom, Problem};
use crate::search::{Nogood, Role};

/// The solutions that wait in memory hold no more values than this.
const MOST_HELD_VALUES: usize = 1 << 21;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub prepared: &'a Prepared<'a>,
    /// The prepared problem, or a stage of it.
    pub problem: &'a Problem,
    #[cfg_attr(not(feature = "mpi"), expect(dead_code))]
    pub cut: Option<&'a Cut>,
    pub options: &'a Options,
    pub shared: &'a SharedState,
    pub known: Option<&'a KnownSolution>,
    /// What earlier stages have learnt.
    pub inherited: &'a [Nogood<Atom>],
    /// The worker gives up after this much work.
    pub budget: u64,
    /// Its place in its team, and how many workers the teams of lower ranks have.
    pub number: usize,
    pub workers_before: usize,
    pub role: Role,
    /// Whether the model's annotations are only advice.
    pub is_free: bool,
}

impl<'a> Job<'a> {
    /// For a worker that is alone.
    pub fn new(
        prepared: &'a Prepared<'a>,
        problem: &'a Problem,
        options: &'a Options,
        shared: &'a SharedState,
    ) -> Self {
        let is_free = !problem.binds_search(options.asks_for_free_search());
        Self {
            prepared,
            problem,
            options,
            shared,
            cut: None,
            workers_before: 0,
            known: None,
            inherited: &[],
            budget: u64::MAX,
            number: 0,
            role: Role::Alone,
            is_free,
        }
    }

    pub fn enumerates(self) -> bool {
        self.options.all_solutions && !self.problem.is_optimisation()
    }

    pub fn solutions_in_memory(self) -> usize {
        (MOST_HELD_VALUES / (1 + self.prepared.model.variables().len()))
            .clamp(2, self.options.tuning.most_held_solutions)
    }
}
