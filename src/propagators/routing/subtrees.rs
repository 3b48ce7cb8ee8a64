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
    /// Each trap is the places of a node and of its first child's subtree, where no arc from the
    /// subtree leads outside these. A tour that goes from the node to that child never gets back to
    /// the root.
    pub traps: Vec<Range<usize>>,
    /// The arcs of the tree, and from each subtree the one to the earliest place. While these are
    /// there, a new search would find the same.
    pub supports: Vec<Support>,
    /// Whether each node that was found has a path back to the root.
    pub is_strongly_connected: bool,
    path: Vec<Visit>,
}

pub(super) struct Support {
    pub tail: usize,
    pub head: usize,
}

struct Visit {
    node: usize,
    tried: usize,
    /// The earliest place to which an arc leads from its subtree.
    low: usize,
    /// The same for the node's own arcs.
    own_low: usize,
}

impl Subtrees {
    pub fn search(&mut self, graph: &Digraph, root: usize) {
        self.preorder.clear();
        self.spans.clear();
        self.traps.clear();
        self.supports.clear();
        self.is_strongly_connected = true;
        self.places.clear();
        self.places.resize(graph.len(), UNSEEN);
        self.enter(root);
        while let Some(visit) = self.path.last_mut() {
            let mut unseen = None;
            for head in graph.successors_after(visit.node, visit.tried) {
                visit.tried += 1;
                visit.own_low = visit.own_low.min(self.places[head]);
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

    pub fn has(&self, node: usize) -> bool {
        self.places[node] != UNSEEN
    }

    fn enter(&mut self, node: usize) {
        let place = self.preorder.len();
        self.places[node] = place;
        self.path.push(Visit { node, tried: 0, low: place, own_low: place });
        self.preorder.push(node);
    }

    fn leave(&mut self) {
        let Some((done, parent)) = self.path.pop().zip(self.path.last_mut()) else { return };
        let (above, own) = (self.places[parent.node], self.places[done.node]);
        let low = done.low.min(done.own_low);
        parent.low = parent.low.min(low);
        self.is_strongly_connected &= low < own;
        self.supports.push(Support { tail: parent.node, head: done.node });
        if done.own_low < done.low {
            self.supports.push(Support { tail: done.node, head: self.preorder[done.own_low] });
        }
        if above == 0 {
            self.spans.push(own..self.preorder.len());
        } else if own == above + 1 && low >= above {
            self.traps.push(above..self.preorder.len());
        }
    }
}
