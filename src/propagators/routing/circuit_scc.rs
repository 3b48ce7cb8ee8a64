//! A cycle stays within one strongly connected component, so once some node must be on it, the
//! nodes of all other components are their own successors. Nodes count from 0.
//!
//! The reason is a set of nodes that no arc leaves, and that parts the two (Francis and Stuckey,
//! 2014).

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, State, Status, Store, StoredReason,
    Subscriber,
};
use crate::propagators::digraph::{Digraph, explain_within};
use crate::views::IntView;

pub struct CircuitScc<V> {
    successors: Box<[V]>,
    graph: Digraph,
    closed_set: Vec<bool>,
    /// For each component, the reason by which it is closed, once that has been built.
    reasons: Vec<Option<StoredReason>>,
}

impl<V> CircuitScc<V> {
    pub fn new(successors: Box<[V]>) -> Self {
        Self { successors, graph: Digraph::default(), closed_set: Vec::new(), reasons: Vec::new() }
    }
}

impl<V: IntView> Propagator for CircuitScc<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in &self.successors {
            view.subscribe(Event::Domain, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { successors, graph, closed_set, reasons } = self;
        let is_skipped = |node: usize| successors[node].equal_to(node as i64);
        graph.clear();
        for view in successors.iter() {
            view.visit_values(store, |next| graph.add_arc(next as usize));
            graph.close_node();
        }
        reasons.clear();
        reasons.resize(graph.find_components(), None);
        let visited = (0..successors.len()).filter(|&node| store.holds(!is_skipped(node)));
        let Some(anchor) = visited.min_by_key(|&node| graph.component(node)) else {
            return Ok(Status::Active);
        };
        for node in 0..successors.len() {
            if graph.component(node) == graph.component(anchor) || store.holds(is_skipped(node)) {
                continue;
            }
            // The component with the lower number cannot reach the other.
            let closed =
                if graph.component(node) < graph.component(anchor) { node } else { anchor };
            let reason = *reasons[graph.component(closed)].get_or_insert_with(|| {
                store.share(|why| {
                    graph.reach(closed, closed_set);
                    for (&view, _) in
                        successors.iter().zip(&*closed_set).filter(|&(_, &is_member)| is_member)
                    {
                        explain_within(view, closed_set, why);
                    }
                    why.push(!is_skipped(anchor));
                })
            });
            store.enforce(is_skipped(node), reason)?;
        }
        Ok(Status::Active)
    }
}
