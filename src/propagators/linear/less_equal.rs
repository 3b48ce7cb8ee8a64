//! `control → Σ terms ≤ bound`, bounds(Z).
//!
//! Scale views give the coefficients, minus views give `≥`, and the two together give equality.
//! Reasons are lifted: what the needed atom leaves of the slack is spent on weaker minima.

use super::excess::explain_sum;
use super::incremental_slack::IncrementalSlack;
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Lit, Notice, Propagator, Rule,
    State, Status, Store, Subscriber, Tag,
};
use crate::propagators::Inequalities;
use crate::views::{Number, View, Views};

/// The term's maximum was lowered.
const TERM: Rule = Rule(0);
/// The minima exceed the bound, so the control is false.
const EXCESS: Rule = Rule(1);

/// Every sum of the terms' bounds and `bound`, and twice that, must fit the terms' number type.
pub struct SumAtMost<T: Views> {
    control: Lit,
    terms: T,
    bound: <T::View as View>::Value,
    incremental_slack: Option<Box<IncrementalSlack>>,
}

impl<T: Views<View: View<Value = N>>, N: Number> SumAtMost<T> {
    pub fn new(control: Lit, terms: T, bound: N) -> Self {
        Self { control, terms, bound, incremental_slack: None }
    }

    /// For a long sum that fits `i64`, with factors that fit `u32`.
    pub fn with_incremental_slack<L: Learning>(self, store: &mut Store<L>) -> Self {
        Self {
            incremental_slack: Some(Box::new(IncrementalSlack::new(self.terms.views(), store))),
            ..self
        }
    }

    /// Keeps a term within the slack, and returns its width.
    #[inline(always)]
    fn shrink<L: Learning>(
        &self,
        store: &mut Store<L>,
        index: usize,
        slack: N,
    ) -> Result<N, Conflict> {
        let term = self.terms.views()[index];
        let min = term.min(store);
        let width = term.max(store) - min;
        if width <= slack {
            return Ok(width);
        }
        term.set_max(store, min + slack, TERM.at(index))?;
        Ok(term.max(store) - min)
    }

    fn propagate_incrementally<L: Learning>(
        &self,
        incremental_slack: &IncrementalSlack,
        store: &mut Store<L>,
    ) -> Result<Status, Conflict> {
        let terms = self.terms.views();
        let computed =
            || terms.iter().fold(self.bound, |slack, term| slack - term.min(store)).saturated();
        let (slack, budget) =
            (incremental_slack.slack(store).unwrap_or_else(computed), store.budget());
        debug_assert_eq!(slack, computed());
        if slack < 0 {
            store.enforce(!self.control, EXCESS.at(0))?;
            return Ok(Status::Subsumed);
        }
        let mut widest = 0;
        if store.is_true(self.control) {
            for entry in incremental_slack
                .open(store, |index, domains| terms[index].fixed(domains).is_some())
            {
                if entry.width <= widest {
                    break;
                }
                widest = widest.max(self.shrink(store, entry.index, slack.into())?.saturated());
            }
        }
        // Where two terms are of one variable, pruning may have spent some of the slack.
        let slack = slack - (budget - store.budget());
        Ok(Status::Asleep { budget: incremental_slack.hold_back(store, slack, widest) })
    }
}

impl<T: Views<View: View<Value = N>>, N: Number> Propagator for SumAtMost<T> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.terms.views().len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        subscriber.on_control(self.control);
        let notice =
            if self.incremental_slack.is_some() { Notice::Tally(1) } else { Notice::Spend(1) };
        subscriber.guarded(self.control, |subscriber| {
            self.terms
                .views()
                .iter()
                .for_each(|term| term.subscribe(Event::Min, notice, subscriber));
        });
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        if store.is_false(self.control) {
            return Ok(Status::Subsumed);
        } else if let Some(incremental_slack) =
            self.incremental_slack.as_ref().filter(|_| !T::IS_SHORT)
        {
            return self.propagate_incrementally(incremental_slack, store);
        }
        let (mut slack, mut widest, mut total_width) = (self.bound, N::ZERO, N::ZERO);
        for term in self.terms.views() {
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
            for index in 0..self.terms.views().len() {
                widest = widest.max(self.shrink(store, index, slack)?);
            }
        }
        // No term has to shrink until the slack falls below its width.
        Ok(Status::Asleep { budget: (slack - widest).saturated().max(0) })
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let pruned = (tag.rule == TERM).then(|| (tag.index(), needed));
        if pruned.is_some() {
            why.push(self.control);
        }
        explain_sum(self.terms.views().iter().copied(), self.bound, pruned, why);
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        if domains.is_true(self.control) {
            let summands = self.terms.views().iter().map(|term| term.summand(domains));
            inequalities.add([self.control.into()], summands, self.bound.into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SumAtMost;
    use crate::engine::{Atom, Engine, IntVar, Level, Lit, WithLearning};
    use crate::ranges::Range;
    use crate::views::View;

    /// `control → x + y + z ≤ 5`
    fn posted() -> (Engine<WithLearning>, Lit, [IntVar; 3]) {
        let mut engine = Engine::new(Default::default());
        let vars = [(); 3].map(|()| engine.store.new_int(Range::new(0, 9)));
        let control = engine.store.new_bool();
        engine.post(SumAtMost::new(control, vars, 5));
        engine.propagate().unwrap();
        (engine, control, vars)
    }

    fn decide(engine: &mut Engine<WithLearning>, atoms: &[Atom]) {
        for &atom in atoms {
            engine.decide(atom);
            engine.propagate().unwrap();
        }
    }

    #[test]
    fn a_reason_does_without_the_latest_bound_that_it_can() {
        let (mut engine, control, [x, y, z]) = posted();
        decide(&mut engine, &[x.at_least(1), y.at_least(1), z.at_least(5)]);
        let decisions = engine.decisions_behind((!control).into());
        assert_eq!(decisions, [(Level(3), z.at_least(5)), (Level(1), x.at_least(1))]);
    }

    #[test]
    fn it_is_not_woken_while_its_control_is_false() {
        let (mut engine, control, [x, ..]) = posted();
        decide(&mut engine, &[(!control).into(), x.at_least(9)]);
        assert_eq!(engine.statistics.propagations, 1);
    }
}
