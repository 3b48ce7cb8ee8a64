//! The best solutions so far, which all workers share. Neighbourhoods and local search start from
//! them.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fastrand::Rng;

use crate::problem::Solution;

const KEPT_SOLUTIONS: usize = 4;
/// One start in this many is from any solution of the pool, and not from the best.
const STARTS_PER_OTHER: u8 = 5;

pub struct SolutionPool {
    /// The least cost, so that looking takes no lock.
    best: AtomicI64,
    /// The cheapest come first, and of equal ones the latest, so that the search drifts across a
    /// plateau.
    entries: Mutex<Vec<Entry>>,
}

#[derive(Clone)]
pub struct Entry {
    pub cost: i64,
    /// It is one of the presolved problem.
    pub solution: Arc<Solution>,
}

impl SolutionPool {
    pub fn new() -> Self {
        Self { best: i64::MAX.into(), entries: Mutex::default() }
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, cost: i64, solution: Arc<Solution>) {
        let mut entries = self.entries();
        entries.retain(|entry| entry.cost != cost || entry.solution != solution);
        let place = entries.partition_point(|entry| entry.cost < cost);
        entries.insert(place, Entry { cost, solution });
        entries.truncate(KEPT_SOLUTIONS);
        self.best.fetch_min(cost, Relaxed);
    }

    pub fn best_cost(&self) -> Option<i64> {
        Some(self.best.load(Relaxed)).filter(|&cost| cost < i64::MAX)
    }

    /// The best solution, if it costs less than `known`.
    pub fn better_than(&self, known: Option<i64>) -> Option<Entry> {
        if self.best.load(Relaxed) >= known.unwrap_or(i64::MAX) {
            return None;
        }
        self.entries().first().cloned()
    }

    /// A solution to start from, which is mostly the best.
    pub fn draw(&self, random: &mut Rng) -> Option<Entry> {
        let entries = self.entries();
        let is_other = random.u8(..STARTS_PER_OTHER) == 0;
        if is_other { random.choice(entries.iter()) } else { entries.first() }.cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_equal_solution_goes_first_and_a_repeat_takes_no_room() {
        let (pool, named) = (SolutionPool::new(), |name| Solution {
            integers: [name].into_iter().collect(),
            ..Solution::default()
        });
        for (cost, name) in [(9, 1), (7, 2), (7, 3), (8, 4), (7, 3), (7, 3)] {
            pool.add(cost, named(name).into());
        }
        let kept = Vec::from_iter(pool.entries().iter().map(|entry| (*entry.solution).clone()));
        assert_eq!(kept, [3, 2, 4, 1].map(named));
        assert!(pool.better_than(Some(7)).is_none());
    }
}
