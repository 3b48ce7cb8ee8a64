//! Refutes cycles such as `x < y < z < x`.
//!
//! Each pair of moving terms of an inequality gives a difference constraint, if all other terms are
//! held at their bounds. Bellman–Ford then finds a cycle of positive weight.

use std::collections::HashMap;

use ethnum::I256;

use super::inequalities::{Inequalities, Inequality};
use crate::engine::{Atom, IntVar};
use crate::origin::Origin;

/// The rounds of Bellman–Ford. Few are needed: the edges come in the order of propagation, so each
/// round follows a cycle a long way.
const ROUNDS: usize = 16;

/// `scale · var`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    scale: I256,
    var: IntVar,
}

/// `to ≥ from + gain`, from two terms of an inequality.
struct Edge {
    from: usize,
    to: usize,
    gain: I256,
    inequality: usize,
    terms: [usize; 2],
    vars: [IntVar; 2],
}

#[derive(Default)]
struct DifferenceGraph {
    nodes: HashMap<Node, usize>,
    edges: Vec<Edge>,
}

/// Inequalities that add up to a contradiction. Each contributes two terms, and is divided by the
/// greatest common divisor of their coefficients. Its other terms are held at their bounds.
pub struct Cycle {
    /// Those bounds, and the conditions of the inequalities.
    pub atoms: Vec<Atom>,
    pub links: Vec<CycleLink>,
}

pub struct CycleLink {
    pub origin: Origin,
    /// The variables of the two terms, signed so that both have positive coefficients left of `≤`.
    pub vars: [IntVar; 2],
}

/// A cycle of positive weight, if [`ROUNDS`] rounds find one.
pub fn refutation(inequalities: &Inequalities) -> Option<Cycle> {
    let mut graph = DifferenceGraph::default();
    for (place, inequality) in inequalities.linear.iter().enumerate() {
        graph.add(place, inequality);
    }
    let mut cycle = Cycle { atoms: Vec::new(), links: Vec::new() };
    for edge in graph.gaining_cycle()? {
        let inequality = &inequalities.linear[edge.inequality];
        cycle.atoms.extend(inequality.grounds(|term| edge.terms.contains(&term)));
        cycle.links.push(CycleLink { origin: inequality.origin?, vars: edge.vars });
    }
    Some(cycle)
}

impl DifferenceGraph {
    fn add(&mut self, place: usize, inequality: &Inequality) {
        let Inequality { summands, slack, pushing, pushed, .. } = inequality;
        for &(i, x) in pushing {
            for &(j, y) in pushed.iter().filter(|&&(j, _)| j != i) {
                let room = slack + summands[i].min + summands[j].min - x.offset - y.offset;
                let divisor = greatest_common_divisor(x.scale, y.scale);
                let from = self.node(Node { scale: x.scale / divisor, var: x.var });
                let to = self.node(Node { scale: y.scale / divisor, var: -y.var });
                let gain = -room.div_euclid(divisor);
                let (terms, vars) = ([i, j], [x.var, y.var]);
                self.edges.push(Edge { from, to, gain, inequality: place, terms, vars });
            }
        }
    }

    fn node(&mut self, node: Node) -> usize {
        let next = self.nodes.len();
        *self.nodes.entry(node).or_insert(next)
    }

    /// Each node keeps the edge that last lengthened its path. Any cycle among those edges has
    /// positive weight.
    fn gaining_cycle(&self) -> Option<Vec<&Edge>> {
        let mut length = vec![I256::ZERO; self.nodes.len()];
        let mut last: Vec<Option<&Edge>> = vec![None; self.nodes.len()];
        for edge in (0..ROUNDS).flat_map(|_| &self.edges) {
            let reached = length[edge.from].checked_add(edge.gain)?;
            if reached > length[edge.to] {
                (length[edge.to], last[edge.to]) = (reached, Some(edge));
            }
        }
        let mut walk_of = vec![None; self.nodes.len()];
        for walk in 0..self.nodes.len() {
            let mut node = walk;
            while let (None, Some(edge)) = (walk_of[node], last[node]) {
                walk_of[node] = Some(walk);
                node = edge.from;
            }
            if walk_of[node] == Some(walk) {
                let back = |edge: &&Edge| if edge.from == node { None } else { last[edge.from] };
                return Some(std::iter::successors(last[node], back).collect());
            }
        }
        None
    }
}

/// For positive arguments, or one positive and one zero.
pub fn greatest_common_divisor<N>(mut a: N, mut b: N) -> N
where
    N: Copy + Default + PartialEq + std::ops::Rem<Output = N>,
{
    while b != N::default() {
        (a, b) = (b, a % b);
    }
    a
}
