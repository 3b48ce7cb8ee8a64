//! Constraints on a chosen part of a graph.

use super::abort::Abort;
use super::loader::{Loader, MODEST};
use super::uniform::Shifted;
use crate::engine::Learning;
use crate::problem::Comparison;
use crate::propagators::{Acyclic, DualAscent, Network, Reachable};
use crate::views::{AnyView, View};

impl<L: Learning> Loader<'_, L> {
    /// The root counts from 1. With a limit, the chosen arcs weigh no more than that.
    pub fn rooted(
        &mut self,
        network: Network,
        root: AnyView,
        weights: &[i64],
        limit: Option<AnyView>,
    ) -> Result<(), Abort> {
        let root = self.position(root, 1, network.nodes.len())?;
        for node in self.values(root) {
            self.imply(root.equal_to(node), network.nodes[node as usize])?;
        }
        let root = self.shifted(root)?;
        if let Some(limit) = limit {
            let chosen = network.arcs.iter().map(|arc| AnyView::of(arc.is_chosen));
            let terms = weights.iter().copied().zip(chosen).chain([(-1, limit)]);
            self.compare(terms, Comparison::LessEqual)?;
            let total: u128 = weights.iter().map(|weight| u128::from(weight.unsigned_abs())).sum();
            if total * (weights.len() as u128) < MODEST as u128 {
                let limit = self.shifted(limit)?;
                let ascent = DualAscent::new(network.clone(), weights.into(), root, limit);
                self.engine.post(ascent);
            }
        }
        self.engine.post(Reachable::new(network, Some(root)));
        Ok(())
    }

    pub fn connected(&mut self, network: Network) -> Result<(), Abort> {
        self.clause(network.nodes.iter().copied())?;
        self.engine.post(Reachable::<Shifted>::new(network.undirected(), None));
        Ok(())
    }

    pub fn acyclic(&mut self, network: Network) -> Result<(), Abort> {
        self.engine.post(Acyclic::new(network));
        Ok(())
    }
}
