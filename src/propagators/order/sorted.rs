//! The `k`-th smallest of `items` is at most `ranks[k]`, for each `k`, on bounds.
//!
//! Together with its image under minus views, with the ranks reversed, this is `sort`.

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::views::IntView;

/// There are as many ranks as items.
pub struct SortedAtMost<V> {
    /// Each item with its minimum at the start of the run, sorted by that minimum.
    items: Box<[(i64, V)]>,
    ranks: Box<[V]>,
}

impl<V: IntView> SortedAtMost<V> {
    pub fn new(items: &[V], ranks: Box<[V]>) -> Self {
        Self { items: items.iter().map(|&item| (0, item)).collect(), ranks }
    }
}

impl<V: IntView> Propagator for SortedAtMost<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (&(_, item), rank) in self.items.iter().zip(&self.ranks) {
            item.subscribe(Event::Min, Notice::Wake, subscriber);
            rank.subscribe(Event::Max, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.items.iter_mut().for_each(|(min, item)| *min = item.min(store));
        self.items.sort_unstable_by_key(|&(min, _)| min);
        let items = &self.items;
        let at_least =
            |first: usize, bound| items[first..].iter().map(move |(_, item)| item.at_least(bound));
        // A rank is tight if all later items exceed its maximum, so that no other item may. This is
        // the least maximum among the tight ranks so far, with the place of its rank.
        let mut tightest: Option<(i64, usize)> = None;
        for (place, (&(min, item), rank)) in items.iter().zip(&self.ranks).enumerate().rev() {
            rank.set_min(store, min, || at_least(place, min))?;
            let max = rank.max(store);
            if items.get(place + 1).is_none_or(|&(next, _)| next > max) {
                tightest = tightest.filter(|&(ceiling, _)| ceiling < max).or(Some((max, place)));
            }
            if let Some((ceiling, last)) = tightest {
                let reason =
                    || at_least(last + 1, ceiling + 1).chain([self.ranks[last].at_most(ceiling)]);
                item.set_max(store, ceiling, reason)?;
            }
        }
        Ok(Status::Active)
    }
}
