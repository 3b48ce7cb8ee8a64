//! `x + y + z = 0`, domain consistent, for small domains.
//!
//! MiniZinc asks for this strength on the index arithmetic of arrays with several dimensions.

use crate::engine::{
    Atom, Conflict, Cost, Domains, Event, Learning, Notice, Propagator, Rule, State, Status, Store,
    Subscriber, Tag, Why,
};
use crate::ranges::Ranges;
use crate::views::IntView;

/// A tag's rule is the term that lost a value, and its index is that value's in `values`.
pub struct TernarySum<V> {
    /// In order of size, so that supports are sought in the smaller of the other two.
    terms: [V; 3],
    /// Each term's values when it was posted.
    values: [Box<[i64]>; 3],
    present: Vec<i64>,
}

/// For each term, the smaller and the larger of the other two.
const OTHERS: [[usize; 2]; 3] = [[1, 2], [0, 2], [0, 1]];

impl<V: IntView> TernarySum<V> {
    /// The sum of any two values must fit 64 bits.
    pub fn new(mut terms: [V; 3], domains: &Domains) -> Self {
        terms.sort_by_key(|term| term.size(domains));
        let values = terms.map(|term| term.ranges(domains).values().collect());
        Self { terms, values, present: Vec::new() }
    }
}

impl<V: IntView> Propagator for TernarySum<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for term in self.terms {
            term.subscribe(Event::Domain, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        for (pruned, [small, large]) in OTHERS.into_iter().enumerate() {
            let (x, z) = (self.terms[pruned], self.terms[large]);
            self.present.clear();
            self.present.extend(self.terms[small].ranges(store).values());
            for (index, &value) in self.values[pruned].iter().enumerate() {
                if x.contains(store, value)
                    && !self.present.iter().any(|&other| z.contains(store, -value - other))
                {
                    x.remove(store, value, Rule(pruned as u8).at(index))?;
                }
            }
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Why) {
        let pruned = usize::from(tag.rule.0);
        let (value, [small, large]) = (self.values[pruned][tag.index()], OTHERS[pruned]);
        for &other in &self.values[small] {
            let partner_gone = !self.terms[large].equal_to(-value - other);
            let other_gone = !self.terms[small].equal_to(other);
            if !why.past.root().holds(partner_gone) {
                why.push(if why.past.holds(other_gone) { other_gone } else { partner_gone });
            }
        }
    }
}
