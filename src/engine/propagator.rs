//! What the engine asks of a propagator.

use super::{Atom, Conflict, Inequalities, Learning, Store, Subscriber, Tag, Why};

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
    fn explain(&self, tag: Tag, needed: Atom, _why: &mut Why) {
        debug_assert!(false, "{tag:?} for {needed:?} has no explanation");
    }

    /// Lists linear inequalities that it enforces now, so that cycles among them can be refuted.
    fn linearize(&self, _inequalities: &mut Inequalities) {}
}

/// Cheaper propagators reach their common fixpoint before a costlier one runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    Constant,
    Linear,
    Superlinear,
    Quadratic,
}

impl Cost {
    pub(super) const COUNT: usize = 4;

    /// Roughly what one run over `count` variables takes, in runs of the cheapest propagators.
    pub(super) fn work(self, count: usize) -> u32 {
        let extra = match self {
            Self::Constant => 0,
            Self::Linear => count / 8,
            Self::Superlinear => count,
            Self::Quadratic => 4 * count,
        };
        u32::try_from(1 + extra).unwrap_or(u32::MAX)
    }

    /// The cost of one pass over `count` views.
    pub fn of_pass(count: usize) -> Self {
        if count <= 4 { Self::Constant } else { Self::Linear }
    }
}

/// How a run ended, if not in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Any event that it subscribes to wakes it, its own inferences included.
    Active,
    /// Like `Active`, but [`Notice::Spend`](super::Notice::Spend) wakes it only once more than `budget` is spent.
    Asleep { budget: i64 },
    /// A second run would infer nothing, provided that its views are of distinct variables.
    Fixpoint,
    /// It will infer nothing more on this branch.
    Subsumed,
}

/// A propagator behind a pointer: the one dynamic dispatch of a run.
pub(super) trait AnyPropagator<L>: Send {
    fn type_name(&self) -> &'static str;
    fn cost(&self) -> Cost;
    fn subscribe(&self, subscriber: &mut Subscriber);
    fn propagate(&mut self, store: &mut Store<L>) -> Result<Status, Conflict>;
    fn explain(&self, tag: Tag, needed: Atom, why: &mut Why);
    fn linearize(&self, inequalities: &mut Inequalities);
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

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Why) {
        if L::ON {
            Propagator::explain(self, tag, needed, why);
        }
    }

    fn linearize(&self, inequalities: &mut Inequalities) {
        Propagator::linearize(self, inequalities);
    }
}
