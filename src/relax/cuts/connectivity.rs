//! Directed cuts (Wong, 1984): a set that contains a chosen node also contains the root, or a
//! chosen arc enters it. A maximum flow from the roots finds the most violated set around each node.

use super::context::{Context, NEAR};
use crate::relax::structure::Rooted;
use crate::relax::sum::Sum;

/// A cut has to be violated by this much.
const LEAST_VIOLATION: f64 = 0.01;

/// An arc of the residual graph, with the capacity that is left on it.
#[derive(Clone, Copy)]
struct Residual {
    tail: usize,
    capacity: f64,
}

/// The support of the point, with one more node that has an arc to each root. The places of an arc
/// and of its reverse differ in the lowest bit.
struct Flow {
    entering: Vec<Vec<usize>>,
    initial: Vec<Residual>,
    arcs: Vec<Residual>,
    /// For each node that can reach the sink, the first arc of its way there.
    ways: Vec<Option<usize>>,
    found: Vec<usize>,
}

pub fn separate(context: &mut Context) {
    for rooted in &context.structures.rooted {
        let (nodes, mut flow) = (&rooted.network.nodes, Flow::new(rooted, context));
        let mut is_enclosed = vec![false; nodes.len()];
        for (sink, is_chosen) in nodes.iter().enumerate() {
            let demand = is_chosen.value(context.point) - LEAST_VIOLATION;
            if context.is_spent() {
                return;
            } else if is_enclosed[sink] || flow.meets(sink, demand, &mut context.work) {
                continue;
            }
            flow.found.iter().for_each(|&node| is_enclosed[node] = true);
            let is_outside = |node: usize| node != sink && flow.ways[node].is_none();
            let arcs = flow.found.iter().flat_map(|&node| rooted.network.entering(node));
            let arcs = arcs.filter(|(_, arc)| is_outside(arc.from)).map(|(_, arc)| &arc.is_taken);
            let ways: Sum = arcs.chain(flow.found.iter().map(|&node| &rooted.roots[node])).sum();
            context.work += rooted.network.arcs.len() as u64;
            context.offer_sum(is_chosen.clone() - &ways);
        }
    }
}

impl Flow {
    fn new(Rooted { network, roots }: &Rooted, context: &mut Context) -> Self {
        let (source, mut initial) = (roots.len(), Vec::new());
        let mut entering = vec![Vec::new(); source + 1];
        let arcs = network.arcs.iter().map(|arc| (arc.from, arc.to, &arc.is_taken));
        let to_roots = roots.iter().enumerate().map(|(node, is_root)| (source, node, is_root));
        for (from, to, is_taken) in arcs.chain(to_roots) {
            let capacity = is_taken.value(context.point);
            if capacity > NEAR {
                entering[to].push(initial.len());
                entering[from].push(initial.len() + 1);
                initial.push(Residual { tail: from, capacity });
                initial.push(Residual { tail: to, capacity: 0.0 });
            }
        }
        context.work += 4 * network.arcs.len() as u64;
        Self {
            entering,
            arcs: initial.clone(),
            initial,
            ways: vec![None; source + 1],
            found: Vec::new(),
        }
    }

    /// Whether so much can flow to the sink. If not, `found` is the sink's side of a minimum cut.
    fn meets(&mut self, sink: usize, mut demand: f64, work: &mut u64) -> bool {
        self.arcs.copy_from_slice(&self.initial);
        while demand > 0.0 {
            *work += self.arcs.len() as u64;
            if !self.find_path(sink) {
                return false;
            }
            let first = self.ways[self.ways.len() - 1];
            let path = std::iter::successors(first, |&arc| self.ways[self.initial[arc ^ 1].tail]);
            let amount = path.clone().map(|arc| self.arcs[arc].capacity).fold(demand, f64::min);
            for arc in path {
                self.arcs[arc].capacity -= amount;
                self.arcs[arc ^ 1].capacity += amount;
            }
            demand -= amount;
        }
        true
    }

    /// Searches back from the sink, and tells whether it came to the source.
    fn find_path(&mut self, sink: usize) -> bool {
        self.found.drain(..).for_each(|node| self.ways[node] = None);
        self.found.push(sink);
        let (source, mut done) = (self.ways.len() - 1, 0);
        while self.ways[source].is_none()
            && let Some(&node) = self.found.get(done)
        {
            for &arc in &self.entering[node] {
                let Residual { tail, capacity } = self.arcs[arc];
                if capacity > NEAR && tail != sink && self.ways[tail].is_none() {
                    self.ways[tail] = Some(arc);
                    self.found.push(tail);
                }
            }
            done += 1;
        }
        self.ways[source].is_some()
    }
}
