//! The conversion view that shows a complete set domain as an interval.
//!
//! A write may move both bounds: of `{{1, 2}, {3}}`, including 1 also includes 2 and excludes 3.

use super::variable::variable_view;
use super::{Counted, SetVariable, SetView, Side};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, IntVar, Learning, Notice, Store, Subscriber,
};
use crate::ranges::{Cache, Range, Ranges};

variable_view! {
    /// A variable of the kind [`SetKind::Diagram`](crate::engine::SetKind::Diagram).
    pub struct DiagramSet;

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        domains.sets.runs(self.0.side(side))
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.distrust_fixpoints();
        subscriber.on_set(self.0.var, event, notice);
    }

    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        _: impl ElementReason,
    ) -> Result<(), Conflict> {
        store.include_in_diagram(self.0.side(side), new.ranges())
    }
}
