//! The nodes that are not their own successors form one cycle: subtour prevention (Caseau and
//! Laburthe, 1997). Nodes count from 0, and `all_different` is posted beside it.
//!
//! This is `subcircuit`. It is `circuit` once no node can be its own successor.

use crate::engine::{
    Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, State, Status, Store,
    Subscriber,
};
use crate::views::IntView;

pub struct CircuitPrevent<V> {
    successors: Box<[V]>,
    has_predecessor: Box<[bool]>,
    /// For each node that has been walked over, where that walk started.
    walk_of: Box<[Option<usize>]>,
    chain: Vec<usize>,
}

impl<V: IntView> CircuitPrevent<V> {
    pub fn new(successors: Box<[V]>) -> Self {
        let count = successors.len();
        Self {
            successors,
            has_predecessor: vec![false; count].into(),
            walk_of: vec![None; count].into(),
            chain: Vec::new(),
        }
    }

    /// Follows fixed successors from `start`, and acts on the chain or the cycle that they form.
    fn walk<L: Learning>(&mut self, store: &mut Store<L>, start: usize) -> Result<(), Conflict> {
        self.chain.clear();
        let mut end = start;
        while self.walk_of[end].is_none() {
            self.walk_of[end] = Some(start);
            let Some(next) = self.successors[end].fixed(store) else { break };
            self.chain.push(end);
            end = next as usize;
        }
        if self.chain.is_empty() || self.successors[start].min(store) == start as i64 {
            return Ok(());
        }
        let explain_chain = |why: &mut Explanation| {
            for view in self.chain.iter().map(|&node| self.successors[node]) {
                why.push(view.equal_to(view.min(&why.past)));
            }
        };
        let outside = (0..self.successors.len()).filter(|&node| self.walk_of[node] != Some(start));
        let mut skips = outside.map(|node| self.successors[node].equal_to(node as i64));
        if end == start {
            let reason = store.share(explain_chain);
            skips.try_for_each(|is_skipped| store.enforce(is_skipped, reason))
        } else if self.walk_of[end] == Some(start)
            && self.successors[end].contains(store, start as i64)
            && let Some(is_skipped) = skips.find(|&is_skipped| store.holds(!is_skipped))
        {
            let reason = store.share(|why| {
                explain_chain(why);
                why.push(!is_skipped);
            });
            self.successors[end].remove(store, start as i64, reason)
        } else {
            Ok(())
        }
    }
}

impl<V: IntView> Propagator for CircuitPrevent<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in &self.successors {
            view.subscribe(Event::Domain, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.walk_of.fill(None);
        self.has_predecessor.fill(false);
        for next in self.successors.iter().filter_map(|view| view.fixed(store)) {
            self.has_predecessor[next as usize] = true;
        }
        // Chains are walked from their starts. What is left after that lies on cycles.
        for on_cycle in [false, true] {
            for start in 0..self.successors.len() {
                if self.has_predecessor[start] == on_cycle {
                    self.walk(store, start)?;
                }
            }
        }
        Ok(Status::Active)
    }
}
