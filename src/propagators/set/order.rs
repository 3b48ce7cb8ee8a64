//! `control → x ≤ y`, or `x < y`, for finite sets in the lexicographic order of their ascending
//! lists of members.
//!
//! Let the two agree below `v`, on `k` members. If only `x` has `v`, then `y` must have a later
//! member, that is, more than `k`. If only `y` has `v`, then `x` must end with those `k`.

use crate::engine::{
    Atom, Conflict, Cost, Event, Learning, Lit, Notice, Propagator, State, Status, Store,
    Subscriber, Why,
};
use crate::ranges::{Ranges, union};
use crate::views::View;
use crate::views::set::{Counted, Elements};

pub struct SetOrder<S> {
    pub control: Lit,
    pub x: S,
    pub y: S,
    pub is_strict: bool,
}

impl<S: Counted> SetOrder<S> {
    /// Unit propagation on a clause that holds under the control, while the sets agree below `end`.
    fn enforce_clause<L: Learning>(
        &self,
        store: &mut Store<L>,
        end: i64,
        clause: &[Atom],
    ) -> Result<(), Conflict> {
        let atoms = || clause.iter().copied().chain([(!self.control).into()]);
        let mut open = atoms().filter(|&atom| !store.holds(!atom));
        let unit = match (open.next(), open.next()) {
            (None, _) => Atom::FALSE,
            (Some(unit), None) if !store.holds(unit) => unit,
            _ => return Ok(()),
        };
        let reason = store.share(|why| {
            why.extend(atoms().filter(|&atom| atom != unit).map(|atom| !atom));
            self.explain_agreement(end, why);
        });
        store.enforce(unit, reason)
    }

    fn explain_agreement(&self, end: i64, why: &mut Why) {
        let (x, y, now) = (self.x.known(), self.y.known(), why.past.now());
        for v in union(x.universe(now), y.universe(now)).values().take_while(|&v| v < end) {
            let is_out = !now.holds(x.has(v));
            why.extend([x, y].map(|set| set.has(v).negated_if(is_out)));
        }
    }
}

impl<S: Counted> Propagator for SetOrder<S> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        for (set, size_event) in [(&self.x, Event::Min), (&self.y, Event::Max)] {
            set.subscribe(Event::Bounds, Notice::Wake, subscriber);
            set.size().subscribe(size_event, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (x, y) = (self.x.known(), self.y.known());
        let Some(v) = x.and(y).or((!x).and(!y)).others().first(store) else {
            self.enforce_clause(store, i64::MAX, &[(!self.is_strict).into()])?;
            return Ok(Status::Subsumed);
        };
        let shared = x.rank(v, store);
        let (x_ends, y_goes_on) = (x.size().at_most(shared), y.size().at_least(shared + 1));
        self.enforce_clause(store, v, &[x_ends, y_goes_on])?;
        self.enforce_clause(store, v, &[!x.has(v), y.has(v), y_goes_on])?;
        self.enforce_clause(store, v, &[x.has(v), !y.has(v), x_ends])?;
        let all_hold = |atoms: [Atom; 3]| atoms.iter().all(|&atom| store.holds(atom));
        let is_less =
            all_hold([x.has(v), !y.has(v), y_goes_on]) || all_hold([!x.has(v), y.has(v), x_ends]);
        Ok(if is_less || store.is_false(self.control) { Status::Subsumed } else { Status::Active })
    }
}
