//! The best solutions so far.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::problem::Solution;

const KEPT_SOLUTIONS: usize = 4;

pub struct SolutionPool {
    /// The least cost, so that looking takes no lock.
    best: AtomicI64,
    /// The cheapest come first.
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

    pub fn add(&self, cost: i64, solution: Solution) {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let place = entries.partition_point(|entry| entry.cost <= cost);
        entries.insert(place, Entry { cost, solution: Arc::new(solution) });
        entries.truncate(KEPT_SOLUTIONS);
        self.best.fetch_min(cost, Relaxed);
    }

    /// The best solution, if it costs less than `known`.
    pub fn better_than(&self, known: Option<i64>) -> Option<Entry> {
        if self.best.load(Relaxed) >= known.unwrap_or(i64::MAX) {
            return None;
        }
        self.entries.lock().unwrap_or_else(PoisonError::into_inner).first().cloned()
    }
}
