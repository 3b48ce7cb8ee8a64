//! No two present boxes of different objects overlap, in any number of dimensions. For each pair,
//! one must end before the other starts on one of the axes. When only one of those ways is left, it
//! is enforced on bounds, and when none is, one of the two is absent.

use crate::engine::{
    Atom, Conflict, Cost, Event, Inquiry, Learning, Lit, Notice, Propagator, State, Status, Store,
    Subscriber,
};
use crate::propagators::Inequalities;
use crate::views::{IntView, Minus, View};

/// If more boxes than this have changed, [`NoOverlap::drop_loose`] filters them before each is
/// compared with all others.
const FEW_CHANGES: usize = 2;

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

#[derive(Clone)]
pub struct Cuboid<V> {
    pub is_present: Lit,
    /// The boxes of one object may overlap.
    pub object: i64,
    /// All boxes have equally many, and at least one.
    pub extents: Vec<Extent<V>>,
}

/// A way to separate two boxes: the first extent ends before the second starts.
type Way<V> = (Extent<V>, Extent<V>);

pub struct NoOverlap<V> {
    boxes: Box<[Cuboid<V>]>,
    /// Whether a box with a size of 0 must be separated from the others too.
    is_strict: bool,
    changed: Vec<usize>,
}

impl<V: IntView> NoOverlap<V> {
    pub fn new(boxes: Box<[Cuboid<V>]>, is_strict: bool) -> Self {
        Self { boxes, is_strict, changed: Vec::new() }
    }

    /// Leaves out the changed boxes that can come before, and after, any box along the first axis.
    fn drop_loose(&mut self, state: &impl State) {
        let extents = || self.boxes.iter().map(|cuboid| cuboid.extents[0]);
        let first_due = extents().map(|extent| extent.origin.max(state)).min();
        let last_end = extents().map(|extent| extent.earliest_end(state)).max();
        self.changed.retain(|&changed| {
            let extent = self.boxes[changed].extents[0];
            Some(extent.earliest_end(state)) > first_due
                || last_end > Some(extent.origin.max(state))
        });
    }

    /// The conditions under which a pair must be separated: both boxes are present and, in the
    /// non-strict form, no size is 0.
    fn solidity(&self, pair: [usize; 2]) -> impl Iterator<Item = Atom> {
        pair.into_iter().map(|index| &self.boxes[index]).flat_map(|cuboid| {
            let extents = if self.is_strict { &[] } else { &cuboid.extents[..] }.iter();
            extents.map(|extent| !extent.size.equal_to(0)).chain([cuboid.is_present.into()])
        })
    }

    #[inline]
    fn ways(&self, [first, second]: [usize; 2]) -> impl Iterator<Item = Way<V>> {
        let axes = self.boxes[first].extents.iter().zip(&self.boxes[second].extents);
        axes.flat_map(|(&a, &b)| [(a, b), (b, a)])
    }

    /// The only way that is left to separate a pair, with its place in [`Self::ways`]. With no way
    /// left it is the first, which fails when enforced. `None` if several are left, or if both boxes
    /// belong to one object.
    #[inline(always)]
    fn last_way(&self, pair: [usize; 2], state: &impl State) -> Option<(usize, Way<V>)> {
        let [first, second] = pair.map(|index| &self.boxes[index]);
        let mut last = None;
        for (axis, (&a, &b)) in first.extents.iter().zip(&second.extents).enumerate() {
            for (place, way) in [(2 * axis, (a, b)), (2 * axis + 1, (b, a))] {
                if way.0.can_precede(way.1, state) && last.replace((place, way)).is_some() {
                    return None;
                }
            }
        }
        let any = (0, (first.extents[0], second.extents[0]));
        (first.object != second.object).then(|| last.unwrap_or(any))
    }

    /// Why the pair has no way but `last`.
    fn exclusions(
        &self,
        pair: [usize; 2],
        last: Option<usize>,
        state: &impl State,
    ) -> impl Iterator<Item = Atom> {
        let others = self.ways(pair).enumerate().filter(move |&(way, _)| Some(way) != last);
        others.flat_map(|(_, (before, after))| before.cannot_precede(after, state))
    }

    /// For a pair that cannot be separated: if all atoms of its [`Self::solidity`] but one hold, makes
    /// that one false.
    fn dissolve<L: Learning>(
        &self,
        store: &mut Store<L>,
        pair: [usize; 2],
    ) -> Result<(), Conflict> {
        let mut open = self.solidity(pair).filter(|&atom| !store.holds(atom));
        let (Some(last), None) = (open.next(), open.next()) else { return Ok(()) };
        drop(open);
        if store.holds(!last) {
            return Ok(());
        }
        let reason = store.share(|why| {
            let (past, others) = (why.past, self.solidity(pair).filter(|&atom| atom != last));
            why.extend(self.exclusions(pair, None, &past).chain(others));
        });
        store.enforce(!last, reason)
    }

    #[inline]
    fn separate<L: Learning>(
        &self,
        store: &mut Store<L>,
        pair: [usize; 2],
    ) -> Result<(), Conflict> {
        let Some((last, (before, after))) = self.last_way(pair, store) else { return Ok(()) };
        if !self.solidity(pair).all(|atom| store.holds(atom)) {
            return if before.can_precede(after, store) {
                Ok(())
            } else {
                self.dissolve(store, pair)
            };
        }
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
                    why.extend(self.exclusions(pair, Some(last), &past));
                    why.extend(self.solidity(pair).chain(premises));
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
        for (index, cuboid) in (0..).zip(&self.boxes) {
            subscriber.on_lit(cuboid.is_present, Event::Min, Notice::Report(index));
            for extent in &cuboid.extents {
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
        if self.changed.len() > FEW_CHANGES {
            self.drop_loose(store);
        }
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
            if let Some((last, (before, after))) = self.last_way(pair, domains)
                && self.solidity(pair).all(|atom| domains.holds(atom))
            {
                let summands = [
                    before.origin.summand(domains),
                    before.size.summand(domains),
                    Minus(after.origin).summand(domains),
                ];
                let conditions = self.exclusions(pair, Some(last), domains);
                inequalities.add(conditions.chain(self.solidity(pair)), summands, 0.into());
            }
        }
    }
}
