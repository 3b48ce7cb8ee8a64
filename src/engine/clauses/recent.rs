//! Eager subsumption. A new nogood is often a shorter form of one that was learnt just before it, so
//! it is compared with the latest few. The idea is from CaDiCaL.

use std::collections::VecDeque;

use super::arena::{Arena, ClauseRef};
use crate::engine::{Lit, Table};

/// So many nogoods are compared.
const WINDOW: usize = 20;

#[derive(Debug, Default)]
pub struct Recent {
    nogoods: VecDeque<ClauseRef>,
    /// All are false between uses.
    is_in_latest: Table<Lit, bool>,
}

impl Recent {
    /// Marks the recent nogoods that have all of `lits`, so that the next reduction deletes them.
    pub fn discard_subsumed(&mut self, lits: &[Lit], arena: &mut Arena) {
        lits.iter().for_each(|&lit| *self.is_in_latest.entry(lit) = true);
        self.nogoods.retain(|&nogood| {
            let old = arena.lits(nogood);
            let shared = old.iter().filter(|&&lit| self.is_in_latest.value(lit));
            let is_subsumed = old.len() >= lits.len() && shared.count() == lits.len();
            if is_subsumed {
                arena.discard(nogood);
            }
            !is_subsumed
        });
        lits.iter().for_each(|&lit| self.is_in_latest[lit] = false);
    }

    pub fn push(&mut self, nogood: ClauseRef) {
        if self.nogoods.len() == WINDOW {
            self.nogoods.pop_front();
        }
        self.nogoods.push_back(nogood);
    }

    /// It has to come before the nogoods move.
    pub fn clear(&mut self) {
        self.nogoods.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Key;
    use crate::engine::clauses::rating::{Glue, Rating};

    #[test]
    fn only_nogoods_that_have_every_literal_are_discarded() {
        let lits = |indices: &[usize]| Vec::from_iter(indices.iter().copied().map(Lit::from_index));
        let (mut arena, mut recent) = (Arena::default(), Recent::default());
        let nogoods = [&[2, 4, 6, 8][..], &[2, 5, 6, 8], &[6, 4, 2], &[4, 6, 10]].map(|indices| {
            let nogood = arena.push(&lits(indices), Rating::new(Glue::CORE), 1.0);
            recent.push(nogood);
            nogood
        });
        recent.discard_subsumed(&lits(&[2, 4, 6]), &mut arena);
        let are_deletable = nogoods.map(|nogood| arena.rating(nogood).is_deletable());
        assert_eq!(are_deletable, [true, false, true, false]);
    }
}
