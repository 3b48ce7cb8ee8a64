//! The end of the model's variables, and the literals of atoms that are made after it.
//!
//! Those literals serve nogoods. Once no clause has them they are used again for other atoms, so
//! that a long search over wide domains keeps its size.

use super::{Atom, BoolId, Engine, IntId, Key, Learning, ModelSize, Table, Variable};

impl<L: Learning> Engine<L> {
    /// Marks the variables so far as the model's.
    pub fn settle(&mut self) {
        let (bools, ints) = (self.store.trail.bools.len(), self.store.domains.interior.len());
        self.model_size = ModelSize { bools, ints, ..ModelSize::default() };
    }

    /// The atom as any engine would know it that was given the same model, if it would.
    pub fn portable(&self, atom: Atom) -> Option<Atom> {
        let atom = if let Atom::Lit(lit) = atom { self.store.meaning(lit) } else { atom };
        self.is_of_model(atom.variable()).then_some(atom)
    }

    /// Whether the variable was there when the engine was settled.
    pub fn is_of_model(&self, variable: Variable) -> bool {
        match variable {
            Variable::Bool(id) => id.index() < self.model_size.bools,
            Variable::Int(id) => id.index() < self.model_size.ints,
            Variable::Set(id) => id.index() < self.store.sets.info.len(),
        }
    }

    fn late_literals(&self) -> usize {
        self.store.trail.bools.len() - self.model_size.bools - self.store.spare_lits.len()
    }

    /// Whether there are many, and twice as many as were kept the last time. Looking for them reads
    /// every clause, so the search also has to have done enough work since then.
    pub fn has_idle_literals(&self) -> bool {
        let many = self.tuning.fewest_reclaimed_literals;
        L::ON
            && self.late_literals() >= many.max(2 * self.model_size.kept)
            && self.work() >= self.model_size.next_sweep
    }

    /// At the root, and at a fixpoint.
    pub fn reclaim_literals(&mut self) {
        let mut is_used = Table::<BoolId, bool>::default();
        let read = self.clauses.sweep(&self.store, |lit| *is_used.entry(lit.id()) = true);
        let Self { store, model_size, .. } = self;
        for id in store.domains.interior.keys().collect::<Vec<IntId>>() {
            store.domains.interior[id].literals.retain(|lit| {
                let is_kept = lit.id().index() < model_size.bools || is_used.value(lit.id());
                if !is_kept {
                    // While it is spare it counts as assigned, so that nothing branches on it.
                    store.domains.truth[lit] = true;
                    store.spare_lits.push(lit);
                }
                is_kept
            });
        }
        self.model_size.kept = self.late_literals();
        let entries = (read + self.store.domains.interior.len()) as u64;
        self.model_size.next_sweep = self.work() + self.tuning.work_per_swept_entry * entries;
    }
}
