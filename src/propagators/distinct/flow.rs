//! Each value is taken by a number of views within its limits, domain consistent (Régin, 1994 and
//! 1996). Limits of 0 and 1 give `all_different`. The values count from 0, by an offset view.
//!
//! A feasible assignment is kept from run to run, and repaired along augmenting paths. In the graph
//! that has an arc `v → w` where a holder of `v` could move to `w`, a move is possible exactly if it
//! lies on a cycle. The reason against it is a Hall set: the values that can be reached from `w`,
//! whose holders have nowhere else to go (Downing, Feydy and Stuckey, 2012).

use crate::engine::{
    Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Status, Store, StoredReason,
    Subscriber,
};
use crate::propagators::digraph::{Digraph, explain_within};
use crate::ranges::Range;
use crate::views::IntView;

/// A view's move to another value, as one step of an augmenting path.
#[derive(Clone, Copy)]
struct Move {
    view: usize,
    to: usize,
}

pub struct Flow<V> {
    views: Box<[V]>,
    limits: Box<[Range]>,
    value_of: Box<[Option<usize>]>,
    holders: Box<[Vec<usize>]>,
    /// An arc from each view to each of its values.
    domains: Digraph,
    /// The last node is the sink, through which a value gains or loses a holder.
    moves: Digraph,
    reached: Vec<bool>,
    reached_by: Box<[Move]>,
    queue: Vec<usize>,
    reasons: Vec<Option<StoredReason>>,
}

impl<V: IntView> Flow<V> {
    /// Every value of every view must have limits, and none of those be empty.
    pub fn new(views: Box<[V]>, limits: Box<[Range]>) -> Self {
        Self {
            value_of: vec![None; views.len()].into(),
            holders: vec![Vec::new(); limits.len()].into(),
            domains: Digraph::default(),
            moves: Digraph::default(),
            reached: Vec::new(),
            reached_by: vec![Move { view: 0, to: 0 }; limits.len()].into(),
            queue: Vec::new(),
            reasons: Vec::new(),
            views,
            limits,
        }
    }

    fn load(&self, value: usize) -> i64 {
        self.holders[value].len() as i64
    }

    /// Returns the value that the view gives up.
    fn assign(&mut self, view: usize, value: Option<usize>) -> Option<usize> {
        let old = std::mem::replace(&mut self.value_of[view], value);
        old.inspect(|&old| self.holders[old].retain(|&holder| holder != view));
        value.inspect(|&value| self.holders[value].push(view));
        old
    }

    fn start_search(&mut self) {
        self.reached.clear();
        self.reached.resize(self.limits.len(), false);
        self.queue.clear();
    }

    /// Finds a value for a view that has none. On failure, `reached` holds values that are all full.
    fn place(&mut self, view: usize) -> bool {
        self.start_search();
        self.queue.push(view);
        let mut next = 0;
        while let Some(&mover) = self.queue.get(next) {
            next += 1;
            let mut room = None;
            for to in self.domains.successors(mover) {
                if !std::mem::replace(&mut self.reached[to], true) {
                    self.reached_by[to] = Move { view: mover, to };
                    self.queue.extend(&self.holders[to]);
                    room = room.or((self.load(to) < self.limits[to].max).then_some(to));
                }
            }
            if room.is_some() {
                while let Some(to) = room {
                    room = self.assign(self.reached_by[to].view, Some(to));
                }
                return true;
            }
        }
        false
    }

    /// Finds one more holder for a value. On failure, `reached` holds the values whose holders
    /// cannot help, directly or not.
    fn fill<L: Learning>(&mut self, wanting: usize, store: &Store<L>) -> bool {
        self.start_search();
        self.queue.push(wanting);
        self.reached[wanting] = true;
        while let Some(to) = self.queue.pop() {
            for view in 0..self.views.len() {
                let Some(mut from) = self.value_of[view] else { continue };
                if self.reached[from] || !self.views[view].contains(store, to as i64) {
                    continue;
                }
                (self.reached[from], self.reached_by[from]) = (true, Move { view, to });
                self.queue.push(from);
                if self.load(from) > self.limits[from].min {
                    while from != wanting {
                        let Move { view, to } = self.reached_by[from];
                        self.assign(view, Some(to));
                        from = to;
                    }
                    return true;
                }
            }
        }
        self.reached.iter_mut().for_each(|is_reached| *is_reached = !*is_reached);
        false
    }

    fn repair<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        self.domains.clear();
        for index in 0..self.views.len() {
            let view = self.views[index];
            view.visit_values(store, |value| self.domains.add_arc(value as usize));
            self.domains.close_node();
            if self.value_of[index].is_some_and(|value| !view.contains(store, value as i64)) {
                self.assign(index, None);
            }
        }
        for view in 0..self.views.len() {
            if self.value_of[view].is_none() && !self.place(view) {
                let reason = store.share(|why| {
                    self.explain_reached(why);
                    explain_within(self.views[view], &self.reached, why);
                });
                return Err(store.fail(reason));
            }
        }
        for value in 0..self.limits.len() {
            while self.load(value) < self.limits[value].min {
                if !self.fill(value, store) {
                    let reason = store.share(|why| self.explain_reached(why));
                    return Err(store.fail(reason));
                }
            }
        }
        Ok(())
    }

    fn list_moves(&mut self) {
        let sink = self.limits.len();
        self.moves.clear();
        for value in 0..sink {
            for &holder in &self.holders[value] {
                self.moves.copy_arcs(&self.domains, holder);
            }
            if self.load(value) < self.limits[value].max {
                self.moves.add_arc(sink);
            }
            self.moves.close_node();
        }
        for value in 0..sink {
            if self.load(value) > self.limits[value].min {
                self.moves.add_arc(value);
            }
        }
        self.moves.close_node();
    }

    /// The holders of the reached values have no others.
    fn explain_reached(&self, why: &mut Explanation) {
        let reached = &self.reached[..self.limits.len()];
        for (holders, _) in self.holders.iter().zip(reached).filter(|&(_, &is_reached)| is_reached)
        {
            holders.iter().for_each(|&holder| explain_within(self.views[holder], reached, why));
        }
    }
}

impl<V: IntView> Propagator for Flow<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in &self.views {
            view.subscribe(Event::Domain, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.repair(store)?;
        self.list_moves();
        self.reasons.clear();
        self.reasons.resize(self.moves.find_components(), (!L::ON).then_some(StoredReason::FACT));
        for (index, &view) in self.views.iter().enumerate() {
            let home = self.value_of[index].map(|value| self.moves.component(value));
            for value in self.domains.successors(index) {
                let component = self.moves.component(value);
                if home == Some(component) {
                    continue;
                }
                let reason = match self.reasons[component] {
                    Some(reason) => reason,
                    None => {
                        self.moves.reach(value, &mut self.reached);
                        store.share(|why| self.explain_reached(why))
                    }
                };
                self.reasons[component] = Some(reason);
                view.remove(store, value as i64, reason)?;
            }
        }
        Ok(Status::Fixpoint)
    }
}
