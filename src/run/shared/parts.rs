//! Work stealing: the parts of the search space that wait for a worker.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::engine::Atom;
use crate::search::End;

/// How long a worker without work waits before it looks at the stop flag.
const NAP: Duration = Duration::from_millis(2);

pub struct Parts {
    queue: Mutex<Queue>,
    part_arrived: Condvar,
    /// How many more workers wait than there are parts.
    demand: AtomicUsize,
}

struct Queue {
    /// Each part is the atoms that lead to it.
    waiting: VecDeque<Vec<Atom>>,
    /// The parts that are waiting or being searched. The search is exhausted when there are none.
    unfinished: usize,
    idle_workers: usize,
    /// How many parts other ranks have asked for.
    outside_demand: usize,
    /// Whether a worker has given up its part, so that finishing the others proves nothing.
    has_gap: bool,
}

impl Parts {
    /// The whole search space is its one part.
    pub fn new() -> Self {
        let queue = Queue {
            waiting: [Vec::new()].into(),
            unfinished: 1,
            idle_workers: 0,
            outside_demand: 0,
            has_gap: false,
        };
        Self { queue: Mutex::new(queue), part_arrived: Condvar::new(), demand: 0.into() }
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn are_wanted(&self) -> bool {
        self.demand.load(Relaxed) > 0
    }

    pub fn offer(&self, part: Vec<Atom>) {
        let mut queue = self.queue();
        queue.waiting.push_back(part);
        queue.unfinished += 1;
        self.note_demand(&queue);
        self.part_arrived.notify_one();
    }

    pub fn abandon(&self) {
        let mut queue = self.queue();
        (queue.unfinished, queue.has_gap) = (queue.unfinished - 1, true);
    }

    /// Waits for a part. The worker says whether it has finished one.
    pub fn take(&self, has_finished: bool, stop: &AtomicBool) -> Result<Vec<Atom>, End> {
        let mut queue = self.queue();
        queue.unfinished -= usize::from(has_finished);
        queue.idle_workers += 1;
        loop {
            if let Some(part) = queue.waiting.pop_front() {
                queue.idle_workers -= 1;
                self.note_demand(&queue);
                return Ok(part);
            } else if queue.unfinished == 0 {
                return Err(if queue.has_gap { End::Stopped } else { End::Exhausted });
            } else if stop.load(Relaxed) {
                return Err(End::Stopped);
            }
            self.note_demand(&queue);
            let woken = self.part_arrived.wait_timeout(queue, NAP);
            queue = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn note_demand(&self, queue: &Queue) {
        self.demand.store(
            (queue.idle_workers + queue.outside_demand).saturating_sub(queue.waiting.len()),
            Relaxed,
        );
    }
}

/// Other ranks count as one more part that is never finished, so idle workers wait for them.
#[cfg(feature = "mpi")]
impl Parts {
    /// One rank starts with the whole search space.
    pub fn connect(&self, has_whole: bool) {
        let mut queue = self.queue();
        queue.waiting.truncate(has_whole.into());
        queue.unfinished = queue.waiting.len() + 1;
    }

    pub fn set_outside_demand(&self, parts: usize) {
        let mut queue = self.queue();
        queue.outside_demand = parts;
        self.note_demand(&queue);
    }

    /// A part that no worker here waits for.
    pub fn give_away(&self) -> Option<Vec<Atom>> {
        let mut queue = self.queue();
        if queue.waiting.len() <= queue.idle_workers {
            return None;
        }
        queue.unfinished -= 1;
        queue.waiting.pop_front()
    }

    pub fn is_hungry(&self) -> bool {
        let queue = self.queue();
        queue.idle_workers > queue.waiting.len()
    }

    /// Whether every part that was here has been searched or given away.
    pub fn is_idle(&self) -> bool {
        let queue = self.queue();
        queue.unfinished == 1 && !queue.has_gap
    }

    pub fn has_gap(&self) -> bool {
        self.queue().has_gap
    }
}
