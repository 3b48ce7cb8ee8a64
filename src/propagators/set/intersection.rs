//! `x ∩ y = z`, domain consistent on intervals, with the rules for cardinalities of Azevedo (2007).
//!
//! Complement views give union and difference, and an empty `z` gives disjointness.

use super::balance::Balance;
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Notice, Propagator, Rule, Status,
    Store, Subscriber, Tag,
};
use crate::propagators::Inequalities;
use crate::views::View;
use crate::views::set::{Counted, Elements};

pub struct Intersection<S> {
    pub x: S,
    pub y: S,
    pub z: S,
}

impl<S: Counted> Intersection<S> {
    /// `|z| + |x \ y| = |x|`, the same for `y`, and `|x| + |y| - |z| = |x ∪ y|`.
    #[inline(always)]
    fn parts(&self) -> ([Balance<'_, S, 2>; 2], Balance<'_, S, 3>) {
        let (x, y, z) = (self.x.known(), self.y.known(), self.z.known());
        let only = |x, y| Balance { sets: [x, y], sizes: [z.size(), -x.size()] };
        let neither = Balance { sets: [!x, !y], sizes: [x.size(), y.size(), -z.size()] };
        ([only(x, !y), only(y, !x)], neither)
    }
}

impl<S: Counted> Propagator for Intersection<S> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for set in [&self.x, &self.y, &self.z] {
            set.subscribe(Event::Bounds, Notice::Wake, subscriber);
            set.size().subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (x, y, z) = (self.x.known(), self.y.known(), self.z.known());
        for x in [x, y] {
            x.include(store, z, |v| [z.has(v)])?;
            (!z).include(store, !x, |v| [!x.has(v)])?;
        }
        z.include(store, x.and(y), |v| [x.has(v), y.has(v)])?;
        for (x, y) in [(x, y), (y, x)] {
            (!x).include(store, y.and(!z), |v| [y.has(v), !z.has(v)])?;
        }
        if x.possible().and(y.possible()).without(z).is_empty(store) {
            return Ok(Status::Subsumed);
        }
        let ([only_x, only_y], neither) = self.parts();
        let has_narrowed = only_x.enforce(store, Rule(0))?
            | only_y.enforce(store, Rule(1))?
            | neither.enforce(store, Rule(2))?;
        Ok(if has_narrowed { Status::Active } else { Status::Fixpoint })
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        let (only, neither) = self.parts();
        only.iter().for_each(|only| only.linearize(inequalities, domains));
        neither.linearize(inequalities, domains);
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let (only, neither) = self.parts();
        match only.get(usize::from(tag.rule.0)) {
            Some(only) => only.explain(tag, needed, why),
            None => neither.explain(tag, needed, why),
        }
    }
}
