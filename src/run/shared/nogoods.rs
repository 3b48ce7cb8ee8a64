//! The short nogoods of all workers, in the order in which they came.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use crate::problem::Atom;
use crate::search::{Nogood, SharingLimits};

/// A worker that falls further behind than this many nogoods misses the oldest.
const KEPT_NOGOODS: usize = 1 << 14;

pub struct NogoodLog {
    pub limits: SharingLimits,
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    entries: VecDeque<Nogood<Atom>>,
    dropped: usize,
}

/// How many entries of the log one worker has passed, its own among them.
#[derive(Default)]
pub struct Reader(usize);

impl NogoodLog {
    pub fn new(workers: usize) -> Self {
        Self { limits: SharingLimits::among(workers), log: Mutex::default() }
    }

    /// Adds a worker's nogoods, and returns those of others that it has not read. It gets fewer if
    /// it still has many `waiting`.
    pub fn swap(
        &self,
        reader: &mut Reader,
        offered: Vec<Nogood<Atom>>,
        waiting: usize,
    ) -> Vec<Nogood<Atom>> {
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        let unread = log.entries.iter().skip(reader.0.saturating_sub(log.dropped));
        let taken = unread.take(KEPT_NOGOODS.saturating_sub(waiting)).cloned().collect();
        log.entries.extend(offered);
        let excess = log.entries.len().saturating_sub(KEPT_NOGOODS);
        log.entries.drain(..excess);
        log.dropped += excess;
        reader.0 = log.dropped + log.entries.len();
        taken
    }
}
