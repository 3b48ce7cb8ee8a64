//! The branch from the root to the current node.

use crate::engine::{Atom, Level};

/// The decision that opens a level.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub atom: Atom,
    /// Whether its negation has been explored, or need not be.
    pub is_closed: bool,
    /// Whether it was made when everything that tells solutions apart was already fixed.
    pub is_hidden: bool,
    /// Its place among the assumptions, if it is one.
    pub assumption: Option<u32>,
}

impl Decision {
    pub fn open(atom: Atom, is_hidden: bool) -> Self {
        Self { atom, is_closed: false, is_hidden, assumption: None }
    }

    pub fn closed(atom: Atom) -> Self {
        Self { is_closed: true, ..Self::open(atom, false) }
    }
}

/// The negation of an exhausted decision, made to hold at its parent's level.
#[derive(Clone, Copy, Debug)]
pub struct Refutation {
    pub atom: Atom,
    pub level: Level,
}

pub struct Path {
    pub decisions: Vec<Decision>,
    /// Without learning, restarts and work stealing need to know these.
    pub refutations: Vec<Refutation>,
    /// Backjumps and restarts do not go above this level.
    pub floor: Level,
}

impl Path {
    pub const EMPTY: Self =
        Self { decisions: Vec::new(), refutations: Vec::new(), floor: Level::ROOT };

    pub fn backtrack(&mut self, level: Level) {
        self.decisions.truncate(level.0 as usize);
        while self.refutations.pop_if(|refutation| refutation.level > level).is_some() {}
    }

    /// The decisions down to `level`.
    pub fn above(&self, level: Level) -> &[Decision] {
        &self.decisions[..level.0 as usize]
    }

    /// The level at which everything that tells solutions apart became fixed.
    pub fn shown_depth(&self) -> Level {
        Level(self.decisions.partition_point(|decision| !decision.is_hidden) as u32)
    }

    /// A clause for each refutation down to `deepest`: its branch implies it (Lecoutre et al., 2007).
    pub fn clauses(&self, deepest: Level) -> Vec<Vec<Atom>> {
        let clause = |refutation: &Refutation| {
            let branch = self.above(refutation.level).iter().map(|decision| !decision.atom);
            branch.chain([refutation.atom]).collect()
        };
        self.refutations
            .iter()
            .filter(|refutation| refutation.level <= deepest)
            .map(clause)
            .collect()
    }
}
