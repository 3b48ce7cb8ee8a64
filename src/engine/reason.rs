//! How a propagator says why, and the past that it reads to do so.

use super::domains::Domains;
use super::trail::{Cause, Position, Trail};
use super::{Atom, IntVar, Learning, Lit, SetVar, State, Store};

/// The grounds for an inference. Nothing is built unless the inference changes a domain while
/// learning. There are three kinds:
///
/// - a closure that returns the atoms, such as `|| [x.at_least(3), y.at_most(5)]`;
/// - a [`Tag`], which has the propagator explain on demand;
/// - a [`Shared`] list of atoms.
pub trait Reason {
    fn into_cause<L: Learning>(self, store: &mut Store<L>) -> Cause;
}

impl<F: FnOnce() -> I, I: IntoIterator<Item = Atom>> Reason for F {
    fn into_cause<L: Learning>(self, store: &mut Store<L>) -> Cause {
        store.share(|why| why.extend(self())).0
    }
}

/// One of the ways in which a propagator infers, as numbered by that propagator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule(pub u8);

impl Rule {
    #[inline]
    pub fn at(self, index: usize) -> Tag {
        Tag { rule: self, index: index as u32 }
    }
}

/// All that is kept of an inference until its propagator is asked to explain it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Tag {
    pub rule: Rule,
    index: u32,
}

impl Tag {
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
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
pub struct Shared(pub(super) Cause);

impl Shared {
    /// The reason for what holds unconditionally.
    pub const FACT: Self = Self(Cause::Fact);
}

impl Reason for Shared {
    #[inline]
    fn into_cause<L: Learning>(self, _: &mut Store<L>) -> Cause {
        self.0
    }
}

/// The grounds for including each of some values in a set: a closure that returns the atoms for a
/// value, such as `|v| [x.has(v), y.has(v)]`, or one [`Shared`] list for all.
pub trait ElementReason: Copy {
    fn of(self, value: i64) -> impl Reason;
}

impl<F: Fn(i64) -> I + Copy, I: IntoIterator<Item = Atom>> ElementReason for F {
    #[inline]
    fn of(self, value: i64) -> impl Reason {
        move || self(value)
    }
}

impl ElementReason for Shared {
    #[inline]
    fn of(self, _: i64) -> impl Reason {
        self
    }
}

/// The domains as they were just before some step.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    pub(super) domains: &'a Domains,
    pub(super) trail: &'a Trail,
    pub(super) before: Position,
}

impl<'a> Past<'a> {
    /// The domains as they are now, which are at least as strong.
    pub fn now(self) -> &'a Domains {
        self.domains
    }

    /// The domains without any decision.
    pub fn root(self) -> Self {
        Self { before: Self::AFTER_ROOT, ..self }
    }

    const AFTER_ROOT: Position = Position(Position::ROOT.0 + 1);
}

impl State for Past<'_> {
    #[inline]
    fn lower(&self, var: IntVar) -> i64 {
        if self.before == Self::AFTER_ROOT {
            return self.domains.root_lower[var];
        }
        let change = self.trail.change_since(var, self.before);
        change.map_or(self.domains.lower(var), |change| change.old_bound)
    }

    fn contains(&self, var: IntVar, value: i64) -> bool {
        // While learning, every hole that a decision led to has a literal.
        let removed_later = || {
            let ladder = &self.domains.interior[var.id()].ladder;
            ladder.equal(var.orient(value)).is_some_and(|lit| !self.is_false(lit))
        };
        (self.lower(var)..=self.upper(var)).contains(&value)
            && (!self.domains.is_hole(var, value) || removed_later())
    }

    #[inline]
    fn is_true(&self, lit: Lit) -> bool {
        self.domains.is_true(lit) && self.trail.bools[lit.id()].position < self.before
    }

    #[inline]
    fn has(&self, var: SetVar, value: i64) -> bool {
        let lit = self.domains.sets.lit(var, value);
        lit.map_or_else(|| self.domains.has(var, value), |lit| self.is_true(lit))
    }
}

/// Collects the atoms of a reason. Each must hold in [`Why::past`].
pub struct Why<'a> {
    /// At least as strong as the domains that the propagator read when it inferred.
    pub past: Past<'a>,
    pub(super) atoms: &'a mut Vec<Atom>,
}

impl Why<'_> {
    #[inline]
    pub fn push(&mut self, atom: impl Into<Atom>) {
        let atom = atom.into();
        debug_assert!(self.past.holds(atom), "{atom:?} is given as a reason before it holds");
        self.atoms.push(atom);
    }

    #[inline]
    pub fn extend(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        atoms.into_iter().for_each(|atom| self.push(atom));
    }
}
