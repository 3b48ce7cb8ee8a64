//! Subsolvers take turns on one tree, and so share its nogoods, activities and bounds.
//!
//! Turns are measured in the engine's work and not in time, so that a seed gives one run. Each
//! subsolver's share follows what it has lately gained for its work.

use std::time::Instant;

use super::turn::{Host, Subsolver, Turn};
use crate::api::Contribution;
use crate::engine::{Learning, Level};
use crate::search::{End, Tree};

/// A turn is this part of the work so far, once that is more than the shortest turn.
const TURNS_SO_FAR: u64 = 16;
/// A subsolver with less than half the share of the leading one gets shorter turns, down to this part.
/// Otherwise a single turn would be more than its due.
const LEAST_PART_OF_TURN: f64 = 0.15;
/// A dive that would take more than so many turns is left.
const OVERDRAFT: u64 = 8;
/// How much the latest turn counts in a subsolver's success, and how far success multiplies its share.
const FADING: f64 = 0.3;
const BOOST: f64 = 5.0;
/// Every success also fades as the work of the whole search grows, by this power of it.
const STALENESS: f64 = 1.5;
/// What the weights of the other subsolvers usually add up to.
const USUAL_RIVALS: f64 = 3.0;
/// A turn that closes this part of the gap from below is as successful as any.
const TELLING_PART_OF_GAP: f64 = 0.05;
/// The success of a turn that improves the incumbent much more slowly than others have lately.
const SLOW_SUCCESS: f64 = 0.2;
/// A heuristic that gains nothing keeps this part of its weight at first. It gets half of it after
/// so many of the shortest turns, since a proof is ever less likely to be near.
const EARLY_PATIENCE: f64 = 0.1;
const TURNS_TO_PATIENCE: f64 = 12000.0;
/// The rest is for the subsolvers that can end the search, which a heuristic cannot.
const SHARE_OF_FAVOURED: f64 = 0.9;

pub struct Scheduler<'a, L> {
    entries: Vec<Entry<'a, L>>,
    /// The entry whose turn is next.
    next: usize,
    favoured: Option<usize>,
    /// The work of all turns.
    work: u64,
    /// A fading average of the gain for each unit of work, over the turns that improved the incumbent.
    pace: f64,
}

struct Entry<'a, L> {
    subsolver: Box<dyn Subsolver<L> + 'a>,
    weight: f64,
    /// When its last turn began, and that turn's work divided by its share. The wait for its next
    /// turn is that long, but shorter as its promise grows.
    clock: f64,
    owed: f64,
    /// Its weight as its success has changed it.
    rate: f64,
    /// A fading average of how well its turns went, from 0 to 1.
    success: f64,
    work: u64,
    contribution: Contribution,
}

impl<'a, L: Learning> Scheduler<'a, L> {
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), next: 0, favoured: None, work: 0, pace: 0.0 }
    }

    /// The first that is added has the first turn. One without weight is left out.
    pub(super) fn add(&mut self, weight: f64, subsolver: impl Subsolver<L> + 'a) {
        if weight > 0.0 {
            self.entries.push(Entry {
                contribution: Contribution::none(subsolver.name()),
                success: if subsolver.is_heuristic() { 0.2 } else { 0.1 },
                subsolver: Box::new(subsolver),
                weight,
                clock: 0.0,
                owed: 0.0,
                rate: weight,
                work: 0,
            });
        }
    }

    /// The same for one that takes the first turn from those before it.
    pub(super) fn add_first(&mut self, weight: f64, subsolver: impl Subsolver<L> + 'a) {
        if weight > 0.0 {
            self.next = self.entries.len();
        }
        self.add(weight, subsolver);
    }

    /// For tests: gives nearly all the work to the subsolver of this name, wherever it has promise.
    pub(super) fn favour(&mut self, name: &str) {
        self.favoured = self.entries.iter().position(|entry| entry.subsolver.name() == name);
        self.next = self.favoured.unwrap_or(self.next);
    }

    /// The name of the subsolver that is at work.
    pub fn name(&self) -> &'static str {
        self.entries[self.next].subsolver.name()
    }

    /// What each subsolver has cost and given since the last call.
    pub fn take_contributions(&mut self) -> Vec<Contribution> {
        let take = |entry: &mut Entry<L>| {
            std::mem::replace(&mut entry.contribution, Contribution::none(entry.subsolver.name()))
        };
        self.entries.iter_mut().map(take).filter(|contribution| contribution.turns > 0).collect()
    }

    pub fn run_turn(&mut self, tree: &mut Tree<L>, host: &mut dyn Host<L>) -> Result<(), End> {
        let (start, began, old_bound) = (tree.engine.work(), Instant::now(), tree.bound());
        let budget = self.next_budget(tree);
        let mut turn = Turn::new(tree, host, self.name(), budget);
        let is_shared = self.entries.len() > 1;
        if is_shared {
            turn.overdraft = OVERDRAFT * budget;
        }
        let entry = &mut self.entries[self.next];
        let mut result = entry.subsolver.run(&mut turn);
        let (solutions, gain) = (turn.solutions, turn.gain);
        if is_shared {
            result = result.and_then(|()| tree.restart(Level::ROOT));
        }
        let work = (tree.engine.work() - start).max(budget / 2);
        entry.work += work;
        self.work += work;
        let contribution = &mut entry.contribution;
        contribution.turns += 1;
        contribution.time += began.elapsed();
        contribution.solutions += solutions;
        contribution.bounds += u64::from(tree.bound() > old_bound);
        if is_shared && result.is_ok() {
            let for_solutions = if solutions > 0 { self.reward_for_gain(gain, work) } else { 0.0 };
            self.pass_turn(work, for_solutions.max(reward_for_bound(old_bound, tree)), tree);
        }
        result
    }

    fn next_budget(&self, tree: &Tree<L>) -> u64 {
        let share = |entry: &Entry<L>| entry.rate * entry.subsolver.promise(tree);
        let greatest = self.entries.iter().map(share).fold(f64::MIN_POSITIVE, f64::max);
        let part =
            (2.0 * share(&self.entries[self.next]) / greatest).clamp(LEAST_PART_OF_TURN, 1.0);
        let grown = if self.work > 0 { tree.engine.work() / TURNS_SO_FAR } else { 0 };
        tree.engine.tuning.shortest_turn.max((part * grown as f64) as u64)
    }

    /// A first solution has no gain to be measured by.
    fn reward_for_gain(&mut self, gain: u64, work: u64) -> f64 {
        if gain == 0 {
            return 1.0;
        }
        let pace = gain as f64 / work as f64;
        // The average is geometric, since gains shrink by orders of magnitude.
        self.pace =
            if self.pace == 0.0 { pace } else { self.pace * (pace / self.pace).powf(FADING) };
        (pace / self.pace).clamp(SLOW_SUCCESS, 1.0)
    }

    fn pass_turn(&mut self, work: u64, reward: f64, tree: &Tree<L>) {
        let age = self.work as f64 / tree.engine.tuning.shortest_turn as f64;
        let claim = |entry: &Entry<L>| entry.weight * entry.subsolver.promise(tree);
        let rivals = self.entries.iter().map(claim).sum::<f64>() - claim(&self.entries[self.next]);
        let entry = &mut self.entries[self.next];
        let now = entry.clock;
        entry.success += FADING * (reward - entry.success);
        let patience = match entry.subsolver.is_heuristic() {
            true => EARLY_PATIENCE.max(age / (age + TURNS_TO_PATIENCE)),
            false => 1.0,
        };
        // Success earns its share even beside a rival of great weight.
        let earned = BOOST * entry.success * entry.weight * (rivals / USUAL_RIVALS).max(1.0);
        entry.rate = entry.weight * patience + earned;
        entry.owed = work as f64 / entry.rate;
        let freshness = (1.0 - work as f64 / self.work as f64).powf(STALENESS);
        self.entries.iter_mut().for_each(|entry| entry.success *= freshness);
        let mut earliest = f64::INFINITY;
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let promise = entry.subsolver.promise(tree);
            if promise == 0.0 {
                // One that has to wait saves up no turns.
                (entry.clock, entry.owed) = (now, 0.0);
                continue;
            }
            let least_share = match self.favoured {
                Some(favoured) => SHARE_OF_FAVOURED * f64::from(favoured == index),
                None => entry.subsolver.least_share(tree),
            };
            let is_starved = (entry.work as f64) < least_share * self.work as f64;
            let due =
                if is_starved { f64::NEG_INFINITY } else { entry.clock + entry.owed / promise };
            if due < earliest {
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
