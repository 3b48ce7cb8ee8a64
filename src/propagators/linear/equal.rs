//! `control → x = y`. It is domain consistent while the control is true and the domains are small.
//! An open control becomes false when the bounds are apart, or one side's value is not the other's.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Lit, Notice, Propagator, Rule,
    State, Status, Store, Subscriber, Tag,
};
use crate::propagators::Inequalities;
use crate::propagators::SMALL_DOMAIN;
use crate::ranges::{Cache, Ranges, difference};
use crate::views::{IntView, Minus, View};

/// The side took the other's minimum.
const MIN: Rule = Rule(0);
/// The side took the other's maximum.
const MAX: Rule = Rule(1);

pub struct Equal<V> {
    control: Lit,
    sides: [V; 2],
    surplus: Cache,
}

impl<V: IntView> Equal<V> {
    pub fn new(control: Lit, sides: [V; 2]) -> Self {
        Self { control, sides, surplus: Cache::default() }
    }

    /// Under a control, holes are copied again on each branch, and each costs a literal.
    fn most_values(&self) -> u64 {
        if self.control == Lit::TRUE { SMALL_DOMAIN } else { 128 }
    }

    /// One side, then the other.
    fn oriented(&self, side: usize) -> (V, V) {
        (self.sides[side], self.sides[1 - side])
    }

    fn equate<L: Learning>(&mut self, store: &mut Store<L>, side: usize) -> Result<(), Conflict> {
        let (control, (x, y)) = (self.control.into(), self.oriented(side));
        x.set_min(store, y.min(store), MIN.at(side))?;
        x.set_max(store, y.max(store), MAX.at(side))?;
        let size = y.size(store);
        let has_holes = size <= y.max(store).abs_diff(y.min(store));
        if has_holes && size.max(x.size(store)) <= self.most_values() {
            self.surplus.fill(difference(x.ranges(store), y.ranges(store)));
            for value in self.surplus.ranges().values() {
                x.remove(store, value, || [control, !y.equal_to(value)])?;
            }
        }
        Ok(())
    }

    /// Two atoms that keep the sides apart.
    fn separation(&self, state: &impl State, side: usize) -> Option<[Atom; 2]> {
        let (x, y) = self.oriented(side);
        if let Some(value) = x.fixed(state).filter(|&value| !y.contains(state, value)) {
            return Some([x.equal_to(value), !y.equal_to(value)]);
        }
        let min = x.min(state);
        (min > y.max(state)).then(|| [x.at_least(min), y.at_most(min - 1)])
    }
}

impl<V: IntView> Propagator for Equal<V> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        subscriber.guarded(self.control, |subscriber| {
            for side in self.sides {
                side.subscribe(Event::Domain, Notice::Wake, subscriber);
            }
        });
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        if store.is_false(self.control) {
            return Ok(Status::Subsumed);
        }
        if store.is_true(self.control) {
            self.equate(store, 0)?;
            self.equate(store, 1)?;
        } else if let Some(atoms) = self.separation(store, 0).or_else(|| self.separation(store, 1))
        {
            store.enforce(!self.control, || atoms)?;
            return Ok(Status::Subsumed);
        }
        let [x, y] = self.sides.map(|side| side.fixed(store));
        Ok(if x.is_some() && x == y { Status::Subsumed } else { Status::Active })
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let (x, y) = self.oriented(tag.index());
        why.push(self.control);
        why.push(match tag.rule {
            MIN => y.at_least(x.min_needed(needed)),
            _ => y.at_most(x.max_needed(needed)),
        });
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        if domains.is_true(self.control) {
            for (x, y) in [self.oriented(0), self.oriented(1)] {
                inequalities.add(
                    [self.control.into()],
                    [x.summand(domains), Minus(y).summand(domains)],
                    0.into(),
                );
            }
        }
    }
}
