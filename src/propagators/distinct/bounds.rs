//! `all_different`, bounds(Z), by Hall intervals (Puget, 1998; López-Ortiz et al., 2003).
//!
//! In order of their maxima, the views take the first free value from their minimum on. When a
//! maximum is taken, the run of taken values that ends there is a Hall interval, and later views
//! must start beyond it. Which values end up taken does not depend on that order, so they are
//! listed beforehand and get a bit each, however wide the domains are. The sweep raises minima;
//! minus views make it lower maxima.

use crate::engine::{
    Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::ranges::Range;
use crate::views::{IntView, Minus};

/// A view's bounds at the start of a run.
#[derive(Clone, Copy)]
struct Interval {
    bounds: Range,
    view: usize,
}

impl Interval {
    fn mirrored(&self) -> Self {
        Self { bounds: self.bounds.negated(), view: self.view }
    }
}

/// No bound may lie within the number of views of the limit.
pub struct DistinctBounds<V> {
    views: Box<[V]>,
    by_min: Box<[Interval]>,
    by_max: Box<[Interval]>,
    sweep: Sweep,
}

impl<V> DistinctBounds<V> {
    pub fn new(views: Box<[V]>) -> Self {
        let count = views.len();
        let by_min: Box<[_]> =
            (0..count).map(|view| Interval { bounds: Range::single(0), view }).collect();
        let sweep = Sweep {
            values: vec![0; 2 * count + 1].into(),
            first_slot: vec![0; count].into(),
            taken: Bits::new(2 * count + 1),
            in_hall: Bits::new(2 * count + 1),
        };
        Self { views, by_max: by_min.clone(), by_min, sweep }
    }
}

impl<V: IntView> Propagator for DistinctBounds<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in &self.views {
            view.subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { views, by_min, by_max, sweep } = self;
        for interval in by_min.iter_mut().chain(by_max.iter_mut()) {
            let view = views[interval.view];
            interval.bounds = Range::new(view.min(store), view.max(store));
        }
        resort(by_min, |interval| interval.bounds.min);
        resort(by_max, |interval| interval.bounds.max);
        let (by_min, by_max) = (by_min.iter(), by_max.iter());
        let forward = sweep.raise_minima(
            store,
            |view| views[view],
            by_min.clone().copied(),
            by_max.clone().copied(),
        )?;
        let (by_min, by_max) =
            (by_max.rev().map(Interval::mirrored), by_min.rev().map(Interval::mirrored));
        let backward = sweep.raise_minima(store, |view| Minus(views[view]), by_min, by_max)?;
        Ok(if forward == backward { forward } else { Status::Active })
    }
}

/// A slot stands for a value that will be taken, or for the value after a run of those.
struct Sweep {
    values: Box<[i64]>,
    /// For each view, the slot of its minimum.
    first_slot: Box<[usize]>,
    taken: Bits,
    in_hall: Bits,
}

impl Sweep {
    #[inline]
    fn raise_minima<L: Learning, V: IntView>(
        &mut self,
        store: &mut Store<L>,
        view_of: impl Fn(usize) -> V,
        by_min: impl DoubleEndedIterator<Item = Interval> + Clone,
        by_max: impl Iterator<Item = Interval>,
    ) -> Result<Status, Conflict> {
        self.list_slots(by_min.clone());
        let mut status = Status::Fixpoint;
        for Interval { bounds, view: index } in by_max {
            let (view, first) = (view_of(index), self.first_slot[index]);
            let slot = self.taken.first_clear_from(first);
            let min = if self.values[slot] > bounds.max {
                bounds.max + 1
            } else {
                self.values[self.in_hall.first_clear_from(first)]
            };
            if min > bounds.min {
                let others = by_min.clone().rev().filter(|other| other.view != index);
                let reason = store.share(|why| {
                    let start = explain_hall_interval(
                        why,
                        &view_of,
                        others,
                        Range::new(bounds.min, min - 1),
                    );
                    why.push(view.at_least(start));
                });
                view.set_min(store, min, reason)?;
                if view.min(store) != min {
                    status = Status::Active;
                }
            }
            self.taken.set(slot..slot + 1);
            let end = self.taken.first_clear_from(slot);
            if self.values[end - 1] == bounds.max {
                self.in_hall.set(self.taken.start_of_run(slot)..end);
            }
        }
        Ok(status)
    }

    #[inline]
    fn list_slots(&mut self, by_min: impl Iterator<Item = Interval>) {
        let (mut slot, mut next) = (0, i64::MIN);
        for Interval { bounds, view } in by_min {
            self.values[slot] = next;
            slot += usize::from(bounds.min > next);
            next = next.max(bounds.min);
            self.values[slot] = next;
            self.first_slot[view] = slot - (next - bounds.min) as usize;
            (slot, next) = (slot + 1, next + 1);
        }
        self.values[slot] = next;
        self.taken.clear();
        self.in_hall.clear();
    }
}

/// Explains the shortest Hall interval that covers `covered` and ends with it, and returns its
/// start. `intervals` come in descending order of their minima.
fn explain_hall_interval<V: IntView>(
    why: &mut Explanation,
    view_of: impl Fn(usize) -> V,
    intervals: impl Iterator<Item = Interval> + Clone,
    covered: Range,
) -> i64 {
    let inside = intervals.filter(|interval| interval.bounds.max <= covered.max);
    let mut hulls =
        inside.clone().map(|interval| Range::new(interval.bounds.min, covered.max)).zip(1..);
    let hall = hulls.find(|&(hull, count)| hull.min <= covered.min && count >= hull.size());
    debug_assert!(hall.is_some(), "no Hall interval covers {covered:?}");
    let (hull, count) = hall.unwrap_or((covered, 0));
    for member in inside.take(count as usize).map(|interval| view_of(interval.view)) {
        why.extend([member.at_least(hull.min), member.at_most(hull.max)]);
    }
    hull.min
}

/// Sorts intervals that were in order before some bounds moved.
#[inline]
fn resort(intervals: &mut [Interval], key: impl Fn(&Interval) -> i64) {
    if intervals.len() > 128 {
        return intervals.sort_unstable_by_key(key);
    }
    for from in 1..intervals.len() {
        let (moved, mut to) = (intervals[from], from);
        while to > 0 && key(&intervals[to - 1]) > key(&moved) {
            intervals[to] = intervals[to - 1];
            to -= 1;
        }
        intervals[to] = moved;
    }
}

/// A set of slots. The first and the last slot are never in it, which ends every scan.
struct Bits(Box<[u64]>);

impl Bits {
    fn new(slots: usize) -> Self {
        Self(vec![0; slots / 64 + 1].into())
    }

    #[inline]
    fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    fn set(&mut self, slots: std::ops::Range<usize>) {
        let mut mask = u64::MAX << (slots.start % 64);
        for word in &mut self.0[slots.start / 64..slots.end / 64] {
            *word |= std::mem::replace(&mut mask, u64::MAX);
        }
        self.0[slots.end / 64] |= mask & !(u64::MAX << (slots.end % 64));
    }

    #[inline]
    fn first_clear_from(&self, slot: usize) -> usize {
        let mut index = slot / 64;
        let mut clear = !self.0[index] & (u64::MAX << (slot % 64));
        while clear == 0 {
            index += 1;
            clear = !self.0[index];
        }
        index * 64 + clear.trailing_zeros() as usize
    }

    /// The first slot of the run of set ones that holds `slot`.
    #[inline]
    fn start_of_run(&self, slot: usize) -> usize {
        let mut index = slot / 64;
        let mut clear = !self.0[index] & !(u64::MAX << (slot % 64));
        while clear == 0 {
            index -= 1;
            clear = !self.0[index];
        }
        index * 64 + clear.ilog2() as usize + 1
    }
}
