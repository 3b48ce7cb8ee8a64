//! Vivification shortens nogoods (Luo, Li, Xiao, Manyà and Lü, 2017). A nogood's atoms are decided in
//! turn. If propagation fails before all of them are, or denies one, the decisions that this
//! follows from are a nogood too, which subsumes the first.

use super::{Atom, Engine, Halt, Learning, Level, Lit, State, StoredReason, Subject};

impl<L: Learning> Engine<L> {
    /// At the root, vivifies the most active nogoods for about this much work. A journal is told
    /// nothing of it, so there must be none.
    pub fn vivify(&mut self, work: u64) -> Result<(), Halt> {
        debug_assert!(self.store.is_at_root() && !self.store.has_journal());
        let (end, mut candidates) = (self.work() + work, self.clauses.candidates_to_vivify());
        self.propagate()?;
        while self.work() < end
            && let Some(clause) = candidates.pop()
        {
            self.clauses.mark_vivified(clause);
            let old = self.clauses.lits(clause).to_vec();
            let found = self.refute_part_of(&old);
            self.backtrack(Level::ROOT);
            let Some(nogood) = found?.filter(|atoms| atoms.len() < old.len()) else { continue };
            self.store.audit(Subject::Nogood, nogood.iter().copied());
            match Vec::from_iter(nogood.iter().map(|&atom| !self.store.lit(atom))).as_slice() {
                [] => return Err(self.store.fail(StoredReason::FACT).into()),
                &[unit] => self.store.enforce(unit, StoredReason::FACT)?,
                lits => self.clauses.supersede(clause, lits),
            }
            self.propagate()?;
        }
        Ok(())
    }

    /// Atoms that cannot hold together, each of which the negation of one of the `lits` implies.
    fn refute_part_of(&mut self, lits: &[Lit]) -> Result<Option<Vec<Atom>>, Halt> {
        if lits.iter().any(|&lit| self.store.is_true(lit)) {
            return Ok(None);
        }
        let atoms = |decisions: Vec<(Level, Atom)>| decisions.into_iter().map(|(_, atom)| atom);
        for &lit in lits {
            if self.store.is_true(lit) {
                let decisions = atoms(self.decisions_behind(lit.into()));
                return Ok(Some(decisions.chain([(!lit).into()]).collect()));
            } else if !self.store.is_false(lit) {
                self.decide((!lit).into());
                match self.propagate() {
                    Ok(()) => {}
                    Err(Halt::Stopped) => return Err(Halt::Stopped),
                    Err(Halt::Conflict) => {
                        return Ok(Some(atoms(self.decisions_behind_conflict()).collect()));
                    }
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::{Atom, Engine, State, WithLearning};

    /// The clauses rule out `a ∧ b`, which propagation alone does not show.
    fn a_denies_b(vivification: u64) -> bool {
        let mut engine = Engine::<WithLearning>::new(Default::default());
        let [a, b, c, d] = [(); 4].map(|()| engine.store.new_bool());
        engine.add_clause([!a, !b, d]).unwrap();
        engine.add_clause([!a, !b, !d]).unwrap();
        engine.add_nogood(&[a, b, c].map(Atom::from), 2).unwrap();
        engine.vivify(vivification).unwrap();
        engine.decide(a.into());
        engine.propagate().unwrap();
        engine.store.is_false(b)
    }

    #[test]
    fn a_nogood_loses_an_atom_that_the_clauses_do_not_need() {
        assert!(!a_denies_b(0));
        assert!(a_denies_b(1000));
    }
}
