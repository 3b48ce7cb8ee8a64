//! Tours and graphs. Each node gets a depth, which has to grow along certain arcs, so that those form
//! no cycle.

use fzn_lib::Strength;

use super::arguments::Arguments;
use super::statements::Formula;
use super::sum::{Int, Literal};

#[derive(Clone, Copy)]
struct Arc {
    from: usize,
    to: usize,
    is_chosen: Literal,
}

impl Formula {
    fn forbid_cycles(&mut self, nodes: usize, arcs: impl IntoIterator<Item = Arc>) {
        let depths = Vec::from_iter((0..nodes).map(|_| self.declare(0, nodes as i64 - 1)));
        for Arc { from, to, is_chosen } in arcs {
            self.at_most_if(is_chosen, depths[from] + 1 - depths[to]);
        }
    }

    /// Each cycle passes the first node that is not its own successor.
    pub(super) fn tour(&mut self, successors: Vec<Int>, base: i64, visits_all: bool) {
        let count = successors.len();
        let next = Vec::from_iter(
            successors.iter().map(|&successor| self.choices(successor, base, count)),
        );
        self.all_different(successors, Some(Strength::Value));
        let mut is_visited = Vec::from_iter((0..count).map(|node| !next[node][node]));
        if visits_all {
            is_visited.iter().for_each(|&literal| self.clause([literal]));
            is_visited.fill(Literal::TRUE);
        }
        let (is_first, mut arcs) = (self.firsts(&is_visited), Vec::new());
        for (from, choices) in next.iter().enumerate() {
            for to in (0..count).filter(|&to| to != from) {
                arcs.push(Arc { from, to, is_chosen: self.all([choices[to], !is_first[to]]) });
            }
        }
        self.forbid_cycles(count, arcs);
    }

    /// Both ends of a chosen edge are chosen.
    fn edges(&mut self, a: &Arguments) -> Vec<Arc> {
        let (nodes, ends) = (a.literals(2), a.numbers(0).into_iter().zip(a.numbers(1)));
        let arc = |((from, to), is_chosen)| Arc {
            from: from as usize - 1,
            to: to as usize - 1,
            is_chosen,
        };
        let arcs = Vec::from_iter(ends.zip(a.literals(3)).map(arc));
        for &Arc { from, to, is_chosen } in &arcs {
            [from, to].into_iter().for_each(|end| self.imply(is_chosen, nodes[end]));
        }
        arcs
    }

    /// Each chosen node but the root is reached by a chosen arc from a node of less depth.
    fn reach_all(&mut self, nodes: &[Literal], is_root: Vec<Literal>, arcs: Vec<Arc>) {
        let mut ways =
            Vec::from_iter(nodes.iter().zip(is_root).map(|(&node, is_root)| vec![!node, is_root]));
        let mut tree = Vec::new();
        for arc in arcs {
            let is_chosen = self.flag();
            self.imply(is_chosen, arc.is_chosen);
            ways[arc.to].push(is_chosen);
            tree.push(Arc { is_chosen, ..arc });
        }
        ways.into_iter().for_each(|clause| self.clause(clause));
        self.forbid_cycles(nodes.len(), tree);
    }

    pub(super) fn rooted(&mut self, a: &Arguments) {
        let (nodes, arcs) = (a.literals(2), self.edges(a));
        let is_root = self.choices(a.int(4), 1, nodes.len());
        is_root.iter().zip(&nodes).for_each(|(&is_root, &node)| self.imply(is_root, node));
        self.reach_all(&nodes, is_root, arcs);
    }

    pub(super) fn connected(&mut self, a: &Arguments) {
        let (nodes, edges) = (a.literals(2), self.edges(a));
        let both_ways =
            edges.into_iter().flat_map(|arc| [arc, Arc { from: arc.to, to: arc.from, ..arc }]);
        let is_root = self.firsts(&nodes);
        self.reach_all(&nodes, is_root, both_ways.collect());
        self.clause(nodes);
    }

    pub(super) fn acyclic(&mut self, a: &Arguments) {
        let arcs = self.edges(a);
        self.forbid_cycles(a.literals(2).len(), arcs);
    }
}
