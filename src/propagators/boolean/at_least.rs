//! At least `count` literals are true, domain consistent, by `count + 1` watches (Gent, Jefferson
//! and Miguel, 2006). Negated literals give at-most.

use crate::engine::{
    Conflict, Cost, Event, Learning, Lit, Notice, Propagator, State, Status, Store, Subscriber,
};

/// There are more than `count` literals. The first `count + 1` are watched.
pub struct AtLeast {
    pub lits: Box<[Lit]>,
    pub count: usize,
}

impl Propagator for AtLeast {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        let (watched, spare) = self.lits.split_at(self.count + 1);
        for (index, &lit) in (0..).zip(watched) {
            subscriber.on_lit(lit, Event::Max, Notice::Report(index));
        }
        spare.iter().for_each(|&lit| subscriber.mention(lit));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (watched, spare) = self.lits.split_at_mut(self.count + 1);
        while let Some(index) = store.next_report() {
            let lost = watched[index];
            if !store.is_false(lost) {
                continue;
            }
            if let Some(substitute) = spare.iter_mut().find(|lit| !store.is_false(**lit)) {
                store.move_watch(index, !lost, !*substitute);
                std::mem::swap(&mut watched[index], substitute);
                continue;
            }
            let reason =
                store.share(|why| spare.iter().chain([&lost]).for_each(|&lit| why.push(!lit)));
            for &lit in watched[..index].iter().chain(&watched[index + 1..]) {
                store.enforce(lit, reason)?;
            }
            return Ok(Status::Subsumed);
        }
        Ok(Status::Active)
    }
}
