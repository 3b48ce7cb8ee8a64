//! Automata and decision diagrams. The violation is the number of items that have to change for
//! the word to be accepted.
//!
//! That is a shortest path through one layer of states for each item. Layers are computed again from
//! the first item that has changed, until one comes out as it was.

use fastrand::Rng;

use super::measure::{Measure, Wish};
use crate::problem::Domain;

pub struct Edge {
    pub label: Domain,
    pub to: usize,
    pub cost: i64,
}

/// The best way to a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    state: usize,
    changes: u64,
    cost: i64,
}

pub struct Layers {
    /// The edges that leave each state. No label is empty.
    edges: Vec<Vec<Edge>>,
    accepting: Domain,
    /// Whether the items are followed by the total cost of their edges.
    has_cost: bool,
    /// The paths before each item and after the last, in the order of their states.
    layers: Vec<Vec<Path>>,
    /// The items that have changed lie within this range.
    stale: std::ops::Range<usize>,
    spare: Vec<Path>,
}

impl Path {
    fn along(self, edge: &Edge, item: i64) -> Self {
        let changes = self.changes + u64::from(!edge.label.contains(item));
        Self { state: edge.to, changes, cost: self.cost.saturating_add(edge.cost) }
    }
}

impl Layers {
    pub fn new(
        edges: Vec<Vec<Edge>>,
        start: usize,
        accepting: Domain,
        length: usize,
        has_cost: bool,
    ) -> Self {
        let mut layers = vec![Vec::new(); length + 1];
        layers[0].push(Path { state: start, changes: 0, cost: 0 });
        Self { edges, accepting, has_cost, layers, stale: 0..length, spare: Vec::new() }
    }

    fn leaving(edges: &[Vec<Edge>], path: Path) -> &[Edge] {
        edges.get(path.state).map_or(&[], |edges| edges)
    }

    fn best(&mut self, items: &[i64]) -> Option<Path> {
        let (stale, length) = (std::mem::take(&mut self.stale), self.layers.len() - 1);
        let first = if stale.is_empty() { length } else { stale.start };
        for (slot, &item) in (first..length).zip(&items[first..]) {
            self.spare.clear();
            for &path in &self.layers[slot] {
                let edges = Self::leaving(&self.edges, path).iter();
                self.spare.extend(edges.map(|edge| path.along(edge, item)));
            }
            self.spare.sort_unstable();
            self.spare.dedup_by_key(|path| path.state);
            if self.spare == self.layers[slot + 1] && slot + 1 >= stale.end {
                break;
            }
            std::mem::swap(&mut self.spare, &mut self.layers[slot + 1]);
        }
        let accepted =
            self.layers[length].iter().filter(|path| self.accepting.contains(path.state as i64));
        accepted.min_by_key(|path| path.changes).copied()
    }
}

impl Measure for Layers {
    fn reset(&mut self, _: &[i64]) {
        self.stale = 0..self.layers.len() - 1;
    }

    fn change(&mut self, _: &[i64], slot: usize, _: i64) {
        self.stale = match self.stale.is_empty() {
            true => slot..slot + 1,
            false => self.stale.start.min(slot)..self.stale.end.max(slot + 1),
        };
    }

    fn violation(&mut self, arguments: &[i64]) -> u64 {
        let Some(path) = self.best(arguments) else { return 1 };
        let claimed = if self.has_cost { arguments[arguments.len() - 1] } else { path.cost };
        path.changes.saturating_add(path.cost.abs_diff(claimed))
    }

    fn is_function(&self) -> bool {
        self.has_cost
    }

    fn result(&mut self, arguments: &[i64]) -> Option<i64> {
        Some(self.best(arguments)?.cost)
    }

    /// One of the changes along a shortest path.
    fn repair(&mut self, items: &[i64], random: &mut Rng) -> Option<Wish> {
        let mut path = self.best(items)?;
        let mut passed_over = random.choice(0..path.changes as usize)?;
        for slot in (0..self.layers.len() - 1).rev() {
            let steps = self.layers[slot].iter().flat_map(|&before| {
                Self::leaving(&self.edges, before).iter().map(move |edge| (before, edge))
            });
            let mut ways = steps.filter(|(before, edge)| before.along(edge, items[slot]) == path);
            let (before, edge) = ways.next()?;
            if before.changes < path.changes {
                if passed_over == 0 {
                    return Some(Wish::to(slot, edge.label.any_value()));
                }
                passed_over -= 1;
            }
            path = before;
        }
        None
    }

    fn cost(&self, _: usize) -> usize {
        let states = self.layers.iter().map(Vec::len).sum::<usize>();
        let edges = self.edges.iter().map(Vec::len).sum::<usize>();
        // The paths of a layer are sorted.
        let passes = (states / self.layers.len()).max(2).ilog2();
        1 + passes as usize * states * edges / self.edges.len().max(1) / 2
    }
}
