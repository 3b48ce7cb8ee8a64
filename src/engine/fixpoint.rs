//! The propagation loop: clauses first, then propagators by cost, until nothing changes.

use std::any::Any;
use std::collections::HashMap;
use std::sync::atomic::Ordering;

use super::backoff::Backoff;
use super::inquiry::{Creep, Inquiry};
use super::{Conflict, Engine, Learning, PropagatorId, Status};
use crate::origin::Origin;

/// At the root, the schedule's log is dropped after this many runs.
const RUNS_PER_LOG: u64 = 256;
/// The number of runs within one fixpoint at which creeping is first suspected.
const SUSPICIOUS_RUNS: u64 = 2048;

/// A trail of this many raised bounds takes about two gigabytes.
const MOST_CHANGES: usize = 1 << 25;

/// Why propagation ended short of a fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Conflict,
    /// The stop flag is set, or the trail is full. The engine is of no further use.
    Stopped,
}

impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Self {
        Self::Conflict
    }
}

impl<L: Learning> Engine<L> {
    pub fn propagate(&mut self) -> Result<(), Halt> {
        let mut runs = SUSPICIOUS_RUNS;
        while !self.run(runs, |_| {})? {
            // Observation takes a ninth of the runs, and the doubling bounds the number of searches.
            let mut observed = Vec::new();
            self.store.moving = Some(Vec::new());
            let finished = self.run(runs / 8, |id| observed.push(id));
            let moving = self.store.moving.take().unwrap_or_default();
            if finished? {
                break;
            }
            (self.on_creep)(self, &Creep { runs: observed, moving, length: runs })?;
            if self.store.trail.changes.len() > MOST_CHANGES {
                log::warn!(
                    "giving up: bounds creep in small steps, and their history fills the memory; try --learning=off or tighter domains"
                );
                return Err(Halt::Stopped);
            }
            runs = (2 * runs).min(SUSPICIOUS_RUNS << 10);
        }
        Ok(())
    }

    /// Gives up where propagation might be creeping, and tells whether it reached the fixpoint.
    pub fn propagate_briefly(&mut self) -> Result<bool, Halt> {
        self.run(4 * SUSPICIOUS_RUNS, |_| {})
    }

    /// Runs up to `runs` propagators, and tells whether that reached the fixpoint.
    #[inline(always)]
    fn run(&mut self, runs: u64, mut observe: impl FnMut(PropagatorId)) -> Result<bool, Halt> {
        if self.has_deferred {
            self.flush_deferred();
        }
        for run in 0..runs {
            if self.stop.load(Ordering::Relaxed) {
                return Err(Halt::Stopped);
            } else if run % RUNS_PER_LOG == 0 && self.store.trail.at_root() {
                self.store.schedule.forget();
            }
            self.culprit = None;
            self.clauses.propagate(&mut self.store)?;
            let Some(id) = self.store.schedule.start_next() else { return Ok(true) };
            observe(id);
            self.culprit = Some(id);
            let status = match self.backoffs.value(id) {
                None => self.execute(id)?,
                Some(backoff) => self.execute_redundant(id, backoff)?,
            };
            self.store.schedule.finish(id, status);
        }
        Ok(false)
    }

    #[cold]
    fn flush_deferred(&mut self) {
        self.clauses.flush();
        self.store.subscribers.flush();
        self.has_deferred = false;
    }

    #[inline(always)]
    fn execute(&mut self, id: PropagatorId) -> Result<Status, Conflict> {
        self.statistics.propagations += 1;
        self.statistics.work += self.store.schedule.weight(id);
        self.propagators[id].propagate(&mut self.store)
    }

    #[inline(never)]
    fn execute_redundant(
        &mut self,
        id: PropagatorId,
        mut backoff: Backoff,
    ) -> Result<Status, Conflict> {
        let (mut result, before) = (Ok(Status::Active), self.store.inferences);
        if self.store.is_at_root() || !backoff.take_pass() {
            result = self.execute(id);
            let has_inferred = result.is_err() || self.store.inferences != before;
            backoff.note_run(has_inferred, self.tuning.fruitless_runs_per_pass);
        }
        self.backoffs[id] = Some(backoff);
        result
    }

    /// Puts a question to the propagators that ran more than once, in the order in which they ran.
    /// After each has answered, `sign` is told where it comes from.
    pub fn inquire<T: Any>(&self, creep: &Creep, answers: &mut T, sign: fn(&mut T, Origin)) {
        let mut runs: HashMap<PropagatorId, u32> = HashMap::new();
        for &id in &creep.runs {
            let count = runs.entry(id).or_default();
            *count += 1;
            if *count == 2 {
                self.propagators[id].answer(&mut Inquiry::new(answers, &self.store.domains));
                sign(answers, self.origins[id]);
            }
        }
    }
}
