//! Tours. The violation is the number of nodes that should be visited but that the walk from the first
//! such node does not reach, plus one if that walk does not return.

use fastrand::Rng;

use super::measure::{Measure, Wish, place, rotated};

pub struct Circuit {
    base: i64,
    /// Whether a node that is its own successor is left out.
    may_skip: bool,
    /// What the latest walk found, unless a successor has changed since.
    violation: Option<u64>,
    is_reached: Vec<bool>,
    last: usize,
}

impl Circuit {
    pub fn new(base: i64, may_skip: bool) -> Self {
        Self { base, may_skip, violation: None, is_reached: Vec::new(), last: 0 }
    }

    fn successor(&self, successors: &[i64], node: usize) -> Option<usize> {
        place(successors[node], self.base, successors.len())
    }

    fn is_due(&self, successors: &[i64], node: usize) -> bool {
        !self.may_skip || self.successor(successors, node) != Some(node)
    }

    fn walk(&mut self, successors: &[i64]) -> u64 {
        self.is_reached.clear();
        self.is_reached.resize(successors.len(), false);
        let mut due = (0..successors.len()).filter(|&node| self.is_due(successors, node));
        let Some(first) = due.next() else { return 0 };
        let (mut missing, mut next) = (1 + due.count() as u64, Some(first));
        while let Some(node) = next
            && !self.is_reached[node]
            && self.is_due(successors, node)
        {
            (self.is_reached[node], self.last, missing) = (true, node, missing - 1);
            next = self.successor(successors, node);
        }
        missing + u64::from(next != Some(first) || self.last == first)
    }
}

impl Measure for Circuit {
    fn reset(&mut self, _: &[i64]) {
        self.violation = None;
    }

    fn change(&mut self, _: &[i64], _: usize, _: i64) {
        self.violation = None;
    }

    fn violation(&mut self, successors: &[i64]) -> u64 {
        let violation = self.violation.unwrap_or_else(|| self.walk(successors));
        *self.violation.insert(violation)
    }

    fn repair(&mut self, successors: &[i64], random: &mut Rng) -> Option<Wish> {
        self.violation(successors);
        let is_missing = |&node: &usize| !self.is_reached[node] && self.is_due(successors, node);
        let next = match rotated(successors.len(), random).find(is_missing) {
            Some(node) => node,
            None => self.is_reached.iter().position(|&is_reached| is_reached)?,
        };
        random.bool().then(|| Wish::to(self.last, self.base.saturating_add(next as i64)))
    }

    fn cost(&self, arity: usize) -> usize {
        1 + arity / 8
    }
}
