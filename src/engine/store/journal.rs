//! The store's reports to a journal. Without one, they do nothing.

use std::sync::Arc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Store;
use super::reporter::Reporter;
use crate::engine::clauses::ClauseRef;
use crate::engine::journal::{Certificate, Claim, Entry, Ground, Journal};
use crate::engine::trail::Cause;
use crate::engine::{Atom, Learning, PropagatorId, Table};
use crate::origin::Origin;

impl<L: Learning> Store<L> {
    /// It has to come before any clause or propagator. The engine must learn.
    pub fn report_to(&mut self, journal: Arc<dyn Journal>) {
        self.reporter = Some(Box::new(Reporter {
            journal,
            grounds: Table::default(),
            current: Ground::Constraint(Origin::Declaration),
            authors: Vec::new(),
            nogoods: HashMap::new(),
            latest_nogood: Entry::default(),
        }));
    }

    #[inline(always)]
    pub(in crate::engine) fn has_journal(&self) -> bool {
        L::ON && self.reporter.is_some()
    }

    /// Reports an inference that is about to be made, if that is at the root.
    #[inline(always)]
    pub(super) fn report_inference(&self, atom: Atom) {
        if self.has_journal() && self.trail.at_root() {
            self.report_for_good(&[!atom]);
        }
    }

    /// Reports that atoms cannot hold together on any branch.
    #[cold]
    pub(in crate::engine) fn report_for_good(&self, atoms: &[Atom]) {
        self.report(atoms.iter().copied(), self.schedule.running_if_any(), true);
    }

    /// The same for atoms that no one constraint rules out.
    pub fn certify(&self, atoms: &[Atom], certificate: Certificate) {
        if let Some(reporter) = &self.reporter {
            let (atoms, ground) =
                (&self.plain_atoms(atoms.iter().copied()), &Ground::Certificate(certificate));
            reporter.journal.claim(Claim { atoms, ground, is_lasting: true, root: &self.root() });
        }
    }

    /// Reports that atoms cannot hold together by `cause`, for the sake of the next nogood.
    #[cold]
    pub(in crate::engine) fn report_reason(&self, cause: Cause, atoms: impl Iterator<Item = Atom>) {
        match (cause, &self.reporter) {
            (Cause::Deferred(author, _), _) => self.report(atoms, Some(author), false),
            (Cause::Stored { start, .. }, Some(reporter)) => {
                self.report(atoms, reporter.authors[start as usize], false);
            }
            _ => {}
        }
    }

    fn report(
        &self,
        atoms: impl Iterator<Item = Atom>,
        author: Option<PropagatorId>,
        is_lasting: bool,
    ) {
        let Some(reporter) = &self.reporter else { return };
        reporter.journal.claim(Claim {
            atoms: &self.plain_atoms(atoms),
            ground: author.map_or(&reporter.current, |author| &reporter.grounds[author]),
            is_lasting,
            root: &self.root(),
        });
    }

    fn plain_atoms(&self, atoms: impl Iterator<Item = Atom>) -> SmallVec<[Atom; 32]> {
        atoms.map(|atom| self.plain(atom)).collect()
    }

    /// Notes who gives the next stored reason. A filler keeps its start apart from that of an empty one.
    #[cold]
    pub(super) fn note_author(&mut self) {
        let Some(reporter) = &mut self.reporter else { return };
        self.trail.reasons.push(Atom::TRUE);
        reporter.authors.resize(self.trail.reasons.len(), None);
        reporter.authors.push(self.schedule.running_if_any());
    }

    pub(in crate::engine) fn report_nogood(&mut self, nogood: &[Atom]) {
        let Some(reporter) = &self.reporter else { return };
        let entry = reporter.journal.learn(&self.plain_atoms(nogood.iter().copied()), &self.root());
        self.reporter.iter_mut().for_each(|reporter| reporter.latest_nogood = entry);
    }

    /// The latest nogood has become this cause.
    pub(in crate::engine) fn note_nogood_kept(&mut self, cause: Cause) {
        if let (Some(reporter), Cause::Clause(clause)) = (&mut self.reporter, cause) {
            reporter.nogoods.insert(clause, reporter.latest_nogood);
        }
    }

    /// A clause has been moved, and is now this cause.
    pub(in crate::engine) fn note_nogood_moved(&mut self, from: ClauseRef, to: Cause) {
        if let Some(reporter) = &mut self.reporter
            && let Some(entry) = reporter.nogoods.remove(&from)
            && let Cause::Clause(to) = to
        {
            reporter.nogoods.insert(to, entry);
        }
    }

    /// One that holds at the root may be what made it hold, so the journal has to keep that.
    pub(in crate::engine) fn note_nogood_deleted(&mut self, clause: ClauseRef, holds: bool) {
        if let Some(reporter) = &mut self.reporter
            && let Some(entry) = reporter.nogoods.remove(&clause)
            && !holds
        {
            reporter.journal.forget(entry);
        }
    }
}
