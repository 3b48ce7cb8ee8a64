//! The store's checks against a known solution. Without one, and in a release build, they do nothing.

use super::Store;
use crate::engine::atom::{Atom, IntVar, Variable};
use crate::engine::witness::{AUDITS, Subject, Witness};

impl<L> Store<L> {
    #[inline(always)]
    fn witness(&self) -> Option<&Witness> {
        if AUDITS { self.witness.as_deref() } else { None }
    }

    pub(super) fn plain(&self, atom: Atom) -> Atom {
        if let Atom::Lit(lit) = atom { self.trail.meaning(lit) } else { atom }
    }

    /// Whether `atom` holds in the known solution, if that is known.
    #[inline]
    pub fn known_truth(&self, atom: Atom) -> Option<bool> {
        self.witness()?.truth(self.plain(atom))
    }

    #[inline]
    pub fn known_value(&self, var: IntVar) -> Option<i64> {
        self.witness()?.value(var)
    }

    pub fn known_real(&self, var: IntVar) -> Option<f64> {
        Some(self.witness()?.reals.value(var.id())? * var.orient(1) as f64)
    }

    pub fn set_known_real(&mut self, var: IntVar, value: f64) {
        if let Some(witness) = &mut self.witness {
            *witness.reals.entry(var.id()) = Some(value * var.orient(1) as f64);
        }
    }

    /// Takes the verdict on a row of the linear relaxation.
    pub fn audit_row(&self, holds: bool) {
        self.audit(Subject::Row, [Atom::from(!holds)].into_iter());
    }

    /// Extends the known solution to a variable that was made during the search.
    pub fn set_known_value(&mut self, var: IntVar, value: i64) {
        if AUDITS && let Some(witness) = &mut self.witness {
            *witness.numbers.entry(Variable::Int(var.id())) = Some(var.orient(value));
        }
        self.audit_inferences([Atom::AtLeast(var, self.domains.lower[var])]);
        self.audit_inferences([Atom::AtLeast(-var, self.domains.lower[-var])]);
    }

    /// Gives up the checks, for an engine that leaves a branch without having refuted it.
    pub fn forget_known_solution(&mut self) {
        self.witness = None;
    }

    /// Notes the decision that has just opened a level.
    #[inline(always)]
    pub(in crate::engine) fn audit_decision(&mut self, atom: Atom) {
        if AUDITS
            && self.known_truth(atom) != Some(true)
            && let Some(witness) = &mut self.witness
        {
            witness.departure.get_or_insert(self.trail.checkpoints.len());
        }
    }

    #[inline(always)]
    pub(super) fn audit_backtrack(&mut self) {
        if AUDITS && let Some(witness) = &mut self.witness {
            witness.departure.take_if(|depth| *depth > self.trail.checkpoints.len());
        }
    }

    /// Checks atoms that are about to hold on the current branch.
    #[inline(always)]
    pub(super) fn audit_inferences(&self, atoms: impl IntoIterator<Item = Atom>) {
        if self.witness().is_some_and(|witness| witness.departure.is_none()) {
            atoms.into_iter().for_each(|atom| self.audit(Subject::Inference, [!atom].into_iter()));
        }
    }

    /// Checks the claim that `atoms` cannot hold together on any branch.
    #[inline(always)]
    pub(in crate::engine) fn audit(
        &self,
        subject: Subject,
        atoms: impl Iterator<Item = Atom> + Clone,
    ) {
        if let Some(witness) = self.witness() {
            witness.check(subject, atoms.map(|atom| self.plain(atom)));
        }
    }
}
