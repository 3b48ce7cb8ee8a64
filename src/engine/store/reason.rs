//! How a propagator says why it narrows a domain or fails.

use super::{Conflict, Store};
use crate::engine::trail::Cause;
use crate::engine::{Atom, Explanation, Learning, State, Tag};

/// The grounds for an inference. Nothing is built unless the inference changes a domain while
/// learning. There are three kinds:
///
/// - a closure that returns the atoms, such as `|| [x.at_least(3), y.at_most(5)]`;
/// - a [`Tag`], which has the propagator explain on demand;
/// - a [`StoredReason`] list of atoms.
pub trait Reason {
    fn into_cause<L: Learning>(self, store: &mut Store<L>) -> Cause;
}

impl<F: FnOnce() -> I, I: IntoIterator<Item = Atom>> Reason for F {
    fn into_cause<L: Learning>(self, store: &mut Store<L>) -> Cause {
        store.share(|why| why.extend(self())).0
    }
}

impl Reason for Tag {
    #[inline]
    fn into_cause<L: Learning>(self, store: &mut Store<L>) -> Cause {
        Cause::Deferred(store.schedule.running(), self)
    }
}

/// A reason that is stored once for any number of inferences: see [`Store::share`].
#[derive(Clone, Copy, Debug)]
pub struct StoredReason(pub(in crate::engine) Cause);

impl StoredReason {
    /// The reason for what holds unconditionally.
    pub const FACT: Self = Self(Cause::Fact);
}

impl Reason for StoredReason {
    #[inline]
    fn into_cause<L: Learning>(self, _: &mut Store<L>) -> Cause {
        self.0
    }
}

/// The grounds for including each of some values in a set: a closure that returns the atoms for a
/// value, such as `|v| [x.has(v), y.has(v)]`, or one [`StoredReason`] list for all.
pub trait ElementReason: Copy {
    fn of(self, value: i64) -> impl Reason;
}

impl<F: Fn(i64) -> I + Copy, I: IntoIterator<Item = Atom>> ElementReason for F {
    #[inline]
    fn of(self, value: i64) -> impl Reason {
        move || self(value)
    }
}

impl ElementReason for StoredReason {
    #[inline]
    fn of(self, _: i64) -> impl Reason {
        self
    }
}

impl<L: Learning> Store<L> {
    /// Makes `atom` hold.
    #[inline(always)]
    pub fn enforce(&mut self, atom: impl Into<Atom>, reason: impl Reason) -> Result<(), Conflict> {
        let atom = atom.into();
        if self.holds(atom) {
            return Ok(());
        }
        let cause = self.cause(reason);
        self.apply(atom, cause)
    }

    /// Reports that the atoms of `reason` cannot hold together.
    pub fn fail(&mut self, reason: impl Reason) -> Conflict {
        let cause = self.cause(reason);
        self.report_inference(Atom::FALSE);
        self.refute(cause, Atom::FALSE)
    }

    /// Builds a reason now, if learning will have a use for it.
    #[inline(always)]
    pub fn share(&mut self, build: impl FnOnce(&mut Explanation)) -> StoredReason {
        if !L::ON || self.trail.at_root() {
            return StoredReason::FACT;
        } else if self.has_journal() {
            self.note_author();
        }
        let mut atoms = std::mem::take(&mut self.trail.reasons);
        let start = atoms.len() as u32;
        build(&mut Explanation { past: self.present(), atoms: &mut atoms });
        let end = atoms.len() as u32;
        self.trail.reasons = atoms;
        StoredReason(Cause::Stored { start, end })
    }

    #[inline(always)]
    pub(super) fn cause(&mut self, reason: impl Reason) -> Cause {
        if L::ON { reason.into_cause(self) } else { Cause::Fact }
    }
}
