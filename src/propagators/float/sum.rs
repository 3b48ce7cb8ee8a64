//! `control → Σ terms ≤ bound`, or `<`, over the reals, on bounds.
//!
//! Scale views give the coefficients and `≥`.

use crate::engine::{
    Atom, Conflict, Cost, Event, Learning, Lit, Propagator, State, Status, Store, StoredReason,
    Subscriber,
};
use crate::views::float::{Ends, FloatView, IntervalOps, at_most, is_open, narrowings, sum_up};

pub struct FloatSum<V> {
    pub control: Lit,
    pub terms: Box<[V]>,
    pub bound: f64,
    pub ends: Ends,
}

impl<V: FloatView> FloatSum<V> {
    /// Propagates an inequality that holds only because the `conditions` do.
    pub fn filter<L: Learning>(
        &self,
        store: &mut Store<L>,
        conditions: &[Atom],
    ) -> Result<Status, Conflict> {
        if store.is_false(self.control) || self.bound == f64::INFINITY {
            return Ok(Status::Subsumed);
        }
        // The slack is rounded up, and leaves out the terms that have no minimum.
        let (mut slack, mut bottomless, mut widest) = (self.bound, 0, 0.0_f64);
        for term in &self.terms {
            let (min, max) = IntervalOps::bounds(term.bounds(store));
            widest = widest.max(max - min);
            match min {
                f64::NEG_INFINITY => bottomless += 1,
                min => slack = sum_up(slack, -min),
            }
        }
        let minima = |store: &mut Store<L>, control: Lit| -> StoredReason {
            store.share(|why| {
                let past = why.past;
                why.extend(self.terms.iter().map(|term| term.grounds(&past)[0]));
                why.extend(conditions.iter().copied().chain([control.into()]));
            })
        };
        let is_strict = || {
            self.ends == Ends::Open
                || self.terms.iter().any(|term| is_open(term.grounds(store)[0], store))
        };
        if bottomless == 0 && (slack < 0.0 || (slack == 0.0 && is_strict())) {
            let reason = minima(store, Lit::TRUE);
            store.enforce(!self.control, reason)?;
            return Ok(Status::Subsumed);
        }
        if !store.is_true(self.control) || bottomless > 1 || widest < slack {
            return Ok(Status::Fixpoint);
        }
        let mut shared = None;
        for &term in &self.terms {
            let max = match IntervalOps::bounds(term.bounds(store)) {
                (f64::NEG_INFINITY, _) => slack,
                (min, max) if bottomless == 0 && min < max && max - min >= slack => {
                    sum_up(slack, min)
                }
                _ => continue,
            };
            for atom in
                narrowings(term.within(at_most(max), self.ends), store).into_iter().flatten()
            {
                let reason = *shared.get_or_insert_with(|| minima(store, self.control));
                store.enforce(atom, reason)?;
            }
        }
        Ok(Status::Fixpoint)
    }
}

impl<V: FloatView> Propagator for FloatSum<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        self.terms.iter().for_each(|term| term.subscribe(Event::Min, subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.filter(store, &[])
    }
}
