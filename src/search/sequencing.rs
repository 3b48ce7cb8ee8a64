//! Branching on the presence of tasks and on their order, and not on their times. Once those are
//! fixed, propagation has found the earliest schedule.
//!
//! It may start with list scheduling, since the orders have no activities yet.

use super::activity::Activity;
use crate::engine::{Atom, Domains, IntVar, LIMIT, Learning, Lit, State, Store, Table, Variable};
use crate::load::Schedule;
use crate::propagators::{Precedence, Task};
use crate::views::{AnyView, View};

pub struct Sequencing {
    /// Its members are the literals that it decides.
    pub activity: Activity,
    choices: Table<Variable, Option<Choice>>,
    /// The tasks for list scheduling, which have an earliest start. There are none once that is over.
    list: Vec<Task<AnyView>>,
}

#[derive(Clone, Copy)]
enum Choice {
    Presence(Lit),
    Order(Precedence),
}

impl Sequencing {
    pub fn new<L: Learning>(schedule: &Schedule, store: &mut Store<L>) -> Self {
        let presences =
            schedule.tasks.iter().map(|task| (task.is_present, Choice::Presence(task.is_present)));
        let orders = schedule.orders.iter().map(|&order| (order.control, Choice::Order(order)));
        let (mut members, mut choices) = (Vec::new(), Table::<_, Option<Choice>>::default());
        for (lit, choice) in presences.chain(orders).filter(|&(lit, _)| !store.is_assigned(lit)) {
            let variable = Variable::Bool(lit.id());
            if choices.entry(variable).is_none() {
                *choices.entry(variable) = Some(choice);
                members.push(variable);
            }
        }
        let mut activity = Activity::new(members, None, store);
        activity.engage();
        let list = schedule.tasks.iter().filter(|task| task.start.min(store) > -LIMIT);
        Self { activity, choices, list: list.copied().collect() }
    }

    pub fn end_list_scheduling(&mut self) {
        self.list = Vec::new();
    }

    pub fn bump<L: Learning>(&mut self, variable: Variable) {
        if self.choices.value(variable).is_some() {
            self.activity.bump::<L>(variable);
        }
    }

    /// The most active choice, as it is in the point that `aim` has for its target.
    pub fn choose<L: Learning>(&mut self, aim: &Activity, store: &mut Store<L>) -> Option<Atom> {
        if let Some(atom) = self.next_on_list(store) {
            return Some(atom);
        }
        let variable = self.activity.next_variable(store)?;
        let (lit, is_true) = match self.choices.value(variable)? {
            Choice::Presence(lit) => (lit, aim.is_aimed_true(lit, store).unwrap_or(true)),
            Choice::Order(order) => (order.control, is_aimed_for(order, aim, store)),
        };
        Some(lit.negated_if(!is_true).into())
    }

    /// The task that can end first is taken, and starts as early as it can.
    fn next_on_list(&self, domains: &Domains) -> Option<Atom> {
        let is_open = |task: &&Task<AnyView>| match domains.is_true(task.is_present) {
            true => task.start.fixed(domains).is_none(),
            false => !domains.is_false(task.is_present),
        };
        let end = |task: &&Task<AnyView>| {
            task.start.min(domains).saturating_add(task.duration.min(domains))
        };
        let task = self.list.iter().filter(is_open).min_by_key(end)?;
        Some(match domains.is_true(task.is_present) {
            true => task.start.at_most(task.start.min(domains)),
            false => task.is_present.into(),
        })
    }
}

/// A solution from elsewhere has no values for the orders, so the times tell them. Before there is
/// one, an order is as it last was, or else leaves the more slack.
fn is_aimed_for<L: Learning>(order: Precedence, aim: &Activity, store: &Store<L>) -> bool {
    let Precedence { control, before, lag, after, .. } = order;
    let target = |var: IntVar| Some(var.orient(aim.targets.value(Variable::Int(var.id()))?));
    if aim.has_incumbent
        && let Some((before, after)) = target(before).zip(target(after))
    {
        return before + lag <= after;
    }
    let slack = |first, second| store.upper(second) - store.lower(first);
    aim.is_aimed_true(control, store)
        .unwrap_or_else(|| slack(before, after) >= slack(after, before))
}
