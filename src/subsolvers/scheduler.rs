//! Subsolvers take turns on one tree, and so share its nogoods, activities and bounds.
//!
//! Turns are measured in the engine's work and not in time, so that a seed gives one run. A subsolver
//! that has lately improved the incumbent or the bound gets more of them.

use super::turn::{Host, Subsolver, Turn};
use crate::engine::{Learning, Level};
use crate::search::{End, Tree};

/// A turn is this part of the work so far, once that is more than the shortest turn.
const TURNS_SO_FAR: u64 = 48;
/// How much the latest turn counts in a subsolver's success, and how far success multiplies its share.
const FADING: f64 = 0.3;
const BOOST: f64 = 5.0;
/// A turn that closes this part of the gap from below is as successful as one that finds a solution.
const TELLING_PART_OF_GAP: f64 = 0.05;

pub struct Scheduler<'a, L> {
    entries: Vec<Entry<'a, L>>,
    /// The entry whose turn is next.
    next: usize,
    has_started: bool,
}

struct Entry<'a, L> {
    subsolver: Box<dyn Subsolver<L> + 'a>,
    weight: f64,
    /// When its last turn began, and that turn's work divided by its share. The wait for its next
    /// turn is that long, but shorter as its promise grows.
    clock: f64,
    owed: f64,
    /// A fading average of whether its turns succeeded.
    success: f64,
}

impl<'a, L: Learning> Scheduler<'a, L> {
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), next: 0, has_started: false }
    }

    /// The first that is added has the first turn. One without weight is left out.
    pub(super) fn add(&mut self, weight: f64, subsolver: impl Subsolver<L> + 'a) {
        if weight > 0.0 {
            self.entries.push(Entry {
                subsolver: Box::new(subsolver),
                weight,
                clock: 0.0,
                owed: 0.0,
                success: 0.5,
            });
        }
    }

    /// The same for one that takes the first turn from those before it. It has a weight.
    pub(super) fn add_first(&mut self, weight: f64, subsolver: impl Subsolver<L> + 'a) {
        self.next = self.entries.len();
        self.add(weight, subsolver);
    }

    /// The name of the subsolver that is at work.
    pub fn name(&self) -> &'static str {
        self.entries[self.next].subsolver.name()
    }

    pub fn run_turn(&mut self, tree: &mut Tree<L>, host: &mut dyn Host<L>) -> Result<(), End> {
        let (start, old_bound) = (tree.engine.work(), tree.bound());
        let grown = if self.has_started { start / TURNS_SO_FAR } else { 0 };
        let budget = tree.engine.tuning.shortest_turn.max(grown);
        self.has_started = true;
        let mut turn = Turn::new(tree, host, self.name(), budget);
        self.entries[self.next].subsolver.run(&mut turn)?;
        if self.entries.len() > 1 {
            let has_found_solution = turn.has_found_solution;
            tree.restart(Level::ROOT)?;
            let reward = if has_found_solution { 1.0 } else { reward_for_bound(old_bound, tree) };
            self.pass_turn((tree.engine.work() - start).max(budget / 2), reward, tree);
        }
        Ok(())
    }

    fn pass_turn(&mut self, work: u64, reward: f64, tree: &Tree<L>) {
        let entry = &mut self.entries[self.next];
        let now = entry.clock;
        entry.success += FADING * (reward - entry.success);
        entry.owed = work as f64 / (entry.weight * (1.0 + BOOST * entry.success));
        let mut earliest = f64::INFINITY;
        for index in 0..self.entries.len() {
            let entry = &mut self.entries[index];
            let promise = entry.subsolver.promise(tree);
            if promise == 0.0 {
                // One that has to wait saves up no turns.
                (entry.clock, entry.owed) = (now, 0.0);
            } else if let due = entry.clock + entry.owed / promise
                && due < earliest
            {
                (self.next, earliest) = (index, due);
            }
        }
        let entry = &mut self.entries[self.next];
        (entry.clock, entry.owed) = (earliest.max(now), 0.0);
    }
}

fn reward_for_bound<L: Learning>(old_bound: Option<i64>, tree: &Tree<L>) -> f64 {
    match (old_bound, tree.bound(), tree.best()) {
        (Some(old), Some(new), Some(best)) if new > old => {
            let closed = new.abs_diff(old) as f64 / best.abs_diff(old).max(1) as f64;
            (closed / TELLING_PART_OF_GAP).min(1.0)
        }
        _ => 0.0,
    }
}
