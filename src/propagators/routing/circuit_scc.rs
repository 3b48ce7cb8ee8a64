//! A cycle stays within one strongly connected component, so once some node must be on it, the
//! nodes of all other components are their own successors. Nodes count from 0. Within that
//! component, it removes the arcs that [`Subtrees`] shows to be useless.
//!
//! It searches again only when the last search has lost an arc that it rested on, or another node
//! is known to be visited.
//!
//! Each reason rests on sets of nodes that no arc leaves (Francis and Stuckey, 2014).

use std::ops::Range;

use super::subtrees::{Subtrees, Support};
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, State, Status, Store,
    StoredReason, Subscriber,
};
use crate::propagators::checkpoint::Checkpoint;
use crate::propagators::digraph::{Digraph, explain_within};
use crate::views::IntView;

pub struct CircuitScc<V> {
    successors: Box<[V]>,
    graph: Digraph,
    subtrees: Subtrees,
    /// Whether the last search belongs to this branch.
    checkpoint: Checkpoint,
    /// How many nodes were known to be visited at the last search, or 0 if it has to be repeated.
    visited: usize,
    closed_set: Vec<bool>,
    /// For each component, the reason that no arc leaves what it reaches, once that has been built.
    reasons: Vec<Option<StoredReason>>,
}

impl<V: IntView> CircuitScc<V> {
    pub fn new<L: Learning>(successors: Box<[V]>, store: &mut Store<L>) -> Self {
        let (graph, subtrees, closed_set, reasons) = Default::default();
        let checkpoint = Checkpoint::new(store);
        Self { successors, graph, subtrees, checkpoint, visited: 0, closed_set, reasons }
    }

    fn visited(&self, state: &impl State) -> impl Iterator<Item = usize> {
        (0..self.successors.len()).filter(|&node| state.holds(self.is_visited(node)))
    }

    fn is_supported(&self, state: &impl State) -> bool {
        let is_there = |arc: &Support| self.successors[arc.tail].contains(state, arc.head as i64);
        self.subtrees.supports.iter().all(is_there)
    }

    /// Whether the search has found one component, and no node outside it can be on the tour.
    fn is_one_component(&self, state: &impl State) -> bool {
        let is_skipped = |&node: &usize| state.holds(!self.is_visited(node));
        let skipped = (0..self.successors.len()).filter(is_skipped);
        let unseen = skipped.filter(|&node| !self.subtrees.has(node)).count();
        self.subtrees.is_strongly_connected
            && self.subtrees.preorder.len() + unseen == self.successors.len()
    }

    fn is_visited(&self, node: usize) -> Atom {
        !self.successors[node].equal_to(node as i64)
    }

    /// Makes each node outside the anchor's component its own successor. Tells whether all already were.
    fn skip_other_components<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        anchor: usize,
    ) -> Result<bool, Conflict> {
        let is_anchored = self.is_visited(anchor);
        let Self { successors, graph, closed_set, reasons, .. } = self;
        let mut was_alone = true;
        for node in 0..successors.len() {
            let is_skipped = successors[node].equal_to(node as i64);
            if graph.component(node) == graph.component(anchor) || store.holds(is_skipped) {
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
                    why.push(is_anchored);
                })
            });
            store.enforce(is_skipped, reason)?;
            was_alone = false;
        }
        Ok(was_alone)
    }

    /// Explains that the arcs from some places of the preorder lead only to some others.
    fn explain_arcs(&mut self, from: Range<usize>, to: Range<usize>, why: &mut Explanation) {
        self.closed_set.clear();
        self.closed_set.extend(self.subtrees.places.iter().map(|place| to.contains(place)));
        for &node in &self.subtrees.preorder[from] {
            explain_within(self.successors[node], &self.closed_set, why);
        }
    }

    /// Removes the arcs that pass over the subtree at `span`, in which `witness` is visited. They
    /// come from the root or from the later places up to `end`.
    fn prune_skips<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        span: Range<usize>,
        witness: usize,
        end: usize,
    ) -> Result<(), Conflict> {
        let (root, mut reason) = (self.subtrees.preorder[0], None);
        for place in (span.end..end).chain([0]) {
            let node = self.subtrees.preorder[place];
            for earlier in 0..span.start {
                let head = self.subtrees.preorder[earlier];
                if head != node && self.successors[node].contains(store, head as i64) {
                    let reason = *reason.get_or_insert_with(|| {
                        store.share(|why| {
                            self.explain_arcs(1..span.start, 0..span.start, why);
                            self.explain_arcs(span.clone(), 0..span.end, why);
                            why.extend([self.is_visited(root), self.is_visited(witness)]);
                        })
                    });
                    self.successors[node].remove(store, head as i64, reason)?;
                }
            }
        }
        Ok(())
    }

    fn prune_arcs<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        root: usize,
    ) -> Result<(), Conflict> {
        let mut end = self.subtrees.preorder.len();
        for index in (0..self.subtrees.spans.len()).rev() {
            let span = self.subtrees.spans[index].clone();
            let mut nodes = self.subtrees.preorder[span.clone()].iter().copied();
            if let Some(witness) = nodes.find(|&node| store.holds(self.is_visited(node))) {
                self.prune_skips(store, span.clone(), witness, end)?;
                end = span.end;
            }
        }
        for index in 0..self.subtrees.traps.len() {
            let trap = self.subtrees.traps[index].clone();
            let [node, child] = [0, 1].map(|step| self.subtrees.preorder[trap.start + step]);
            let reason = store.share(|why| {
                self.explain_arcs(trap.start + 1..trap.end, trap, why);
                why.push(self.is_visited(root));
            });
            self.successors[node].remove(store, child as i64, reason)?;
        }
        Ok(())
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
        let visited = self.visited(store).count();
        if self.checkpoint.is_current(store) && visited == self.visited && self.is_supported(store)
        {
            return Ok(Status::Active);
        }
        // A root with one successor would have one subtree.
        let is_fixed = |&node: &usize| self.successors[node].fixed(store).is_some();
        let Some(root) = self.visited(store).min_by_key(is_fixed) else {
            return Ok(Status::Active);
        };
        self.graph.clear();
        for view in &self.successors {
            view.visit_values(store, |next| self.graph.add_arc(next as usize));
            self.graph.close_node();
        }
        self.subtrees.search(&self.graph, root);
        self.checkpoint.renew(store);
        self.visited = visited;
        if !self.is_one_component(store) {
            self.reasons.clear();
            self.reasons.resize(self.graph.find_components(), None);
            if !self.skip_other_components(store, root)? {
                self.visited = 0;
                return Ok(Status::Active);
            }
        }
        self.prune_arcs(store, root)?;
        Ok(Status::Active)
    }
}
