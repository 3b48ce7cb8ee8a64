//! No two boxes overlap. For each pair, one must end before the other starts on one of the axes;
//! when only one of those four ways is left, it is enforced on bounds.

use crate::engine::{
    Atom, Conflict, Cost, Event, Inquiry, Learning, Notice, Propagator, State, Status, Store,
    Subscriber,
};
use crate::propagators::Inequalities;
use crate::views::{IntView, Minus, View};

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

    fn cannot_precede(self, other: Self, state: &impl State) -> [Atom; 3] {
        let (size, latest) = (self.size.min(state), other.origin.max(state));
        [
            self.size.at_least(size),
            self.origin.at_least(latest + 1 - size),
            other.origin.at_most(latest),
        ]
    }
}

/// The ways to separate two boxes: in each, one extent ends before the other starts.
type Ways<V> = [(Extent<V>, Extent<V>); 4];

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
    fn ways(&self, [first, second]: [usize; 2]) -> Ways<V> {
        let (a, b) = (self.boxes[first], self.boxes[second]);
        [(a[0], b[0]), (a[1], b[1]), (b[0], a[0]), (b[1], a[1])]
    }

    /// The way that a pair of boxes has to take, if at most one is left.
    #[inline]
    fn last_way(&self, pair: [usize; 2], state: &impl State) -> Option<usize> {
        let ways = self.ways(pair);
        let mut open = (0..4).filter(|&way| ways[way].0.can_precede(ways[way].1, state));
        let (last, another) = (open.next().unwrap_or(0), open.next());
        (another.is_none() && pair.iter().all(|&index| self.is_solid(index, state))).then_some(last)
    }

    /// Why the pair has no way but `last`.
    fn exclusions(
        &self,
        pair: [usize; 2],
        last: usize,
        state: &impl State,
    ) -> impl Iterator<Item = Atom> {
        let others = self.ways(pair).into_iter().enumerate().filter(move |&(way, _)| way != last);
        let closed = others.flat_map(|(_, (before, after))| before.cannot_precede(after, state));
        closed.chain(pair.into_iter().flat_map(|index| self.solidity(index)))
    }

    #[inline]
    fn separate<L: Learning>(
        &self,
        store: &mut Store<L>,
        pair: [usize; 2],
    ) -> Result<(), Conflict> {
        let Some(last) = self.last_way(pair, store) else { return Ok(()) };
        let (before, after) = self.ways(pair)[last];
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
                    let past = why.past;
                    why.extend(self.exclusions(pair, last, &past).chain(premises));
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
                self.separate(store, [changed, other])?;
            }
        }
        Ok(Status::Active)
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        for pair in
            (0..self.boxes.len()).flat_map(|second| (0..second).map(move |first| [first, second]))
        {
            if let Some(last) = self.last_way(pair, domains) {
                let (before, after) = self.ways(pair)[last];
                let summands = [
                    before.origin.summand(domains),
                    before.size.summand(domains),
                    Minus(after.origin).summand(domains),
                ];
                inequalities.add(self.exclusions(pair, last, domains), summands, 0.into());
            }
        }
    }
}
