//! Constraints on which values occur among the items, and how often.

use fastrand::Rng;
use hashbrown::HashMap;

use super::measure::{Measure, Wish, distance, rotated};
use crate::problem::Domain;

const SMALL_VALUES: usize = 1024;

pub enum Tally {
    /// Each repeat of a value adds one to the violation, unless that value is exempt.
    Repeats { exempt: Domain },
    /// The last argument is the number of different values among the others.
    Values,
    /// The first `left` items take the same values as the others, and equally often if `is_counted`.
    Halves { left: usize, is_counted: bool },
}

pub struct Histogram {
    tally: Tally,
    /// How often each value occurs in the first half of the items, and in the second.
    counts: Counts,
    /// The sum of [`Tally::share`] over all values.
    total: u64,
}

/// Small values are counted in an array, and the others in a hash map.
#[derive(Default)]
struct Counts {
    small: Vec<[u32; 2]>,
    others: HashMap<i64, [u32; 2]>,
}

impl Counts {
    #[inline]
    fn of(&mut self, value: i64) -> &mut [u32; 2] {
        match usize::try_from(value) {
            Ok(place) if place < SMALL_VALUES => {
                self.small.resize(self.small.len().max(place + 1), [0; 2]);
                &mut self.small[place]
            }
            _ => self.others.entry(value).or_default(),
        }
    }
}

impl Histogram {
    pub fn new(tally: Tally) -> Self {
        Self { tally, counts: Counts::default(), total: 0 }
    }

    fn item_count(&self, arguments: &[i64]) -> usize {
        arguments.len() - usize::from(self.is_function())
    }

    fn count(&mut self, slot: usize, value: i64, step: i32) {
        let half = matches!(self.tally, Tally::Halves { left, .. } if slot >= left);
        let counts = self.counts.of(value);
        self.total -= self.tally.share(value, *counts);
        counts[usize::from(half)] = counts[usize::from(half)].saturating_add_signed(step);
        self.total += self.tally.share(value, *counts);
        if *counts == [0, 0] && !self.counts.others.is_empty() {
            self.counts.others.remove(&value);
        }
    }
}

impl Tally {
    fn share(&self, value: i64, [first, second]: [u32; 2]) -> u64 {
        match self {
            Self::Repeats { exempt } if first > 1 && !exempt.contains(value) => (first - 1).into(),
            Self::Repeats { .. } => 0,
            Self::Values => (first > 0).into(),
            Self::Halves { is_counted: true, .. } => first.abs_diff(second).into(),
            Self::Halves { .. } => ((first > 0) != (second > 0)).into(),
        }
    }
}

impl Measure for Histogram {
    fn reset(&mut self, arguments: &[i64]) {
        self.counts = Counts::default();
        self.total = 0;
        (0..self.item_count(arguments)).for_each(|slot| self.count(slot, arguments[slot], 1));
    }

    fn change(&mut self, arguments: &[i64], slot: usize, old: i64) {
        if slot < self.item_count(arguments) {
            self.count(slot, old, -1);
            self.count(slot, arguments[slot], 1);
        }
    }

    fn violation(&mut self, arguments: &[i64]) -> u64 {
        if self.is_function() { distance(self.result(arguments), arguments) } else { self.total }
    }

    fn is_function(&self) -> bool {
        matches!(self.tally, Tally::Values)
    }

    fn result(&mut self, _: &[i64]) -> Option<i64> {
        Some(self.total as i64)
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let items = &arguments[..self.item_count(arguments)];
        let (mut slots, other) = (rotated(items.len(), random), *random.choice(items)?);
        let mut counts = |slot: usize| *self.counts.of(items[slot]);
        Some(match self.tally {
            Tally::Values if arguments[items.len()] < self.total as i64 => {
                Wish::to(slots.take(8).min_by_key(|&slot| counts(slot))?, other)
            }
            Tally::Values => Wish::any(slots.find(|&slot| counts(slot)[0] > 1)?),
            _ => Wish::any(slots.find(|&slot| self.tally.share(items[slot], counts(slot)) > 0)?),
        })
    }

    fn cost(&self, _: usize) -> usize {
        2
    }
}
