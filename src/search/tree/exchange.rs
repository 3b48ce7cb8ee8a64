//! What one tree gives to and takes from others: solutions, and parts of itself.

use std::collections::HashSet;

use super::Tree;
use super::end::End;
use crate::engine::{Atom, Learning, Level, State};

impl<L: Learning> Tree<L> {
    /// Takes note of a better solution that was found elsewhere, in which `atoms` hold.
    pub fn adopt(&mut self, cost: i64, atoms: Vec<Atom>) -> Result<(), End> {
        let Some(objective) = &mut self.objective else { return Ok(()) };
        objective.best = Some(cost);
        self.branching.aim_at(&atoms, &self.engine.store);
        self.mailbox.solution = Some(atoms);
        if self.path.decisions.is_empty() { self.replay_solution() } else { Ok(()) }
    }

    /// At the root, decides the adopted solution, to learn its values for the variables that loading
    /// added. That fails, and does no harm, if the root already asks for a better one.
    pub(super) fn replay_solution(&mut self) -> Result<(), End> {
        let Some(atoms) = self.mailbox.solution.take() else { return Ok(()) };
        self.engine.propagate()?;
        let is_decided = atoms.into_iter().all(|atom| {
            if !self.engine.store.holds(atom) && !self.engine.store.holds(!atom) {
                self.engine.decide(atom);
            }
            self.engine.store.holds(atom)
        });
        if is_decided && self.engine.propagate() == Ok(()) {
            self.branching.note_incumbent(&self.engine);
        }
        self.backtrack(Level::ROOT);
        Ok(())
    }

    /// Gives up the other branch of the first open decision, as the atoms that lead to it. Workers
    /// that steal from each other load the problem alike, and so agree on these.
    pub fn split(&mut self) -> Option<Vec<Atom>> {
        let decisions = &self.path.decisions;
        let first = decisions.iter().position(|decision| !decision.is_closed)?;
        if decisions[first].is_hidden {
            return None;
        }
        let above = decisions[..first].iter().filter(|decision| decision.assumption.is_none());
        let refuted =
            self.path.refutations.iter().filter(|refutation| refutation.level.0 as usize <= first);
        let atoms = (self.mailbox.root_refutations.iter().chain(&self.assumptions.atoms).copied())
            .chain(above.map(|decision| decision.atom))
            .chain(refuted.map(|refutation| refutation.atom))
            .chain([!decisions[first].atom]);
        let mut atoms = atoms.map(|atom| self.engine.portable(atom)).collect::<Option<Vec<_>>>()?;
        let mut seen = HashSet::new();
        atoms.retain(|&atom| seen.insert(atom));
        if atoms.iter().all(|&atom| self.engine.store.known_truth(atom) != Some(false)) {
            self.engine.store.forget_known_solution();
        }
        self.path.decisions[first].is_closed = true;
        if L::ON {
            self.path.floor = self.path.floor.max(Level(first as u32 + 1));
        }
        Some(atoms)
    }

    /// Leaves a part that is done, for the one that `atoms` lead to.
    pub fn enter(&mut self, atoms: Vec<Atom>) {
        // Only here do another engine's variables come in, and their domains are read unchecked.
        let is_ours = |atom: &Atom| self.engine.is_of_model(atom.variable());
        assert!(atoms.iter().all(is_ours), "the part is of another model");
        self.path.floor = Level::ROOT;
        self.backtrack(Level::ROOT);
        self.assume(atoms);
    }
}
