//! Rows for graphs: an arc enters each chosen node but the root. Connectivity cuts say the same
//! of sets of nodes, and cycle cuts forbid cycles.

use super::builder::Builder;
use crate::engine::Learning;
use crate::problem::{Affine, Graph, Literal};
use crate::relax::structure::{Arc, Network, Rooted};
use crate::relax::sum::Sum;

impl<L: Learning> Builder<'_, L> {
    fn network(&mut self, graph: &Graph, is_directed: bool) -> Option<Network> {
        self.has_room(graph.nodes.len() + 2 * graph.edges.len()).then_some(())?;
        let mut arcs = Vec::new();
        for (ends, &edge) in graph.ends.iter().zip(&graph.edges) {
            let is_taken = self.literal(edge);
            if !is_directed {
                arcs.push(Arc { from: ends.to, to: ends.from, is_taken: is_taken.clone() });
            }
            arcs.push(Arc { from: ends.from, to: ends.to, is_taken });
        }
        Some(Network::new(graph.nodes.iter().map(|&node| self.literal(node)).collect(), arcs))
    }

    fn reach_from(&mut self, network: Network, root: Affine) {
        let roots =
            Vec::from_iter((1..=network.nodes.len()).map(|at| self.equals(root, at as i64)));
        for (node, is_chosen) in network.nodes.iter().enumerate() {
            let ways = network.entering(node).filter(|(_, arc)| arc.from != node);
            let ways: Sum = ways.map(|(_, arc)| &arc.is_taken).sum();
            self.at_least(ways + &roots[node], is_chosen.clone());
        }
        self.structures.rooted.push(Rooted { network, roots });
    }

    pub(super) fn rooted(
        &mut self,
        graph: &Graph,
        root: Affine,
        weights: &[i64],
        limit: Option<Affine>,
    ) -> Option<()> {
        let network = self.network(graph, true)?;
        if let Some(limit) = limit {
            let terms = network.arcs.iter().zip(weights);
            let terms = Vec::from_iter(terms.map(|(arc, &weight)| arc.is_taken.clone() * weight));
            let limit = self.int(limit);
            self.at_most(terms.iter().sum(), limit);
        }
        self.reach_from(network, root);
        Some(())
    }

    /// A node that is sure to be chosen serves as the root.
    pub(super) fn connected(&mut self, graph: &Graph) -> Option<()> {
        let network = self.network(graph, false)?;
        let edges: Sum = network.arcs.iter().step_by(2).map(|arc| &arc.is_taken).sum();
        self.at_most(network.nodes.iter().sum::<Sum>() - 1, edges);
        let root = graph.nodes.iter().position(|&node| node == Literal::TRUE)?;
        self.reach_from(network, Affine::constant(root as i64 + 1));
        Some(())
    }

    pub(super) fn acyclic(&mut self, graph: &Graph) -> Option<()> {
        let network = self.network(graph, true)?;
        for arc in &network.arcs {
            for (_, back) in network.entering(arc.from) {
                if back.from == arc.to && arc.from <= arc.to && self.has_room(2) {
                    self.at_most(arc.is_taken.clone() + &back.is_taken, 1);
                }
            }
        }
        self.structures.acyclic.push(network);
        Some(())
    }
}
