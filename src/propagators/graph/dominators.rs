//! The nodes that can be reached from some sources, and for each the last node that all paths to it
//! pass (Cooper, Harvey and Kennedy, 2001).

use super::network::Network;

/// The rank of a virtual root that has an arc to each source.
const ORIGIN: usize = 0;
const UNRANKED: usize = usize::MAX;

/// Nodes are ranked in reverse postorder from 1, so a dominator comes before what it dominates.
#[derive(Default)]
pub(super) struct Dominators {
    /// The nodes that are reached, from the last rank to the first.
    pub postorder: Vec<usize>,
    ranks: Vec<usize>,
    are_sources: Vec<bool>,
    /// For each rank, that of its immediate dominator.
    parents: Vec<usize>,
    /// The nodes of the search's path, each with the number of its arcs that it has tried.
    path: Vec<(usize, usize)>,
}

impl Dominators {
    /// Computes the dominators in the graph of the arcs for whose places `is_open` holds.
    pub fn find(
        &mut self,
        network: &Network,
        is_source: impl Fn(usize) -> bool,
        is_open: impl Fn(usize) -> bool,
    ) {
        self.are_sources.clear();
        self.are_sources.extend((0..network.nodes.len()).map(is_source));
        self.rank(network, &is_open);
        self.parents.clear();
        self.parents.resize(self.postorder.len() + 1, UNRANKED);
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (rank, &node) in (1..).zip(self.postorder.iter().rev()) {
                let entering = network.entering[node].iter().filter(|&&arc| is_open(arc));
                let tails = entering.map(|&arc| self.ranks[network.arcs[arc].tail]);
                let known =
                    tails.filter(|&tail| tail != UNRANKED && self.parents[tail] != UNRANKED);
                let parent = match self.is_source(node) {
                    true => ORIGIN,
                    false => known.reduce(|a, b| self.meet(a, b)).unwrap_or(ORIGIN),
                };
                has_changed |= parent != self.parents[rank];
                self.parents[rank] = parent;
            }
        }
    }

    fn rank(&mut self, network: &Network, is_open: impl Fn(usize) -> bool) {
        self.postorder.clear();
        self.ranks.clear();
        self.ranks.resize(network.nodes.len(), UNRANKED);
        for node in 0..network.nodes.len() {
            if self.is_source(node) {
                self.enter(node);
            }
            while let Some((node, tried)) = self.path.last_mut() {
                let Some(&arc) = network.leaving[*node].get(*tried) else {
                    self.postorder.push(*node);
                    self.path.pop();
                    continue;
                };
                *tried += 1;
                if is_open(arc) {
                    self.enter(network.arcs[arc].head);
                }
            }
        }
        for (rank, &node) in (1..).zip(self.postorder.iter().rev()) {
            self.ranks[node] = rank;
        }
    }

    fn enter(&mut self, node: usize) {
        if !self.is_reached(node) {
            self.ranks[node] = ORIGIN;
            self.path.push((node, 0));
        }
    }

    /// The last common dominator of two ranks.
    fn meet(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (self.parents[a.max(b)], a.min(b));
        }
        a
    }

    pub fn is_source(&self, node: usize) -> bool {
        self.are_sources[node]
    }

    pub fn is_reached(&self, node: usize) -> bool {
        self.ranks[node] != UNRANKED
    }

    /// The immediate dominator of a node that is reached, unless that is the virtual root.
    pub fn immediate(&self, node: usize) -> Option<usize> {
        let parent = self.parents[self.ranks[node]];
        (parent != ORIGIN).then(|| self.postorder[self.postorder.len() - parent])
    }

    /// Whether some path to `node` does not pass `other`, which is reached.
    pub fn is_reached_without(&self, node: usize, other: usize) -> bool {
        let (mut rank, barred) = (self.ranks[node], self.ranks[other]);
        while rank != UNRANKED && rank > barred {
            rank = self.parents[rank];
        }
        rank != UNRANKED && rank != barred
    }
}
