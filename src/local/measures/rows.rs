//! A table. The violation is the number of items that have to change to reach the nearest row.

use std::sync::Arc;

use fastrand::Rng;
use hashbrown::HashMap;

use super::measure::{Measure, Wish, rotated};

pub struct Rows {
    cells: Arc<[i64]>,
    /// For each slot, the rows that have each value there.
    supports: Vec<HashMap<i64, Vec<u32>>>,
    /// For each row, in how many slots it differs from the items.
    distances: Vec<u32>,
    /// How many rows lie at each distance.
    counts: Vec<u32>,
    cost: usize,
}

impl Rows {
    /// The arity is not 0.
    pub fn new(cells: Arc<[i64]>, arity: usize) -> Self {
        let mut supports = vec![HashMap::<i64, Vec<u32>>::new(); arity];
        for (row, tuple) in (0..).zip(cells.chunks_exact(arity)) {
            for (slot, &value) in tuple.iter().enumerate() {
                supports[slot].entry(value).or_default().push(row);
            }
        }
        let lists = supports.iter().map(HashMap::len).sum::<usize>();
        let cost = 4 + cells.len() / lists.max(1);
        Self { cells, supports, distances: Vec::new(), counts: vec![0; arity + 1], cost }
    }

    fn shift(&mut self, slot: usize, value: i64, step: i32) {
        for &row in self.supports[slot].get(&value).into_iter().flatten() {
            let distance = &mut self.distances[row as usize];
            self.counts[*distance as usize] -= 1;
            *distance = distance.saturating_add_signed(step);
            self.counts[*distance as usize] += 1;
        }
    }
}

impl Measure for Rows {
    fn reset(&mut self, items: &[i64]) {
        let rows = self.cells.len() / items.len();
        self.distances = vec![items.len() as u32; rows];
        self.counts.fill(0);
        self.counts[items.len()] = rows as u32;
        (0..items.len()).for_each(|slot| self.shift(slot, items[slot], -1));
    }

    fn change(&mut self, items: &[i64], slot: usize, old: i64) {
        self.shift(slot, old, 1);
        self.shift(slot, items[slot], -1);
    }

    fn violation(&mut self, items: &[i64]) -> u64 {
        self.counts.iter().position(|&count| count > 0).unwrap_or(items.len()) as u64
    }

    fn repair(&mut self, items: &[i64], random: &mut Rng) -> Option<Wish> {
        let least = self.violation(items) as u32;
        let row =
            rotated(self.distances.len(), random).find(|&row| self.distances[row] == least)?;
        let tuple = &self.cells[row * items.len()..];
        let slot = rotated(items.len(), random).find(|&slot| tuple[slot] != items[slot])?;
        Some(Wish::to(slot, tuple[slot]))
    }

    fn cost(&self, _: usize) -> usize {
        self.cost
    }
}
