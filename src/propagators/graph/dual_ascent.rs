//! Arcs that lead from the root to all chosen nodes weigh at most `limit`. It only adds strength to
//! [`Reachable`](super::reachable::Reachable) and to the sum of the weights.
//!
//! A chosen arc must enter each set of nodes that contains a chosen node and no root. Dual ascent
//! (Wong, 1984) subtracts the least weight of the arcs that enter such a set from all of them, and
//! adds it to a lower bound. The set with the fewest entering arcs goes first (Pajor, Uchoa and
//! Werneck, 2018). For a fixed root and no negative weight, the bound is exact for a shortest path
//! and for a spanning tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Found, Network};
use crate::engine::{
    Atom, Conflict, Cost, Domains, Event, Explanation, Learning, Notice, Propagator, State, Status,
    Store, Subscriber,
};
use crate::views::IntView;

/// The sum of the weights' magnitudes, times their number, lies well within 64 bits.
pub struct DualAscent<V> {
    network: Network,
    weights: Box<[i64]>,
    root: V,
    limit: V,
    /// The reduced cost of each arc: its weight less what the ascent has subtracted.
    reduced: Box<[i64]>,
    /// The chosen nodes whose sets may still grow, by the number of arcs that last entered them.
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    is_waiting: Box<[bool]>,
    /// The chosen nodes whose sets have added to the bound, with repeats.
    terminals: Vec<usize>,
    set: Found,
    /// The places of the arcs that enter the set, those that cannot be chosen included.
    cut: Vec<usize>,
}

impl<V: IntView> DualAscent<V> {
    pub fn new(network: Network, weights: Box<[i64]>, root: V, limit: V) -> Self {
        Self {
            reduced: weights.clone(),
            waiting: BinaryHeap::new(),
            is_waiting: vec![false; network.nodes.len()].into(),
            terminals: Vec::new(),
            set: Found::among(network.nodes.len()),
            cut: Vec::new(),
            network,
            weights,
            root,
            limit,
        }
    }

    /// Computes the reduced costs, and returns the total that the sets add to the bound.
    fn ascend(&mut self, domains: &Domains) -> i64 {
        self.reduced.copy_from_slice(&self.weights);
        self.terminals.clear();
        for (node, &is_chosen) in self.network.nodes.iter().enumerate() {
            self.is_waiting[node] = domains.is_true(is_chosen);
            self.waiting.extend(self.is_waiting[node].then_some(Reverse((0, node))));
        }
        let mut total = 0;
        while let Some(Reverse((_, terminal))) = self.waiting.pop() {
            let largest_cut =
                self.waiting.peek().map_or(usize::MAX, |&Reverse((size, _))| size + size / 4);
            self.is_waiting[terminal] = false;
            self.set.restart_at(terminal);
            self.cut.clear();
            let mut grown = 0;
            while self.grow(&mut grown, domains) {
                if self.cut.len() > largest_cut {
                    self.is_waiting[terminal] = true;
                    self.waiting.push(Reverse((self.cut.len(), terminal)));
                    break;
                }
                let is_open =
                    |&&place: &&usize| !domains.is_false(self.network.arcs[place].is_chosen);
                let open = self.cut.iter().filter(is_open);
                let Some(step) = open.map(|&place| self.reduced[place]).min() else { break };
                self.cut.iter().for_each(|&place| self.reduced[place] -= step);
                self.terminals.push(terminal);
                total += step;
            }
        }
        total
    }

    /// Adds to the set all nodes that reach it at no further cost. The arcs that enter its first
    /// `grown` nodes are already in the cut. Returns false if the set comes to contain a possible
    /// root, or a chosen node whose own set is still waiting.
    fn grow(&mut self, grown: &mut usize, domains: &Domains) -> bool {
        let Network { arcs, entering, .. } = &self.network;
        let mut read = 0;
        loop {
            while let Some(&node) = self.set.order.get(*grown) {
                if self.is_waiting[node] || self.root.contains(domains, node as i64) {
                    return false;
                }
                self.cut.extend(&entering[node]);
                *grown += 1;
            }
            let Some(&place) = self.cut.get(read) else { break };
            let is_chosen = arcs[place].is_chosen;
            if domains.is_true(is_chosen)
                || (self.reduced[place] <= 0 && !domains.is_false(is_chosen))
            {
                self.set.insert(arcs[place].tail);
            }
            read += 1;
        }
        self.cut.retain(|&place| !self.set.contains(arcs[place].tail));
        true
    }

    /// The literal by which an arc would add its reduced weight's magnitude to the bound.
    fn surcharge(&self, place: usize) -> Atom {
        self.network.arcs[place].is_chosen.negated_if(self.reduced[place] < 0).into()
    }

    /// Explains the bound less `spare`, which lets it leave out arcs whose reduced costs fit in that.
    fn explain_bound(&self, mut spare: i64, why: &mut Explanation) {
        for (place, reduced) in self.reduced.iter().enumerate() {
            if why.past.holds(self.surcharge(place))
                && !why.past.root().holds(self.surcharge(place))
            {
                match reduced.abs() <= spare {
                    true => spare -= reduced.abs(),
                    false => why.push(self.surcharge(place)),
                }
            }
        }
        why.extend(self.terminals.iter().map(|&node| self.network.nodes[node].into()));
        let (root, past) = (self.root, why.past);
        match root.fixed(&past) {
            Some(node) => why.push(root.equal_to(node)),
            None => {
                let absences =
                    (0..self.network.nodes.len()).map(|node| !root.equal_to(node as i64));
                why.extend(absences.filter(|&is_absent| past.holds(is_absent)));
            }
        }
    }
}

impl<V: IntView> Propagator for DualAscent<V> {
    fn cost(&self) -> Cost {
        Cost::Quadratic
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.root.subscribe(Event::Domain, Notice::Wake, subscriber);
        self.limit.subscribe(Event::Max, Notice::Wake, subscriber);
        for &node in &self.network.nodes {
            subscriber.on_lit(node, Event::Min, Notice::Wake);
        }
        for arc in &self.network.arcs {
            subscriber.on_lit(arc.is_chosen, Event::Fixed, Notice::Wake);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let mut bound = self.ascend(store);
        self.terminals.sort_unstable();
        self.terminals.dedup();
        for (place, &reduced) in self.reduced.iter().enumerate() {
            let is_charged = store.holds(self.surcharge(place));
            bound += reduced.min(0) + if is_charged { reduced.abs() } else { 0 };
        }
        let most = self.limit.max(store);
        if bound > self.limit.min(store) {
            let needed = bound.min(most + 1);
            let reason = store.share(|why| self.explain_bound(bound - needed, why));
            self.limit.set_min(store, needed, reason)?;
        }
        let mut reason = None;
        for place in 0..self.reduced.len() {
            let is_open = !store.is_assigned(self.network.arcs[place].is_chosen);
            if is_open && bound + self.reduced[place].abs() > most {
                let reason = *reason.get_or_insert_with(|| {
                    store.share(|why| {
                        self.explain_bound(0, why);
                        why.push(self.limit.at_most(most));
                    })
                });
                store.enforce(!self.surcharge(place), reason)?;
            }
        }
        Ok(Status::Active)
    }
}
