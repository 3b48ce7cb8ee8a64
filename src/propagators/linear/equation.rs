//! `Σ terms = value` for a few terms, bounds(R).
//!
//! Minus views give the second half. As two propagators the halves would wake each other after each
//! inference, but one pass of each is a fixpoint unless a bound lands beyond where it was sent.

use super::excess::explain_sum;
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Notice, Propagator, Rule, Status,
    Store, Subscriber, Tag,
};
use crate::propagators::Inequalities;
use crate::views::{IntView, Minus, View, Views};

/// The term's maximum was lowered.
const MAX: Rule = Rule(0);
/// The term's minimum was raised.
const MIN: Rule = Rule(1);

/// There is at least one term. Every sum of their bounds and `value`, and twice that, must fit `i64`.
pub struct SumEqual<T> {
    pub terms: T,
    pub value: i64,
}

impl<T: Views<View: IntView>> SumEqual<T> {
    fn terms(&self) -> impl Iterator<Item = T::View> + Clone {
        self.terms.views().iter().copied()
    }
}

/// Keeps the sum within `bound`, and tells whether each new maximum is just the one that was asked for.
#[inline(always)]
fn lower_maxima<L: Learning>(
    store: &mut Store<L>,
    terms: impl Iterator<Item: IntView> + Clone,
    bound: i64,
    rule: Rule,
) -> Result<bool, Conflict> {
    let slack = bound - terms.clone().map(|term| term.min(store)).sum::<i64>();
    let mut is_exact = true;
    for (index, term) in terms.enumerate() {
        let max = term.min(store) + slack;
        if max < term.max(store) {
            term.set_max(store, max, rule.at(index))?;
            is_exact &= term.max(store) == max;
        }
    }
    Ok(is_exact)
}

impl<T: Views<View: IntView>> Propagator for SumEqual<T> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.terms.views().len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.terms().for_each(|term| term.subscribe(Event::Bounds, Notice::Wake, subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let is_exact = lower_maxima(store, self.terms(), self.value, MAX)?
            & lower_maxima(store, self.terms().map(Minus), -self.value, MIN)?;
        Ok(if is_exact { Status::Fixpoint } else { Status::Active })
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let pruned = Some((tag.index(), needed));
        match tag.rule {
            MAX => explain_sum(self.terms(), self.value, pruned, why),
            _ => explain_sum(self.terms().map(Minus), -self.value, pruned, why),
        }
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        inequalities.add([], self.terms().map(|term| term.summand(domains)), self.value.into());
        let mirrored = self.terms().map(|term| Minus(term).summand(domains));
        inequalities.add([], mirrored, (-self.value).into());
    }
}
