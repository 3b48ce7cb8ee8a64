//! What a rank keeps about one of its neighbours during a search, and what waits to go there.

use std::time::{Duration, Instant};

use super::letter::{Item, Mail};
use super::status::Rank;
use crate::problem::Atom;
use crate::search::Nogood;

/// The best nogoods of each such period go to each neighbour, up to this many atoms.
const NOGOOD_PERIOD: Duration = Duration::from_millis(50);
const ATOMS_PER_PERIOD: usize = 4096;
/// After a letter comes a pause, which is longer after a large one.
const LEAST_PAUSE: Duration = Duration::from_millis(2);
const BYTES_PER_SECOND: f64 = 1e7;

pub struct Neighbour {
    pub rank: Rank,
    /// Whether it is known to search the same problem, and whether it has sent `Done`.
    pub is_present: bool,
    pub is_done: bool,
    pub outbox: Vec<Item>,
    nogoods: Vec<Nogood<Atom>>,
    next_nogoods: Instant,
    next_letter: Instant,
    /// The best cost and the best bound that it is known to have.
    pub cost: Option<i64>,
    pub bound: Option<i64>,
    /// How many solutions it has sent since it was last sent `Credit`.
    pub solutions: usize,
    /// Whether it has asked for a part, and whether it has been asked for one.
    pub wants_part: bool,
    pub is_asked: bool,
    pub parts_sent: u64,
    pub parts_received: u64,
    /// For a child, the count in its last `Idle`. For the parent, that in the last `Idle` sent to it.
    pub idle_after: Option<u64>,
}

impl Neighbour {
    pub fn new(rank: Rank, is_present: bool) -> Self {
        Self {
            rank,
            is_present,
            is_done: false,
            outbox: Vec::new(),
            nogoods: Vec::new(),
            next_nogoods: Instant::now(),
            next_letter: Instant::now(),
            cost: None,
            bound: None,
            solutions: 0,
            wants_part: false,
            is_asked: false,
            parts_sent: 0,
            parts_received: 0,
            idle_after: None,
        }
    }

    pub fn offer_nogoods(&mut self, nogoods: &[Nogood<Atom>]) {
        if self.is_present {
            self.nogoods.extend_from_slice(nogoods);
        }
        if self.nogoods.len() > ATOMS_PER_PERIOD {
            self.keep_best_nogoods();
        }
    }

    fn keep_best_nogoods(&mut self) {
        self.nogoods.sort_by_key(|nogood| (nogood.glue, nogood.atoms.len()));
        let mut atoms = 0;
        self.nogoods.retain(|nogood| {
            atoms += nogood.atoms.len() + 1;
            atoms <= ATOMS_PER_PERIOD
        });
    }

    pub fn is_letter_due(&self) -> bool {
        self.is_present && Instant::now() >= self.next_letter
    }

    /// Nogoods assume the incumbent, so that must already have been sent or be in the outbox.
    pub fn add_due_nogoods(&mut self) {
        if !self.nogoods.is_empty() && Instant::now() >= self.next_nogoods {
            self.keep_best_nogoods();
            self.outbox.push(Item::Nogoods(std::mem::take(&mut self.nogoods)));
            self.next_nogoods = Instant::now() + NOGOOD_PERIOD;
        }
    }

    pub fn flush(&mut self, mail: &Mail) {
        if !self.outbox.is_empty() {
            let bytes = mail.send(self.rank, &std::mem::take(&mut self.outbox));
            let pause = Duration::from_secs_f64(bytes as f64 / BYTES_PER_SECOND);
            self.next_letter = Instant::now() + pause.max(LEAST_PAUSE);
        }
    }
}
