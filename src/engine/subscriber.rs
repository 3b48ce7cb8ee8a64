//! How a propagator says which events wake it.

use super::schedule::{PropagatorId, Subscribers, Subscription};
use super::{Atom, Event, IntVar, Learning, Lit, Notice, SetVar, Store, Variable};

/// A variable as a propagator sees it, with its sign.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Int(IntVar),
    Lit(Lit),
    Set(SetVar),
    /// The literal that switches the propagator on.
    Control(Lit),
}

impl Operand {
    pub fn variable(self) -> Variable {
        match self {
            Self::Int(var) => Variable::Int(var.id()),
            Self::Lit(lit) | Self::Control(lit) => Variable::Bool(lit.id()),
            Self::Set(var) => Variable::Set(var.id()),
        }
    }
}

/// Collects one propagator's subscriptions.
#[derive(Default)]
pub struct Subscriber {
    requests: Vec<Request>,
    /// Literals that it does not watch yet.
    mentioned: Vec<Lit>,
    distrusts_fixpoints: bool,
}

struct Request {
    operand: Operand,
    event: Event,
    notice: Notice,
    guard: Atom,
}

impl Subscriber {
    fn request(&mut self, operand: Operand, event: Event, notice: Notice) {
        self.requests.push(Request { operand, event, notice, guard: Atom::TRUE });
    }

    /// The events that `subscribe` asks for may be withheld while `guard` is false. Unless that
    /// is a literal, the propagator has to be posted before the engine is settled.
    pub fn guarded(&mut self, guard: impl Into<Atom>, subscribe: impl FnOnce(&mut Self)) {
        let (first, guard) = (self.requests.len(), guard.into());
        subscribe(self);
        self.requests[first..].iter_mut().for_each(|request| request.guard = guard);
    }

    pub fn on_integer(&mut self, var: IntVar, event: Event, notice: Notice) {
        self.request(Operand::Int(var), event, notice);
    }

    /// A literal's minimum moves when it becomes true, and its maximum when it becomes false.
    pub fn on_lit(&mut self, lit: Lit, event: Event, notice: Notice) {
        self.request(Operand::Lit(lit), event, notice);
    }

    /// Wakes the propagator when the literal that switches it on becomes true.
    pub fn on_control(&mut self, lit: Lit) {
        self.request(Operand::Control(lit), Event::Min, Notice::Wake);
    }

    /// A set's minimum moves when it gains members, and its maximum when its complement does.
    pub fn on_set(&mut self, var: SetVar, event: Event, notice: Notice) {
        self.request(Operand::Set(var), event, notice);
    }

    /// Voids the propagator's claims of a fixpoint, since a write to one bound of a set view may
    /// move the other.
    pub fn distrust_fixpoints(&mut self) {
        self.distrusts_fixpoints = true;
    }

    /// Declares a literal that the propagator may come to watch: see
    /// [`Store::move_watch`](super::Store::move_watch).
    pub fn mention(&mut self, lit: Lit) {
        self.mentioned.push(lit);
    }

    pub(super) fn operands(&self) -> impl Iterator<Item = Operand> {
        let watched = self.requests.iter().map(|request| request.operand);
        watched.chain(self.mentioned.iter().copied().map(Operand::Lit))
    }

    /// Enters what it has collected as the subscriptions of `propagator`, and is empty afterwards.
    ///
    /// A guard needs a literal. Only an engine that learns makes one, as it is likely to anyway.
    pub(super) fn register<L: Learning>(&mut self, propagator: PropagatorId, store: &mut Store<L>) {
        self.mentioned.clear();
        if std::mem::take(&mut self.distrusts_fixpoints) {
            store.schedule.distrust(propagator);
        }
        for Request { operand, event, notice, guard } in self.requests.drain(..) {
            let subscription = Subscription { propagator, notice, guard: Lit::TRUE };
            if let Notice::Report(_) = notice {
                store.schedule.notify(&[subscription], 0, &store.domains);
            }
            let guard = match guard {
                _ if store.is_fixed(operand.variable()) => continue,
                Atom::Lit(lit) => lit,
                _ if L::ON => store.lit(guard),
                _ => Lit::TRUE,
            };
            if guard != Lit::FALSE {
                enter(
                    Subscription { guard, ..subscription },
                    operand,
                    event,
                    &mut store.subscribers,
                );
            }
        }
    }
}

fn enter(subscription: Subscription, operand: Operand, event: Event, lists: &mut Subscribers) {
    match operand {
        Operand::Int(var) => {
            if matches!(event, Event::Min | Event::Bounds | Event::Domain) {
                lists.lower.defer(var, subscription);
            }
            if matches!(event, Event::Max | Event::Bounds | Event::Domain) {
                lists.lower.defer(-var, subscription);
            }
            match event {
                Event::Fixed => lists.fixed.defer(var.id(), subscription),
                Event::Domain => lists.hole.defer(var.id(), subscription),
                _ => {}
            }
        }
        Operand::Lit(lit) | Operand::Control(lit) => {
            if event != Event::Max {
                lists.lit.defer(lit, subscription);
            }
            if event != Event::Min {
                lists.lit.defer(!lit, subscription);
            }
        }
        Operand::Set(var) => {
            if event != Event::Max {
                lists.members.defer(var, subscription);
            }
            if event != Event::Min {
                lists.members.defer(!var, subscription);
            }
        }
    }
}
