//! Graphs. The violation is the number of chosen nodes that are not reached, plus one if there is no
//! root. For acyclicity it is the number of nodes that a cycle leads to.

use fastrand::Rng;

use super::measure::{Measure, Wish, place, rotated};
use crate::problem::Ends;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// The last argument is the root.
    Rooted,
    Connected,
    Acyclic,
}

/// The arguments tell which nodes are chosen, and then which edges.
pub struct Graph {
    demand: Demand,
    /// For each node, the arcs that leave it.
    leaving: Vec<Vec<Arc>>,
    /// What the latest search found, unless an argument has changed since.
    violation: Option<u64>,
    is_reached: Vec<bool>,
    /// For each node, how many chosen arcs from nodes that are not yet reached it waits for.
    awaited: Vec<usize>,
    open: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Arc {
    head: usize,
    slot: usize,
}

impl Graph {
    pub fn new(demand: Demand, nodes: usize, ends: &[Ends]) -> Self {
        let mut leaving = vec![Vec::new(); nodes];
        for (slot, &Ends { from, to }) in (nodes..).zip(ends) {
            leaving[from].push(Arc { head: to, slot });
            leaving[to].extend((demand == Demand::Connected).then_some(Arc { head: from, slot }));
        }
        let (is_reached, awaited) = (vec![false; nodes], vec![0; nodes]);
        Self { demand, leaving, violation: None, is_reached, awaited, open: Vec::new() }
    }

    fn is_missing(&self, arguments: &[i64], node: usize) -> bool {
        !self.is_reached[node] && (self.demand == Demand::Acyclic || arguments[node] == 1)
    }

    fn root(&self, arguments: &[i64]) -> Option<usize> {
        let nodes = self.leaving.len();
        match self.demand {
            Demand::Rooted => place(*arguments.last()?, 1, nodes).filter(|&at| arguments[at] == 1),
            _ => arguments[..nodes].iter().position(|&is_chosen| is_chosen == 1),
        }
    }

    /// A node of an acyclic graph is reached once all its predecessors are.
    fn search(&mut self, arguments: &[i64]) -> u64 {
        let (nodes, is_acyclic) = (self.leaving.len(), self.demand == Demand::Acyclic);
        let is_chosen = |arc: &&Arc| arguments[arc.slot] == 1;
        self.is_reached.fill(false);
        self.awaited.fill(0);
        if is_acyclic {
            self.leaving
                .iter()
                .flatten()
                .filter(is_chosen)
                .for_each(|arc| self.awaited[arc.head] += 1);
            self.open.extend((0..nodes).filter(|&node| self.awaited[node] == 0));
        } else {
            self.open.extend(self.root(arguments));
        }
        let lacks_root = !is_acyclic && self.open.is_empty();
        self.open.iter().for_each(|&node| self.is_reached[node] = true);
        while let Some(node) = self.open.pop() {
            for &Arc { head, .. } in self.leaving[node].iter().filter(is_chosen) {
                self.awaited[head] = self.awaited[head].saturating_sub(1);
                if self.awaited[head] == 0 && self.is_missing(arguments, head) {
                    self.is_reached[head] = true;
                    self.open.push(head);
                }
            }
        }
        (0..nodes).filter(|&node| self.is_missing(arguments, node)).count() as u64
            + u64::from(lacks_root)
    }
}

impl Measure for Graph {
    fn reset(&mut self, _: &[i64]) {
        self.violation = None;
    }

    fn change(&mut self, _: &[i64], _: usize, _: i64) {
        self.violation = None;
    }

    fn violation(&mut self, arguments: &[i64]) -> u64 {
        let violation = self.violation.unwrap_or_else(|| self.search(arguments));
        *self.violation.insert(violation)
    }

    /// Drops an arc among the nodes behind cycles, or else adds one that leads to a missing node.
    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        self.violation(arguments);
        let (nodes, is_acyclic) = (self.leaving.len(), self.demand == Demand::Acyclic);
        let tails = rotated(nodes, random).filter(|&node| self.is_reached[node] != is_acyclic);
        let helps = |arc: &&Arc| {
            (arguments[arc.slot] == 1) == is_acyclic && self.is_missing(arguments, arc.head)
        };
        match tails.flat_map(|node| &self.leaving[node]).find(helps) {
            Some(arc) => Some(Wish::to(arc.slot, (!is_acyclic).into())),
            None => {
                rotated(nodes, random).find(|&at| self.is_missing(arguments, at)).map(Wish::any)
            }
        }
    }

    fn cost(&self, arity: usize) -> usize {
        1 + arity / 2
    }
}
