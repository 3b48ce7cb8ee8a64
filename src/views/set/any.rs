//! Any finite set, or the complement of one, for the constraints whose arguments are not all words.

use either::Either;

use super::{ConstantSet, Counted, DiagramSet, RunSet, SetVariable, SetView, Side, WordSet};
use crate::engine::{
    Atom, Conflict, Domains, ElementReason, Event, IntVar, Learning, Notice, SetKind, Store,
    Subscriber,
};
use crate::ranges::{Cache, Range, Ranges};

/// It is always read and written through range iterators.
#[derive(Clone, Debug)]
pub enum AnySet {
    Word(WordSet),
    Runs(RunSet),
    Diagram(DiagramSet),
    Constant(ConstantSet),
}

/// Evaluates `$body` on whichever view `$set` holds.
macro_rules! on_view {
    ($set:expr, |$view:ident| $body:expr) => {
        match $set {
            AnySet::Word($view) => $body,
            AnySet::Runs($view) => $body,
            AnySet::Diagram($view) => $body,
            AnySet::Constant($view) => $body,
        }
    };
}

impl AnySet {
    pub fn of(variable: SetVariable, domains: &Domains) -> Self {
        match domains.sets.kind(variable.var.id()) {
            SetKind::Word => Self::Word(WordSet(variable)),
            SetKind::Runs => Self::Runs(RunSet(variable)),
            SetKind::Diagram => Self::Diagram(DiagramSet(variable)),
        }
    }
}

impl SetView for AnySet {
    type Complement = Self;

    fn complement(self) -> Self {
        match self {
            Self::Word(view) => Self::Word(view.complement()),
            Self::Runs(view) => Self::Runs(view.complement()),
            Self::Diagram(view) => Self::Diagram(view.complement()),
            Self::Constant(view) => Self::Constant(view.complement()),
        }
    }

    fn has(&self, value: i64) -> Atom {
        on_view!(self, |view| view.has(value))
    }

    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        match self {
            Self::Word(view) => Either::Left(view.ranges(side, domains)),
            Self::Runs(RunSet(variable)) | Self::Diagram(DiagramSet(variable)) => {
                Either::Right(Either::Left(domains.sets.runs(variable.side(side))))
            }
            Self::Constant(view) => Either::Right(Either::Right(view.ranges(side, domains))),
        }
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        on_view!(self, |view| view.subscribe(event, notice, subscriber));
    }

    fn add_new<L: Learning>(
        &self,
        side: Side,
        store: &mut Store<L>,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        on_view!(self, |view| view.add_new(side, store, new, reason))
    }
}

impl Counted for AnySet {
    fn size(&self) -> IntVar {
        on_view!(self, |view| view.size())
    }

    fn universe<'a>(&self, domains: &'a Domains) -> &'a [Range] {
        on_view!(self, |view| view.universe(domains))
    }
}
