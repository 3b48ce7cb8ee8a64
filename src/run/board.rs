//! What the workers of one run share: the incumbent, short nogoods, and parts of the tree.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::engine::{Atom, Learning};
use crate::search::{Brevity, End, Nogood, Targets, Tree};
use crate::views::View;

/// A worker that falls further behind than this many nogoods misses the oldest.
const KEPT_NOGOODS: usize = 1 << 14;
/// How long a worker without work waits before it looks at the stop flag.
const NAP: Duration = Duration::from_millis(2);

pub struct Board {
    /// The cost of the incumbent, so that looking takes no lock.
    best: AtomicI64,
    incumbent: Mutex<Incumbent>,
    nogoods: Mutex<Log>,
    brevity: Brevity,
    parts: Mutex<Parts>,
    part_arrived: Condvar,
    /// How many more workers wait than there are parts.
    hunger: AtomicUsize,
}

#[derive(Clone)]
struct Incumbent {
    cost: i64,
    /// Only engines that learn have the same variables.
    targets: Option<Arc<Targets>>,
}

#[derive(Default)]
struct Log {
    /// Each with the number of its author.
    entries: VecDeque<(usize, Nogood)>,
    dropped: usize,
}

struct Parts {
    waiting: VecDeque<Vec<Atom>>,
    /// Those that are waiting or being searched. The tree is exhausted when there are none.
    unfinished: usize,
    idle_workers: usize,
}

/// A panic elsewhere ends the run, and leaves nothing half written that matters until then.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Board {
    /// The whole tree is its one part.
    pub fn new(workers: usize) -> Self {
        Self {
            best: i64::MAX.into(),
            incumbent: Mutex::new(Incumbent { cost: i64::MAX, targets: None }),
            nogoods: Mutex::default(),
            brevity: Brevity::among(workers),
            parts: Mutex::new(Parts {
                waiting: [Vec::new()].into(),
                unfinished: 1,
                idle_workers: 0,
            }),
            part_arrived: Condvar::new(),
            hunger: 0.into(),
        }
    }

    fn note_hunger(&self, parts: &Parts) {
        self.hunger.store(parts.idle_workers.saturating_sub(parts.waiting.len()), Relaxed);
    }
}

/// One worker's place at the board.
pub struct Seat<'a> {
    board: &'a Board,
    number: usize,
    /// How many entries of the log it has passed.
    read: usize,
    bound: Option<i64>,
    has_part: bool,
}

impl<'a> Seat<'a> {
    pub fn new(board: &'a Board, number: usize) -> Self {
        Self { board, number, read: 0, bound: None, has_part: false }
    }

    pub fn publish_incumbent<L: Learning>(&self, tree: &Tree<L>) {
        let Some(cost) = tree.best() else { return };
        let targets = L::ON.then(|| Arc::new(tree.targets().clone()));
        let mut incumbent = lock(&self.board.incumbent);
        if cost < incumbent.cost {
            *incumbent = Incumbent { cost, targets };
            self.board.best.store(cost, Relaxed);
        }
    }

    pub fn exchange<L: Learning>(&mut self, tree: &mut Tree<L>) {
        if self.board.best.load(Relaxed) < tree.best().unwrap_or(i64::MAX) {
            let Incumbent { cost, targets } = lock(&self.board.incumbent).clone();
            tree.adopt(cost, targets.as_deref().filter(|_| L::ON));
        }
        if tree.is_partner() {
            self.offer_part(tree);
        } else if L::ON {
            self.swap_nogoods(tree);
        }
    }

    fn swap_nogoods<L: Learning>(&mut self, tree: &mut Tree<L>) {
        let (bound, old) = (tree.bound(), std::mem::replace(&mut self.bound, tree.bound()));
        let too_good = tree
            .objective()
            .zip(bound)
            .filter(|_| bound > old)
            .map(|(view, bound)| !view.at_least(bound));
        let too_good = too_good.and_then(|atom| tree.engine.portable(atom));
        // What rests on the limit of the integers would pass for a proof elsewhere.
        let is_tainted = tree.engine.reached_limit();
        let (outbox, inbox) = tree.mailboxes();
        outbox.extend(too_good.map(|atom| Nogood { atoms: [atom].into(), glue: 1 }));
        outbox
            .retain(|nogood| !is_tainted && self.board.brevity.admits(&nogood.atoms, nogood.glue));

        let mut log = lock(&self.board.nogoods);
        let unread = log.entries.iter().skip(self.read.saturating_sub(log.dropped));
        let room = KEPT_NOGOODS.saturating_sub(inbox.len());
        inbox.extend(
            unread
                .filter(|(author, _)| *author != self.number)
                .map(|(_, nogood)| nogood.clone())
                .take(room),
        );
        log.entries.extend(outbox.drain(..).map(|nogood| (self.number, nogood)));
        let excess = log.entries.len().saturating_sub(KEPT_NOGOODS);
        log.entries.drain(..excess);
        log.dropped += excess;
        self.read = log.dropped + log.entries.len();
    }

    fn offer_part<L: Learning>(&self, tree: &mut Tree<L>) {
        while self.board.hunger.load(Relaxed) > 0
            && let Some(path) = tree.split()
        {
            let mut parts = lock(&self.board.parts);
            parts.waiting.push_back(path);
            parts.unfinished += 1;
            self.board.note_hunger(&parts);
            self.board.part_arrived.notify_one();
        }
    }

    /// Ends the part that it had, and waits for another.
    pub fn next_part(&mut self, stop: &AtomicBool) -> Result<Vec<Atom>, End> {
        let mut parts = lock(&self.board.parts);
        parts.unfinished -= usize::from(std::mem::replace(&mut self.has_part, true));
        parts.idle_workers += 1;
        loop {
            if let Some(path) = parts.waiting.pop_front() {
                parts.idle_workers -= 1;
                self.board.note_hunger(&parts);
                return Ok(path);
            } else if parts.unfinished == 0 {
                return Err(End::Exhausted);
            } else if stop.load(Relaxed) {
                return Err(End::Stopped);
            }
            self.board.note_hunger(&parts);
            let woken = self.board.part_arrived.wait_timeout(parts, NAP);
            parts = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}
