//! A directed graph that is rebuilt in each run, in memory that is kept.

use crate::engine::Explanation;
use crate::views::IntView;

const UNSEEN: u32 = u32::MAX;
/// The `low` of a node whose component is complete. It is too great to lower that of any other.
const CLOSED: u32 = u32::MAX - 1;

/// It is built node by node: [`Self::add_arc`] for each arc, and then [`Self::close_node`].
#[derive(Default)]
pub struct Digraph {
    /// For each node, where its arcs end in `heads`.
    ends: Vec<u32>,
    heads: Vec<u32>,
    component: Vec<u32>,
    /// For each open node, the earliest place in `open` that it is known to reach.
    low: Vec<u32>,
    open: Vec<u32>,
    path: Vec<Visit>,
}

struct Visit {
    node: usize,
    place: u32,
    arcs: std::ops::Range<usize>,
}

impl Digraph {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.heads.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds an arc from the node that is closed next.
    #[inline]
    pub fn add_arc(&mut self, head: usize) {
        self.heads.push(head as u32);
    }

    /// Adds arcs to the successors of another graph's node.
    pub fn copy_arcs(&mut self, other: &Self, node: usize) {
        self.heads.extend_from_slice(&other.heads[other.arcs(node)]);
    }

    pub fn close_node(&mut self) {
        self.ends.push(self.heads.len() as u32);
    }

    #[inline]
    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.heads[self.arcs(node)].iter().map(|&head| head as usize)
    }

    /// The successors of `node` without the first `count`.
    #[inline]
    pub fn successors_after(&self, node: usize, count: usize) -> impl Iterator<Item = usize> {
        self.heads[self.arcs(node)][count..].iter().map(|&head| head as usize)
    }

    #[inline]
    fn arcs(&self, node: usize) -> std::ops::Range<usize> {
        node.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[node] as usize
    }

    /// The component that [`Self::find_components`] last gave `node`. No arc leads to a component
    /// with a higher number.
    #[inline]
    pub fn component(&self, node: usize) -> usize {
        self.component[node] as usize
    }

    /// Numbers the strongly connected components (Tarjan, 1972), and returns how many there are.
    pub fn find_components(&mut self) -> usize {
        self.component.resize(self.ends.len(), 0);
        self.low.clear();
        self.low.resize(self.ends.len(), UNSEEN);
        let mut count = 0;
        for root in 0..self.ends.len() {
            if self.low[root] == UNSEEN {
                self.enter(root);
            }
            while let Some(visit) = self.path.last_mut() {
                let (node, place) = (visit.node, visit.place);
                let (mut low, mut unseen) = (self.low[node], None);
                // The arc to a new node is read again on the way back.
                for &head in &self.heads[visit.arcs.clone()] {
                    if self.low[head as usize] == UNSEEN {
                        unseen = Some(head as usize);
                        break;
                    }
                    low = low.min(self.low[head as usize]);
                    visit.arcs.start += 1;
                }
                self.low[node] = low;
                if let Some(head) = unseen {
                    self.enter(head);
                    continue;
                }
                self.path.pop();
                if low == place {
                    for member in self.open.drain(place as usize..) {
                        (self.component[member as usize], self.low[member as usize]) =
                            (count, CLOSED);
                    }
                    count += 1;
                }
            }
        }
        count as usize
    }

    fn enter(&mut self, node: usize) {
        let place = self.open.len() as u32;
        self.low[node] = place;
        self.open.push(node as u32);
        self.path.push(Visit { node, place, arcs: self.arcs(node) });
    }

    /// Sets `reached` to tell which nodes a path from `start` leads to, itself included.
    pub fn reach(&mut self, start: usize, reached: &mut Vec<bool>) {
        reached.clear();
        reached.resize(self.ends.len(), false);
        reached[start] = true;
        self.open.push(start as u32);
        while let Some(node) = self.open.pop() {
            for &head in &self.heads[self.arcs(node as usize)] {
                if !reached[head as usize] {
                    reached[head as usize] = true;
                    self.open.push(head);
                }
            }
        }
    }
}

/// Explains that a view, whose values are nodes, has no value outside `set`.
pub fn explain_within(view: impl IntView, set: &[bool], why: &mut Explanation) {
    if let Some(value) = view.fixed(&why.past) {
        return why.push(view.equal_to(value));
    }
    let first = set.iter().position(|&is_member| is_member).unwrap_or(0);
    let last = set.iter().rposition(|&is_member| is_member).unwrap_or(0);
    why.extend([view.at_least(first as i64), view.at_most(last as i64)]);
    why.extend((first..last).filter(|&node| !set[node]).map(|node| !view.equal_to(node as i64)));
}
