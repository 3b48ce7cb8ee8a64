//! `control → x ≤ y`, or `x < y`, for finite sets in the lexicographic order of their ascending
//! lists of members.
//!
//! Let the two agree below `v`, on `k` members. If only `x` has `v`, then `y` must have a later
//! member, that is, more than `k`. If only `y` has `v`, then `x` must end with those `k`.

use crate::engine::{
    Atom, Conflict, Cost, Domains, Event, Explanation, Learning, Lit, Notice, Propagator, Rule,
    State, Status, Store, Subscriber, Tag,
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

/// The sets agree on every value.
const TIE: Rule = Rule(3);

impl<S: Counted> SetOrder<S> {
    /// The least value on which the sets are not known to agree.
    #[inline]
    fn first_open(&self, domains: &Domains) -> Option<i64> {
        let (x, y) = (self.x.known(), self.y.known());
        x.and(y).or((!x).and(!y)).others().first(domains)
    }

    /// The clauses that hold while the sets agree below `v`, by the numbers of their rules.
    #[inline]
    fn clauses(&self, v: i64, domains: &Domains) -> [[Atom; 4]; 3] {
        let (x, y, off) = (self.x.known(), self.y.known(), (!self.control).into());
        let shared = x.rank(v, domains);
        let (x_ends, y_goes_on) = (x.size().at_most(shared), y.size().at_least(shared + 1));
        [
            [x_ends, y_goes_on, Atom::FALSE, off],
            [!x.has(v), y.has(v), y_goes_on, off],
            [x.has(v), !y.has(v), x_ends, off],
        ]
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
        let Some(v) = self.first_open(store) else {
            if self.is_strict {
                store.enforce(!self.control, TIE.at(0))?;
            }
            return Ok(Status::Subsumed);
        };
        let mut are_met = true;
        for (rule, clause) in (0..).zip(self.clauses(v, store)) {
            let mut open = clause.into_iter().filter(|&atom| !store.holds(!atom));
            if let (unit, None) = (open.next(), open.next()) {
                store.enforce(unit.unwrap_or(Atom::FALSE), Rule(rule).at(0))?;
            }
            are_met &= clause.iter().any(|&atom| store.holds(atom));
        }
        let differ = [false, true].into_iter().any(|is_out| {
            store.holds(self.x.has(v).negated_if(is_out))
                && store.holds(self.y.has(v).negated_if(!is_out))
        });
        Ok(if (are_met && differ) || store.is_false(self.control) {
            Status::Subsumed
        } else {
            Status::Active
        })
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Explanation) {
        let (x, y, past, now) = (self.x.known(), self.y.known(), why.past, why.past.now());
        let mut end = self.first_open(now).unwrap_or(i64::MAX);
        for v in union(x.universe(now), y.universe(now)).values() {
            let agreement = [x, y].map(|set| set.has(v).negated_if(!now.holds(x.has(v))));
            if v >= end || !agreement.iter().all(|&atom| past.holds(atom)) {
                end = end.min(v);
                break;
            }
            why.extend(agreement);
        }
        if tag.rule != TIE {
            let clause = self.clauses(end, now)[usize::from(tag.rule.0)];
            why.extend(clause.map(|atom| !atom).into_iter().filter(|&atom| past.holds(atom)));
        }
    }
}
