//! No two of the sets have a common member, domain consistent on intervals.

use crate::engine::{
    Conflict, Cost, Event, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::views::set::SetView;

pub struct AllDisjoint<S>(pub Box<[S]>);

impl<S: SetView> Propagator for AllDisjoint<S> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (index, set) in (0..).zip(&self.0) {
            set.subscribe(Event::Min, Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        while let Some(index) = store.next_report() {
            let taker = self.0[index].known();
            for other in self.0[..index].iter().chain(&self.0[index + 1..]) {
                (!other.known()).include(store, taker, |v| [taker.has(v)])?;
            }
        }
        Ok(Status::Fixpoint)
    }
}
