//! The past that a propagator reads to explain an inference, and where it puts the atoms.

use super::domains::Domains;
use super::trail::{Position, Trail};
use super::{Atom, IntVar, Lit, SetVar, State};

/// The domains as they were just before some step.
#[derive(Clone, Copy)]
pub struct Past<'a> {
    pub(super) domains: &'a Domains,
    pub(super) trail: &'a Trail,
    pub(super) before: Position,
}

impl<'a> Past<'a> {
    /// The domains as they are now, which are at least as strong.
    #[inline]
    pub fn now(self) -> &'a Domains {
        self.domains
    }

    /// The domains without any decision.
    #[inline]
    pub fn root(self) -> Self {
        Self { before: Self::AFTER_ROOT, ..self }
    }

    /// The domains just before `atom` came to hold, which it does, though not at the root. Unless it
    /// is a bound or a literal, they are those of the root.
    #[inline]
    pub fn before(self, atom: Atom) -> Self {
        let before = match atom {
            Atom::AtLeast(var, bound) => {
                self.trail.change(self.trail.change_reaching(var, bound)).position
            }
            Atom::Lit(lit) => self.trail.bools[lit.id()].position,
            _ => Self::AFTER_ROOT,
        };
        Self { before, ..self }
    }

    /// That of the first step that it does not see.
    #[inline]
    pub fn position(self) -> Position {
        self.before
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
            let literals = &self.domains.interior[var.id()].literals;
            literals.equal(var.orient(value)).is_some_and(|lit| !self.is_false(lit))
        };
        (self.lower(var)..=self.upper(var)).contains(&value)
            && (!self.domains.is_hole(var, value) || removed_later())
    }

    #[inline]
    fn is_true(&self, lit: Lit) -> bool {
        self.domains.is_true(lit) & (self.trail.bools[lit.id()].position < self.before)
    }

    #[inline]
    fn has(&self, var: SetVar, value: i64) -> bool {
        let lit = self.domains.sets.lit(var, value);
        lit.map_or_else(|| self.domains.has(var, value), |lit| self.is_true(lit))
    }
}

/// Collects the atoms of a reason. Each must hold in [`Explanation::past`].
pub struct Explanation<'a> {
    /// At least as strong as the domains that the propagator read when it inferred.
    pub past: Past<'a>,
    pub(super) atoms: &'a mut Vec<Atom>,
}

impl Explanation<'_> {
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
