//! An undirected graph with coloured nodes and labelled edges.

use crate::table::{Key, Table, key};

key! {
    #[derive(PartialOrd, Ord)]
    pub struct Node
}

/// One direction of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arc {
    pub head: Node,
    pub label: u32,
}

pub struct ColouredGraph {
    pub colours: Table<Node, u32>,
    /// Where the arcs of each node start, and where those of the last end.
    starts: Vec<usize>,
    arcs: Vec<Arc>,
}

impl ColouredGraph {
    /// Each edge is given once, as a node and an arc from it.
    pub fn new(colours: Table<Node, u32>, edges: &[(Node, Arc)]) -> Self {
        let both_ways = edges
            .iter()
            .flat_map(|&(tail, arc)| [(tail, arc), (arc.head, Arc { head: tail, ..arc })]);
        let mut starts = vec![0; colours.len() + 1];
        both_ways.clone().for_each(|(tail, _)| starts[tail.index()] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut arcs = vec![Arc { head: Node(0), label: 0 }; 2 * edges.len()];
        for (tail, arc) in both_ways {
            starts[tail.index()] -= 1;
            arcs[starts[tail.index()]] = arc;
        }
        Self { colours, starts, arcs }
    }

    #[inline]
    pub fn arcs(&self, node: Node) -> &[Arc] {
        &self.arcs[self.starts[node.index()]..self.starts[node.index() + 1]]
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }
}
