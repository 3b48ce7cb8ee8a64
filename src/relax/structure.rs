//! The global constraints that have too many rows to list. Their cuts are separated on demand.

use super::sum::Sum;

#[derive(Default)]
pub struct Structures {
    pub tours: Vec<Tour>,
    pub rooted: Vec<Rooted>,
    pub acyclic: Vec<Network>,
    pub resources: Vec<Resource>,
}

impl Structures {
    /// Whether some cuts are rows of the problem, which have to be sought at every node.
    pub fn has_unlisted_rows(&self) -> bool {
        !(self.tours.is_empty() && self.rooted.is_empty() && self.acyclic.is_empty())
    }
}

/// A graph of which a part is chosen.
pub struct Network {
    pub nodes: Vec<Sum>,
    pub arcs: Vec<Arc>,
    entering: Vec<Vec<usize>>,
}

impl Network {
    pub fn new(nodes: Vec<Sum>, arcs: Vec<Arc>) -> Self {
        let mut entering = vec![Vec::new(); nodes.len()];
        arcs.iter().enumerate().for_each(|(place, arc)| entering[arc.to].push(place));
        Self { nodes, arcs, entering }
    }

    /// The arcs to a node, with their places.
    pub fn entering(&self, node: usize) -> impl Iterator<Item = (usize, &Arc)> {
        self.entering[node].iter().map(|&place| (place, &self.arcs[place]))
    }
}

/// A graph whose chosen nodes are reached from a root.
pub struct Rooted {
    pub network: Network,
    /// For each node, 1 if it is the root.
    pub roots: Vec<Sum>,
}

/// A `subcircuit`, whose nodes count from 0.
pub struct Tour {
    /// For each node, 1 if the tour leaves it out.
    pub skips: Vec<Sum>,
    pub arcs: Vec<Arc>,
}

pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub is_taken: Sum,
}

/// Tasks that are sure to be present, each at its least duration and usage.
pub struct Resource {
    pub tasks: Vec<Task>,
    pub capacity: i64,
}

pub struct Task {
    pub start: Sum,
    pub duration: i64,
    pub usage: i64,
}
