//! What the engine asks of a propagator.

use super::{
    Atom, Conflict, Cost, Explanation, Inquiry, Learning, Status, Store, Subscriber, Tag, Variable,
};
use crate::origin::Origin;

/// One filtering algorithm, for both learning modes.
///
/// Once all its variables are fixed, it must fail unless its constraint holds.
pub trait Propagator: Send + 'static {
    fn cost(&self) -> Cost;

    /// Subscribes to each view once.
    fn subscribe(&self, subscriber: &mut Subscriber);

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict>;

    /// Gives the reason for an inference that was made with `tag`.
    ///
    /// If it moved a bound, `needed` is the weakest part of that move that has to be explained;
    /// the view that was written translates it. Only `why.past` is as it was at the time: the
    /// propagator's own state may have moved on.
    fn explain(&self, tag: Tag, needed: Atom, _why: &mut Explanation) {
        debug_assert!(false, "{tag:?} for {needed:?} has no explanation");
    }

    /// Says more about itself to code outside the engine, if it knows the question.
    fn answer(&self, _inquiry: &mut Inquiry) {}

    /// One that stands for many constraints names the one that failed.
    fn blame(&self) -> Option<Blame> {
        None
    }
}

pub struct Blame {
    pub origin: Origin,
    pub variables: [Variable; 3],
}

/// A propagator behind a pointer: the one dynamic dispatch of a run.
pub(super) trait AnyPropagator<L>: Send {
    fn type_name(&self) -> &'static str;
    fn cost(&self) -> Cost;
    fn subscribe(&self, subscriber: &mut Subscriber);
    fn propagate(&mut self, store: &mut Store<L>) -> Result<Status, Conflict>;
    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation);
    fn answer(&self, inquiry: &mut Inquiry);
    fn blame(&self) -> Option<Blame>;
}

impl<L: Learning, P: Propagator> AnyPropagator<L> for P {
    fn type_name(&self) -> &'static str {
        std::any::type_name::<P>()
    }

    fn cost(&self) -> Cost {
        Propagator::cost(self)
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        Propagator::subscribe(self, subscriber);
    }

    fn propagate(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        Propagator::propagate(self, store)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        if L::ON {
            Propagator::explain(self, tag, needed, why);
        }
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        Propagator::answer(self, inquiry);
    }

    fn blame(&self) -> Option<Blame> {
        Propagator::blame(self)
    }
}
