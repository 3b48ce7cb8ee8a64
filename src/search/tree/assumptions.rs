//! Assumptions: decisions that come first in each run, and are never turned round (Eén and
//! Sörensson, 2003).

use super::path::{Decision, Path};
use crate::engine::{Atom, Engine, Learning, State, Store, Trailed};

pub struct Assumptions {
    pub atoms: Vec<Atom>,
    /// How many of them hold.
    placed: Trailed,
    /// Whether one that is false is passed over, until all have had their turn.
    is_lenient: bool,
    /// While learning, those that were last refuted together.
    pub core: Vec<CoreMember>,
}

#[derive(Clone, Copy)]
pub struct CoreMember {
    /// The assumption's place among the others.
    pub place: usize,
    /// As much of it as the refutation needs.
    pub needed: Atom,
}

/// The assumptions cannot all hold.
pub struct Refuted;

impl Assumptions {
    pub fn new<L: Learning>(store: &mut Store<L>) -> Self {
        Self {
            atoms: Vec::new(),
            placed: store.new_counter(0),
            is_lenient: false,
            core: Vec::new(),
        }
    }

    pub fn replace<L: Learning>(
        &mut self,
        atoms: Vec<Atom>,
        is_lenient: bool,
        store: &mut Store<L>,
    ) {
        (self.atoms, self.is_lenient) = (atoms, is_lenient);
        store.set_counter(self.placed, 0);
    }

    /// The place of the first that has yet to be made.
    #[inline]
    pub fn pending<L: Learning>(&self, store: &mut Store<L>) -> Option<usize> {
        if self.atoms.is_empty() {
            return None;
        }
        let rest = store.advance(self.placed, &self.atoms, |&atom, domains| {
            domains.holds(atom) || (self.is_lenient && domains.holds(!atom))
        });
        (!rest.is_empty()).then_some(self.atoms.len() - rest.len())
    }

    #[inline]
    pub fn next<L: Learning>(
        &mut self,
        engine: &mut Engine<L>,
        path: &Path,
    ) -> Result<Option<Decision>, Refuted> {
        let Some(place) = self.pending(&mut engine.store) else { return Ok(None) };
        if engine.store.holds(!self.atoms[place]) {
            self.find_core(place, engine, path);
            return Err(Refuted);
        }
        Ok(Some(Decision { assumption: Some(place as u32), ..Decision::closed(self.atoms[place]) }))
    }

    /// At the first conflict below all assumptions, those that were passed over are dropped.
    #[inline]
    pub fn end_leniency<L: Learning>(&mut self, store: &Store<L>) {
        if self.is_lenient && store.counter(self.placed) == self.atoms.len() {
            self.is_lenient = false;
            for atom in self.atoms.iter_mut().filter(|atom| !store.holds(**atom)) {
                *atom = Atom::TRUE;
            }
        }
    }

    /// The assumption at `place` is false.
    fn find_core<L: Learning>(&mut self, place: usize, engine: &mut Engine<L>, path: &Path) {
        self.core.clear();
        if !L::ON {
            return;
        }
        let denial = match !self.atoms[place] {
            Atom::AtLeast(var, _) => Atom::AtLeast(var, engine.store.lower(var)),
            denial => denial,
        };
        self.core.push(CoreMember { place, needed: !denial });
        for (level, needed) in engine.decisions_behind(denial) {
            let place = path.decisions[level.parent().0 as usize].assumption;
            self.core.extend(place.map(|place| CoreMember { place: place as usize, needed }));
        }
    }
}
