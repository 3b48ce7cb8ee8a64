//! `left ≤ right` in lexicographic order, or `<`, domain consistent (Frisch et al., 2002).
//!
//! At the first place where the two can differ, left is at most right, and less if the rest cannot
//! be in order.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, LIMIT, Learning, Notice, Propagator, Rule,
    State, Status, Store, Subscriber, Tag, Trailed,
};
use crate::propagators::Inequalities;
use crate::views::{IntView, Minus, View};

const LEFT_MAX: Rule = Rule(0);
const RIGHT_MIN: Rule = Rule(1);
/// The order is strict, and nowhere can left be less.
const TIE: Rule = Rule(2);

pub struct Lex<V> {
    /// Left and right, place by place.
    pairs: Box<[[V; 2]]>,
    is_strict: bool,
    /// How many places, from the first on, are known to be equal.
    equal: Trailed,
}

impl<V: IntView> Lex<V> {
    pub fn new<L: Learning>(pairs: Box<[[V; 2]]>, is_strict: bool, store: &mut Store<L>) -> Self {
        Self { pairs, is_strict, equal: store.new_counter(0) }
    }

    /// If the suffixes from `start` on cannot be in order, the exclusive end of the places that
    /// prove it.
    fn disorder(&self, start: usize, state: &impl State) -> Option<usize> {
        let gap =
            |place: usize| self.pairs[place][0].min(state).cmp(&self.pairs[place][1].max(state));
        match (start..self.pairs.len()).find(|&place| gap(place).is_ne()) {
            Some(place) => gap(place).is_gt().then_some(place + 1),
            None => self.is_strict.then_some(self.pairs.len()),
        }
    }

    /// The bounds by which left is at least right at these places, and greater wherever its minimum
    /// exceeds the maximum of right.
    fn not_less(
        &self,
        places: std::ops::Range<usize>,
        state: &impl State,
    ) -> impl Iterator<Item = Atom> {
        self.pairs[places].iter().flat_map(|[left, right]| {
            let max = right.max(state);
            [left.at_least(left.min(state).min(max + 1)), right.at_most(max)]
        })
    }
}

impl<V: IntView> Propagator for Lex<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for [left, right] in &self.pairs {
            left.subscribe(Event::Min, Notice::Wake, subscriber);
            right.subscribe(Event::Max, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        for place in store.counter(self.equal)..self.pairs.len() {
            let [left, right] = self.pairs[place];
            let is_open = left.min(store) < right.max(store);
            let margin = i64::from(is_open && self.disorder(place + 1, store).is_some());
            let below = |max: i64| if max == LIMIT { max } else { max - margin };
            left.set_max(store, below(right.max(store)), LEFT_MAX.at(place))?;
            right.set_min(store, -below(-left.min(store)), RIGHT_MIN.at(place))?;
            if left.max(store) < right.min(store) {
                return Ok(Status::Subsumed);
            } else if is_open {
                store.set_counter(self.equal, place);
                return Ok(Status::Active);
            }
        }
        if self.is_strict {
            Err(store.fail(TIE.at(self.pairs.len())))
        } else {
            Ok(Status::Subsumed)
        }
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let (place, past) = (tag.index(), why.past);
        why.extend(self.not_less(0..place, &past));
        let Some(&[left, right]) = self.pairs.get(place) else { return };
        let premise = |margin: i64| match tag.rule {
            LEFT_MAX => right.at_most(left.max_needed(needed) + margin),
            _ => left.at_least(right.min_needed(needed) - margin),
        };
        if why.past.holds(premise(0)) {
            return why.push(premise(0));
        }
        why.push(premise(1));
        let end = self.disorder(place + 1, &why.past).unwrap_or(place + 1);
        why.extend(self.not_less(place + 1..end, &past));
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        let can_differ = |[left, right]: &[V; 2]| left.min(domains) < right.max(domains);
        let Some(place) = self.pairs.iter().position(can_differ) else { return };
        let ([left, right], disorder) = (self.pairs[place], self.disorder(place + 1, domains));
        let rest = self.not_less(place + 1..disorder.unwrap_or(place + 1), domains);
        inequalities.add(
            self.not_less(0..place, domains).chain(rest),
            [left.summand(domains), Minus(right).summand(domains)],
            (-i64::from(disorder.is_some())).into(),
        );
    }
}
