//! The tree of a depth-first search from a node that the tour visits, and the arcs that it shows to
//! be useless (Francis and Stuckey, 2014).
//!
//! An arc from one of the root's subtrees leads to the same or an earlier one, or to the root. So a
//! tour takes the subtrees from the last to the first, and may pass over none that it has to visit.

use std::ops::Range;

use crate::propagators::digraph::Digraph;

const UNSEEN: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Subtrees {
    /// The nodes in the order in which they were found. The root is the first.
    pub preorder: Vec<usize>,
    /// For each node, its place in that order.
    pub places: Vec<usize>,
    /// The places of each of the root's subtrees.
    pub spans: Vec<Range<usize>>,
    /// The places of each node and the subtree of its first child, if no arc leaves those from the
    /// subtree. A tour that goes from the node to that child never gets back to the root.
    pub traps: Vec<Range<usize>>,
    path: Vec<Visit>,
}

struct Visit {
    node: usize,
    tried: usize,
    /// The earliest place to which an arc leads from its subtree.
    low: usize,
}

impl Subtrees {
    pub fn search(&mut self, graph: &Digraph, root: usize) {
        self.preorder.clear();
        self.spans.clear();
        self.traps.clear();
        self.places.clear();
        self.places.resize(graph.len(), UNSEEN);
        self.enter(root);
        while let Some(visit) = self.path.last_mut() {
            let mut unseen = None;
            for head in graph.successors_after(visit.node, visit.tried) {
                visit.tried += 1;
                visit.low = visit.low.min(self.places[head]);
                if self.places[head] == UNSEEN {
                    unseen = Some(head);
                    break;
                }
            }
            match unseen {
                Some(head) => self.enter(head),
                None => self.leave(),
            }
        }
    }

    fn enter(&mut self, node: usize) {
        self.places[node] = self.preorder.len();
        self.path.push(Visit { node, tried: 0, low: self.preorder.len() });
        self.preorder.push(node);
    }

    fn leave(&mut self) {
        let Some((done, parent)) = self.path.pop().zip(self.path.last_mut()) else { return };
        let (above, own) = (self.places[parent.node], self.places[done.node]);
        parent.low = parent.low.min(done.low);
        if above == 0 {
            self.spans.push(own..self.preorder.len());
        } else if own == above + 1 && done.low >= above {
            self.traps.push(above..self.preorder.len());
        }
    }
}
