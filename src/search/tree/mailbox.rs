//! What waits to leave a tree for others, and what has arrived from them.

use crate::engine::{Atom, Conflict, Engine, Learning};

/// Atoms that cannot hold together in a solution that is still wanted.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Nogood<A = Atom> {
    pub atoms: Box<[A]>,
    pub glue: u32,
}

/// The size up to which a nogood is worth the others' time.
#[derive(Clone, Copy)]
pub struct SharingLimits {
    glue: u32,
    atoms: usize,
}

impl SharingLimits {
    const IN_SMALL_TEAM: Self = Self { glue: 8, atoms: 40 };
    const IN_LARGE_TEAM: Self = Self { glue: 4, atoms: 12 };

    /// Each worker takes in the nogoods of all others, so a large team has to be choosier.
    pub fn among(workers: usize) -> Self {
        if workers <= 4 { Self::IN_SMALL_TEAM } else { Self::IN_LARGE_TEAM }
    }

    pub fn admit(self, atoms: &[Atom], glue: u32) -> bool {
        glue <= self.glue && atoms.len() <= self.atoms
    }
}

#[derive(Default)]
pub struct Mailbox {
    /// The short nogoods that were learnt here, if anyone wants them.
    pub wants_nogoods: bool,
    pub outbox: Vec<Nogood>,
    /// These wait for the tree to be at its root.
    pub inbox: Vec<Nogood>,
    /// So does a solution from elsewhere, as the atoms that hold in it.
    pub(super) solution: Option<Vec<Atom>>,
    /// What the root holds only because the rest has been searched here. Stolen work inherits it.
    pub(super) root_refutations: Vec<Atom>,
}

impl Mailbox {
    /// The literals of atoms may be used again for others, so the outbox holds their meanings.
    #[inline]
    pub(super) fn offer_nogood<L: Learning>(&mut self, engine: &Engine<L>) {
        let (atoms, glue) = engine.nogood();
        if SharingLimits::IN_SMALL_TEAM.admit(atoms, glue) {
            let atoms: Option<_> = atoms.iter().map(|&atom| engine.portable(atom)).collect();
            self.outbox.extend(atoms.map(|atoms| Nogood { atoms, glue }));
        }
    }

    pub(super) fn deliver_nogoods<L: Learning>(
        &mut self,
        engine: &mut Engine<L>,
    ) -> Result<(), Conflict> {
        self.inbox.drain(..).try_for_each(|nogood| engine.add_nogood(&nogood.atoms, nogood.glue))
    }
}
