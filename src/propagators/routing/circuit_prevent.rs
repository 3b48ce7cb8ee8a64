//! The nodes that are not their own successors form one cycle: subtour prevention (Caseau and
//! Laburthe, 1997). Nodes count from 0, and `all_different` is posted beside it.
//!
//! This is `subcircuit`. It is `circuit` once no node can be its own successor. Fixed successors
//! form chains. Each end of a chain stores the other, so a new arc joins two chains in constant time.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, State, Status, Store,
    Subscriber, Trailed,
};
use crate::views::IntView;

pub struct CircuitPrevent<V> {
    successors: Box<[V]>,
    nodes: Box<[Node]>,
    /// How many nodes are known to be visited.
    visited: Trailed,
    /// The start of the last chain that contained all visited nodes, and so was allowed to close.
    whole: Trailed,
    is_on_chain: Box<[bool]>,
}

struct Node {
    may_skip: bool,
    flags: Trailed,
    /// At either end of a chain, the other end. At its start, the number of its arcs.
    other_end: Trailed,
    length: Trailed,
}

/// The flags of a node: it is counted as visited, the arc from it is in a chain, an arc to it is in
/// a chain.
const IS_VISITED: u64 = 1;
const IS_LEFT: u64 = 2;
const IS_ENTERED: u64 = 4;

impl<V: IntView> CircuitPrevent<V> {
    pub fn new<L: Learning>(successors: Box<[V]>, store: &mut Store<L>) -> Self {
        let node = |(node, successor): (usize, &V)| Node {
            may_skip: successor.contains(store, node as i64),
            flags: store.new_word(0),
            other_end: store.new_counter(node),
            length: store.new_counter(0),
        };
        Self {
            nodes: successors.iter().enumerate().map(node).collect(),
            visited: store.new_counter(0),
            whole: store.new_counter(0),
            is_on_chain: vec![false; successors.len()].into(),
            successors,
        }
    }

    fn is_skipped(&self, node: usize) -> Atom {
        self.successors[node].equal_to(node as i64)
    }

    fn has<L: Learning>(&self, store: &Store<L>, node: usize, flag: u64) -> bool {
        store.word(self.nodes[node].flags) & flag != 0
    }

    /// Sets a flag, and tells whether it was unset before.
    fn note<L: Learning>(&self, store: &mut Store<L>, node: usize, flag: u64) -> bool {
        let flags = store.word(self.nodes[node].flags);
        store.set_word(self.nodes[node].flags, flags | flag);
        flags & flag == 0
    }

    fn take_note<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        node: usize,
    ) -> Result<(), Conflict> {
        if !store.holds(!self.is_skipped(node)) {
            return Ok(());
        } else if self.note(store, node, IS_VISITED) {
            store.set_counter(self.visited, store.counter(self.visited) + 1);
        }
        let Some(next) = self.successors[node].fixed(store).map(|next| next as usize) else {
            return Ok(());
        };
        // A second arc to one node is left to `all_different`.
        if !self.note(store, node, IS_LEFT) || !self.note(store, next, IS_ENTERED) {
            return Ok(());
        }
        let [start, end] = [node, next].map(|node| store.counter(self.nodes[node].other_end));
        let [before, after] = [start, next].map(|node| store.counter(self.nodes[node].length));
        if start == next {
            return self.skip_all_but(store, start, before + 1);
        }
        store.set_counter(self.nodes[start].other_end, end);
        store.set_counter(self.nodes[end].other_end, start);
        store.set_counter(self.nodes[start].length, before + 1 + after);
        self.keep_open(store, start)
    }

    /// The first `count` nodes of the chain from `start`. All but the last have fixed successors.
    fn chain(&self, start: usize, count: usize, state: &impl State) -> impl Iterator<Item = usize> {
        let next = |&node: &usize| Some(self.successors[node].min(state) as usize);
        std::iter::successors(Some(start), next).take(count)
    }

    fn mark_chain(&mut self, start: usize, count: usize, state: &impl State) {
        let mut marks = std::mem::take(&mut self.is_on_chain);
        marks.fill(false);
        self.chain(start, count, state).for_each(|node| marks[node] = true);
        self.is_on_chain = marks;
    }

    fn explain_arcs(&self, start: usize, count: usize, why: &mut Explanation) {
        let past = why.past;
        let views = self.chain(start, count, &past).map(|node| self.successors[node]);
        why.extend(views.map(|view| view.equal_to(view.min(&past))));
    }

    fn skip_all_but<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        start: usize,
        length: usize,
    ) -> Result<(), Conflict> {
        self.mark_chain(start, length, store);
        let mut outside = (0..self.nodes.len()).filter(|&node| !self.is_on_chain[node]);
        let reason = store.share(|why| self.explain_arcs(start, length, why));
        outside.try_for_each(|node| store.enforce(self.is_skipped(node), reason))
    }

    /// A chain may not close while a node outside it is visited.
    fn keep_open<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        start: usize,
    ) -> Result<(), Conflict> {
        let Node { other_end, length, .. } = self.nodes[start];
        let (end, length) = (store.counter(other_end), store.counter(length));
        if length == 0 || !self.successors[end].contains(store, start as i64) {
            return Ok(());
        } else if store.counter(self.visited)
            == length + usize::from(self.has(store, end, IS_VISITED))
        {
            store.set_counter(self.whole, start);
            return Ok(());
        }
        let reason = store.share(|why| {
            let past = why.past;
            self.explain_arcs(start, length, why);
            self.mark_chain(start, length + 1, &past);
            let outside = (0..self.nodes.len()).filter(|&node| !self.is_on_chain[node]);
            why.extend(outside.map(|node| !self.is_skipped(node)).find(|&atom| past.holds(atom)));
        });
        self.successors[end].remove(store, start as i64, reason)
    }
}

impl<V: IntView> Propagator for CircuitPrevent<V> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (index, (view, node)) in (0..).zip(self.successors.iter().zip(&self.nodes)) {
            let event = if node.may_skip { Event::Domain } else { Event::Fixed };
            view.subscribe(event, Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        while let Some(node) = store.next_report() {
            self.take_note(store, node)?;
        }
        let whole = store.counter(self.whole);
        if !self.has(store, whole, IS_ENTERED) {
            self.keep_open(store, whole)?;
        }
        Ok(Status::Active)
    }
}
