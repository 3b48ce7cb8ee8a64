//! The chosen arcs form no cycle. When an arc is chosen, no arc may lead from what it reaches to
//! what reaches it. The reason is the rest of that cycle.

use super::network::{Arc, Found, Network};
use crate::engine::{
    Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, State, Status, Store,
    StoredReason, Subscriber,
};

pub struct Acyclic {
    network: Network,
    descendants: Paths,
    ancestors: Paths,
}

/// The shortest paths of chosen arcs from one node.
struct Paths {
    found: Found,
    /// For each node that was found, the last arc of its path.
    arrivals: Box<[Option<Arc>]>,
}

impl Paths {
    fn among(nodes: usize) -> Self {
        Self { found: Found::among(nodes), arrivals: vec![None; nodes].into() }
    }

    fn search<A: Iterator<Item = Arc>>(
        &mut self,
        start: usize,
        leaving: impl Fn(usize) -> A,
        state: &impl State,
    ) {
        self.arrivals[start] = None;
        self.found.search(start, |node, found| {
            for arc in leaving(node).filter(|arc| state.is_true(arc.is_chosen)) {
                if found.insert(arc.head) {
                    self.arrivals[arc.head] = Some(arc);
                }
            }
        });
    }

    fn explain(&self, end: usize, why: &mut Explanation) {
        let path = std::iter::successors(self.arrivals[end], |arc| self.arrivals[arc.tail]);
        why.extend(path.map(|arc| arc.is_chosen.into()));
    }
}

impl Acyclic {
    pub fn new(network: Network) -> Self {
        let [descendants, ancestors] = [(); 2].map(|()| Paths::among(network.nodes.len()));
        Self { network, descendants, ancestors }
    }

    fn forbid_returns<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        chosen: Arc,
    ) -> Result<(), Conflict> {
        let Network { arcs, leaving, entering, .. } = &self.network;
        let forward = |node: usize| leaving[node].iter().map(|&place| arcs[place]);
        let backward = |node: usize| entering[node].iter().map(|&place| arcs[place].reversed());
        self.descendants.search(chosen.head, forward, store);
        self.ancestors.search(chosen.tail, backward, store);
        for arc in self.descendants.found.order.iter().flat_map(|&node| forward(node)) {
            if self.ancestors.found.contains(arc.head) && !store.is_false(arc.is_chosen) {
                let reason = store.share(|why| {
                    why.push(chosen.is_chosen);
                    self.descendants.explain(arc.tail, why);
                    self.ancestors.explain(arc.head, why);
                });
                store.enforce(!arc.is_chosen, reason)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Acyclic {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (place, arc) in (0..).zip(&self.network.arcs) {
            subscriber.on_lit(arc.is_chosen, Event::Min, Notice::Report(place));
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        while let Some(place) = store.next_report() {
            let arc = self.network.arcs[place];
            if arc.tail == arc.head {
                store.enforce(!arc.is_chosen, StoredReason::FACT)?;
            } else if store.is_true(arc.is_chosen) {
                self.forbid_returns(store, arc)?;
            }
        }
        Ok(Status::Fixpoint)
    }
}
