//! What one tree gives to and takes from others: incumbents, nogoods and parts of itself.
//!
//! Engines that compiled one model alike agree on its variables, and so on atoms over them.

use std::collections::HashSet;

use super::Tree;
use crate::engine::{Atom, Conflict, Engine, Learning, Level};
use crate::search::{Part, Targets};

/// Atoms that cannot hold together in a solution that is still wanted.
#[derive(Clone, Debug)]
pub struct Nogood {
    pub atoms: Box<[Atom]>,
    pub glue: u32,
}

/// The size up to which a nogood is worth the others' time.
#[derive(Clone, Copy)]
pub struct Brevity {
    glue: u32,
    atoms: usize,
}

impl Brevity {
    const IN_SMALL_TEAM: Self = Self { glue: 8, atoms: 40 };
    const IN_LARGE_TEAM: Self = Self { glue: 4, atoms: 12 };

    /// Each rival takes in the nogoods of all others, so a large team has to be choosier.
    pub fn among(rivals: usize) -> Self {
        if rivals <= 4 { Self::IN_SMALL_TEAM } else { Self::IN_LARGE_TEAM }
    }

    pub fn admits(self, atoms: &[Atom], glue: u32) -> bool {
        glue <= self.glue && atoms.len() <= self.atoms
    }
}

pub(super) struct Exchange {
    part: Part,
    outbox: Vec<Nogood>,
    /// They wait for the tree to be at its root.
    inbox: Vec<Nogood>,
    /// What a partner's root holds only because the rest has been searched.
    root_refutations: Vec<Atom>,
}

impl Exchange {
    pub fn new(part: Part) -> Self {
        Self { part, outbox: Vec::new(), inbox: Vec::new(), root_refutations: Vec::new() }
    }

    #[inline]
    pub fn offer<L: Learning>(&mut self, engine: &Engine<L>) {
        let (atoms, glue) = engine.nogood();
        if matches!(self.part, Part::Rival(_)) && Brevity::IN_SMALL_TEAM.admits(atoms, glue) {
            let atoms: Option<_> = atoms.iter().map(|&atom| engine.portable(atom)).collect();
            self.outbox.extend(atoms.map(|atoms| Nogood { atoms, glue }));
        }
    }

    pub fn note_root_refutation<L: Learning>(&mut self, atom: Atom, engine: &Engine<L>) {
        if self.part == Part::Partner {
            self.root_refutations.extend(engine.portable(atom));
        }
    }

    pub fn has_mail(&self) -> bool {
        !self.inbox.is_empty()
    }

    pub fn deliver<L: Learning>(&mut self, engine: &mut Engine<L>) -> Result<(), Conflict> {
        self.inbox.drain(..).try_for_each(|nogood| engine.add_nogood(&nogood.atoms, nogood.glue))
    }
}

impl<L: Learning> Tree<L> {
    pub fn is_partner(&self) -> bool {
        self.exchange.part == Part::Partner
    }

    /// The short nogoods that were learnt since the last call, and those still to be taken in.
    pub fn mailboxes(&mut self) -> (&mut Vec<Nogood>, &mut Vec<Nogood>) {
        (&mut self.exchange.outbox, &mut self.exchange.inbox)
    }

    /// The values of the incumbent.
    pub fn targets(&self) -> &Targets {
        self.branching.targets()
    }

    /// Takes note of a solution that was found elsewhere.
    pub fn adopt(&mut self, value: i64, targets: Option<&Targets>) {
        if let Some(objective) = &mut self.objective
            && objective.best.is_none_or(|best| value < best)
        {
            objective.best = Some(value);
            targets.into_iter().for_each(|targets| self.branching.aim_at(targets));
        }
    }

    /// Gives up the other branch of the first open decision, as the atoms that lead to it.
    pub fn split(&mut self) -> Option<Vec<Atom>> {
        let first = self.decisions.iter().position(|decision| !decision.is_closed)?;
        if self.decisions[first].is_hidden {
            return None;
        }
        let above = self.decisions[..first].iter().filter(|decision| decision.assumption.is_none());
        let refuted =
            self.refutations.iter().filter(|refutation| refutation.level.0 as usize <= first);
        let path = (self.exchange.root_refutations.iter().chain(&self.assumptions).copied())
            .chain(above.map(|decision| decision.atom))
            .chain(refuted.map(|refutation| refutation.atom))
            .chain([!self.decisions[first].atom]);
        let mut path = path.map(|atom| self.engine.portable(atom)).collect::<Option<Vec<_>>>()?;
        let mut seen = HashSet::new();
        path.retain(|&atom| seen.insert(atom));
        if path.iter().all(|&atom| self.engine.store.known_truth(atom) != Some(false)) {
            self.engine.store.forget_known_solution();
        }
        self.decisions[first].is_closed = true;
        if L::ON {
            self.floor = self.floor.max(Level(first as u32 + 1));
        }
        Some(path)
    }

    /// Leaves a part that is done, for the one at the end of `path`.
    pub fn enter(&mut self, path: Vec<Atom>) {
        self.floor = Level::ROOT;
        self.backtrack(Level::ROOT);
        self.assume(path);
    }
}
