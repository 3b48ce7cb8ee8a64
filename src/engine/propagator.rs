//! What the engine asks of a propagator.

use super::schedule::{Schedule, Subscribers, Subscription};
use super::{
    Atom, Conflict, Inequalities, IntVar, Learning, Lit, Operand, PropagatorId, SetVar, Store, Tag,
    Variable, Why,
};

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
    /// Like `Active`, but [`Notice::Spend`] wakes it only once more than `budget` is spent.
    Asleep { budget: i64 },
    /// A second run would infer nothing, provided that its views are of distinct variables.
    Fixpoint,
    /// It will infer nothing more on this branch.
    Subsumed,
}

/// A change to a view's domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Min,
    Max,
    Bounds,
    Fixed,
    Domain,
}

impl Event {
    /// The same event as seen through a minus or a complement view.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Min => Self::Max,
            Self::Max => Self::Min,
            symmetric => symmetric,
        }
    }
}

/// What an event does to a subscriber.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    Wake,
    /// Wakes it, and hands it this index through [`Store::next_report`]. So does its first run.
    Report(u32),
    /// Takes this much from its budget for each unit that the bound moves: see [`Status::Asleep`].
    Spend(u32),
    /// Like `Spend`, but the budget stays exact when it is overspent: see [`Store::budget`].
    Tally(u32),
}

/// Registers one propagator's subscriptions.
pub struct Subscriber<'a> {
    pub(super) propagator: PropagatorId,
    pub(super) subscribers: &'a mut Subscribers,
    pub(super) schedule: &'a mut Schedule,
    pub(super) scope: &'a mut Vec<Variable>,
    pub(super) operands: Option<&'a mut Vec<Operand>>,
}

impl Subscriber<'_> {
    pub fn on_integer(&mut self, var: IntVar, event: Event, notice: Notice) {
        let subscription = self.begin(Operand::Int(var), notice);
        if matches!(event, Event::Min | Event::Bounds | Event::Domain) {
            self.subscribers.lower[var].push(subscription);
        }
        if matches!(event, Event::Max | Event::Bounds | Event::Domain) {
            self.subscribers.lower[-var].push(subscription);
        }
        match event {
            Event::Fixed => self.subscribers.fixed[var.id()].push(subscription),
            Event::Domain => self.subscribers.hole[var.id()].push(subscription),
            _ => {}
        }
    }

    /// A literal's minimum moves when it becomes true, and its maximum when it becomes false.
    pub fn on_lit(&mut self, lit: Lit, event: Event, notice: Notice) {
        let subscription = self.begin(Operand::Lit(lit), notice);
        if event != Event::Max {
            self.subscribers.lit[lit].push(subscription);
        }
        if event != Event::Min {
            self.subscribers.lit[!lit].push(subscription);
        }
    }

    /// Wakes the propagator when the literal that switches it on becomes true.
    pub fn on_control(&mut self, lit: Lit) {
        let subscription = self.begin(Operand::Control(lit), Notice::Wake);
        self.subscribers.lit[lit].push(subscription);
    }

    /// A set's minimum moves when it gains members, and its maximum when its complement does.
    pub fn on_set(&mut self, var: SetVar, event: Event, notice: Notice) {
        let subscription = self.begin(Operand::Set(var), notice);
        if event != Event::Max {
            self.subscribers.members[var].push(subscription);
        }
        if event != Event::Min {
            self.subscribers.members[!var].push(subscription);
        }
    }

    /// Voids the propagator's claims of a fixpoint, since a write to one bound of a set view may
    /// move the other.
    pub fn distrust_fixpoints(&mut self) {
        self.schedule.distrust(self.propagator);
    }

    /// Declares a literal that the propagator may come to watch: see [`Store::move_watch`].
    pub fn mention(&mut self, lit: Lit) {
        self.note(Operand::Lit(lit));
    }

    fn note(&mut self, operand: Operand) {
        self.scope.push(operand.variable());
        self.operands.iter_mut().for_each(|operands| operands.push(operand));
    }

    fn begin(&mut self, operand: Operand, notice: Notice) -> Subscription {
        let subscription = Subscription { propagator: self.propagator, notice };
        self.note(operand);
        self.schedule.notify(&[subscription], 0);
        subscription
    }
}

/// A propagator behind a pointer: the one dynamic dispatch of a run.
pub(super) trait AnyPropagator<L>: Send {
    fn cost(&self) -> Cost;
    fn subscribe(&self, subscriber: &mut Subscriber);
    fn propagate(&mut self, store: &mut Store<L>) -> Result<Status, Conflict>;
    fn explain(&self, tag: Tag, needed: Atom, why: &mut Why);
    fn linearize(&self, inequalities: &mut Inequalities);
}

impl<L: Learning, P: Propagator> AnyPropagator<L> for P {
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
