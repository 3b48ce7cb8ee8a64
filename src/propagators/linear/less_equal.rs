//! `control → Σ terms ≤ bound`, bounds(Z).
//!
//! Scale views give the coefficients, minus views give `≥`, and the two together give equality.
//! Reasons are lifted: what the needed atom leaves of the slack is spent on dropping terms, and
//! the rest on weakening one.

use super::sieve::Sieve;
use crate::engine::{
    Atom, Conflict, Cost, Event, Inequalities, Learning, Lit, Notice, Propagator, Rule, State,
    Status, Store, Subscriber, Tag, Why,
};
use crate::views::{Number, View, Views};

/// The term's maximum was lowered.
const TERM: Rule = Rule(0);
/// The minima exceed the bound, so the control is false.
const EXCESS: Rule = Rule(1);

/// From this many terms on, those that are fixed are set aside.
const LONG: usize = if cfg!(test) { 3 } else { 16 };

/// Every sum of the terms' bounds and `bound`, and twice that, must fit the terms' number type.
pub struct SumAtMost<T: Views> {
    control: Lit,
    terms: T,
    bound: <T::View as View>::Value,
    /// A long sum gets one in its first run.
    sieve: Option<Box<Sieve<T::View>>>,
}

impl<T: Views> SumAtMost<T> {
    pub fn new(control: Lit, terms: T, bound: <T::View as View>::Value) -> Self {
        Self { control, terms, bound, sieve: None }
    }
}

impl<T: Views<View: View<Value = N>>, N: Number> Propagator for SumAtMost<T> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.terms.views().len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        for term in self.terms.views() {
            term.subscribe(Event::Min, Notice::Spend(1), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        if store.is_false(self.control) {
            return Ok(Status::Subsumed);
        }
        let all = self.terms.views();
        let mut sieve = (all.len() >= LONG)
            .then(|| self.sieve.get_or_insert_with(|| Box::new(Sieve::new(all, store))));
        let (fixed, terms) = sieve.as_ref().map_or((N::ZERO, all), |sieve| sieve.parts(store));
        let (mut slack, mut widest, mut total_width) = (self.bound - fixed, N::ZERO, N::ZERO);
        for term in terms {
            let min = term.min(store);
            let width = term.max(store) - min;
            (slack, widest, total_width) = (slack - min, widest.max(width), total_width + width);
        }
        if slack < N::ZERO {
            store.enforce(!self.control, EXCESS.at(0))?;
            return Ok(Status::Subsumed);
        }
        if total_width <= slack {
            return Ok(Status::Subsumed);
        }
        if !store.is_true(self.control) {
            return Ok(Status::Asleep { budget: slack.saturated() });
        }
        if widest > slack {
            widest = N::ZERO;
            let mut shrink = |store: &mut Store<L>, index: usize, term: T::View| {
                let min = term.min(store);
                term.set_max(store, min + slack, TERM.at(index))?;
                let width = term.max(store) - min;
                widest = widest.max(width);
                Ok(width == N::ZERO)
            };
            match &mut sieve {
                Some(sieve) => sieve.sift(store, shrink)?,
                None => all
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, &term)| shrink(store, index, term).map(drop))?,
            }
        }
        // No term has to shrink until the slack falls below its width.
        Ok(Status::Asleep { budget: (slack - widest).saturated().max(0) })
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Why) {
        let (terms, past, root) = (self.terms.views(), why.past, why.past.root());
        let pruned = (tag.rule == TERM).then(|| tag.index());
        let others = || terms.iter().enumerate().filter(|&(index, _)| Some(index) != pruned);

        // How far the sum could fall and still exceed the bound.
        let mut spare = others().fold(-self.bound - N::ONE, |sum, (_, term)| sum + term.min(&past));
        if let Some(index) = pruned {
            spare = spare + terms[index].max_needed(needed) + N::ONE;
            why.push(self.control);
        }
        let mut last_kept = None;
        for (_, &term) in others() {
            let min = term.min(&past);
            let gain = min - term.min(&root);
            if gain <= spare {
                spare = spare - gain;
            } else if let Some((kept, min)) = last_kept.replace((term, min)) {
                why.push(kept.at_least(min));
            }
        }
        if let Some((term, min)) = last_kept {
            // Past the limit of an unbounded variable, the weaker atom would say nothing.
            let weaker = term.at_least(min - spare);
            why.push(if root.holds(weaker) { term.at_least(min) } else { weaker });
        }
    }

    fn linearize(&self, inequalities: &mut Inequalities) {
        let domains = inequalities.domains;
        if domains.is_true(self.control) {
            let summands = self.terms.views().iter().map(|term| term.summand(domains));
            inequalities.add([self.control.into()], summands, self.bound.into());
        }
    }
}
