//! No two boxes overlap. For each pair, one must end before the other starts on one of the axes;
//! when only one of those four ways is left, it is enforced on bounds.

use crate::engine::{
    Atom, Conflict, Cost, Event, Learning, Notice, Propagator, State, Status, Store, Subscriber,
    Why,
};
use crate::views::IntView;

/// A box along one axis. Sums of origins and sizes must fit 64 bits.
#[derive(Clone, Copy)]
pub struct Extent<V> {
    pub origin: V,
    pub size: V,
}

impl<V: IntView> Extent<V> {
    #[inline]
    fn earliest_end(self, state: &impl State) -> i64 {
        self.origin.min(state) + self.size.min(state)
    }

    #[inline]
    fn can_precede(self, other: Self, state: &impl State) -> bool {
        self.earliest_end(state) <= other.origin.max(state)
    }

    fn explain_cannot_precede(self, other: Self, why: &mut Why) {
        let (size, latest) = (self.size.min(&why.past), other.origin.max(&why.past));
        why.extend([
            self.size.at_least(size),
            self.origin.at_least(latest + 1 - size),
            other.origin.at_most(latest),
        ]);
    }
}

pub struct NoOverlap<V> {
    boxes: Box<[[Extent<V>; 2]]>,
    /// Whether a box with a size of 0 counts too.
    is_strict: bool,
    changed: Vec<usize>,
}

impl<V: IntView> NoOverlap<V> {
    pub fn new(boxes: Box<[[Extent<V>; 2]]>, is_strict: bool) -> Self {
        Self { boxes, is_strict, changed: Vec::new() }
    }

    /// The atoms by which a box counts.
    fn solidity(&self, index: usize) -> [Atom; 2] {
        self.boxes[index]
            .map(|extent| if self.is_strict { Atom::TRUE } else { !extent.size.equal_to(0) })
    }

    fn is_solid(&self, index: usize, state: &impl State) -> bool {
        self.is_strict || self.solidity(index).iter().all(|&atom| state.holds(atom))
    }

    #[inline]
    fn separate<L: Learning>(
        &self,
        store: &mut Store<L>,
        first: usize,
        second: usize,
    ) -> Result<(), Conflict> {
        let (a, b) = (&self.boxes[first], &self.boxes[second]);
        let way = |index: usize| {
            if index < 2 { (a[index], b[index]) } else { (b[index - 2], a[index - 2]) }
        };
        let mut open = (0..4).filter(|&index| way(index).0.can_precede(way(index).1, store));
        let (chosen, None) = (open.next().unwrap_or(0), open.next()) else { return Ok(()) };
        let (before, after) = way(chosen);
        let (origin, size, latest) =
            (before.origin.min(store), before.size.min(store), after.origin.max(store));
        let (has_origin, has_size, is_due) = (
            before.origin.at_least(origin),
            before.size.at_least(size),
            after.origin.at_most(latest),
        );
        for (conclusion, premises) in [
            (after.origin.at_least(origin + size), [has_origin, has_size]),
            (before.origin.at_most(latest - size), [is_due, has_size]),
            (before.size.at_most(latest - origin), [is_due, has_origin]),
        ] {
            if !store.holds(conclusion) {
                let reason = store.share(|why| {
                    (0..4)
                        .filter(|&index| index != chosen)
                        .map(way)
                        .for_each(|(a, b)| a.explain_cannot_precede(b, why));
                    why.extend(
                        [premises, self.solidity(first), self.solidity(second)]
                            .into_iter()
                            .flatten(),
                    );
                });
                store.enforce(conclusion, reason)?;
            }
        }
        Ok(())
    }
}

impl<V: IntView> Propagator for NoOverlap<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        let resized = if self.is_strict { Event::Min } else { Event::Domain };
        for (index, extents) in (0..).zip(&self.boxes) {
            for extent in extents {
                extent.origin.subscribe(Event::Bounds, Notice::Report(index), subscriber);
                extent.size.subscribe(resized, Notice::Report(index), subscriber);
            }
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.changed.clear();
        self.changed.extend(std::iter::from_fn(|| store.next_report()));
        self.changed.sort_unstable();
        self.changed.dedup();
        for &changed in &self.changed {
            for other in (0..self.boxes.len()).filter(|&other| other != changed) {
                if self.is_solid(changed, store) && self.is_solid(other, store) {
                    self.separate(store, changed, other)?;
                }
            }
        }
        Ok(Status::Active)
    }
}
