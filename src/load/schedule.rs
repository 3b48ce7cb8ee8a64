//! What a search needs to know of a problem's tasks.

use crate::engine::{Domains, IntId, State, Table};
use crate::propagators::{Precedence, Task};
use crate::views::{AnyView, Either};

#[derive(Default)]
pub struct Schedule {
    /// The tasks of all resources.
    pub tasks: Vec<Task<AnyView>>,
    /// The precedences between two of their starts that have an open control.
    pub orders: Vec<Precedence>,
}

impl Schedule {
    pub(super) fn new(
        tasks: Vec<Task<AnyView>>,
        precedences: &[Precedence],
        domains: &Domains,
    ) -> Self {
        let mut is_start = Table::<IntId, bool>::default();
        for task in &tasks {
            if let Either::Left(start) = task.start.var() {
                *is_start.entry(start.id()) = true;
            }
        }
        let orders = precedences.iter().copied().filter(|order| {
            !domains.is_assigned(order.control)
                && [order.before, order.after].iter().all(|time| is_start.value(time.id()))
        });
        Self { tasks, orders: orders.collect() }
    }
}
