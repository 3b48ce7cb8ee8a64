//! The standing of the nogoods: their activities, their tiers, and which are yet to be vivified.

use smallvec::SmallVec;

use super::rating::Glue;
use super::{ClauseRef, Clauses};
use crate::engine::trail::{Cause, Level, Trail};
use crate::engine::{Key, Lit};
use crate::origin::Origin;

const ACTIVITY_DECAY: f32 = 0.999;
const ACTIVITY_CEILING: f32 = 1e20;

impl Clauses {
    /// Credits the clauses that one conflict was resolved with.
    pub fn bump(&mut self, used: &[ClauseRef], trail: &Trail) {
        let Some(first) = self.reduction.first_nogood else { return };
        for &clause in used.iter().filter(|clause| clause.index() >= first.index()) {
            self.arena.set_activity(clause, self.arena.activity(clause) + self.reduction.increment);
            let rating = self.arena.rating(clause);
            let glue =
                if rating.glue > Glue::CORE { low_glue(self.lits(clause), trail) } else { None };
            self.arena.set_rating(clause, rating.used_with(glue.unwrap_or(rating.glue)));
        }
        self.reduction.increment /= ACTIVITY_DECAY;
        if self.reduction.increment > ACTIVITY_CEILING {
            self.reduction.increment /= ACTIVITY_CEILING;
            for clause in self.arena.clauses_from(first).collect::<Vec<_>>() {
                self.arena.set_activity(clause, self.arena.activity(clause) / ACTIVITY_CEILING);
            }
        }
    }

    /// The nogoods that are worth vivifying, the most active last.
    pub fn candidates_to_vivify(&self) -> Vec<ClauseRef> {
        let Self { arena, reduction, .. } = self;
        let nogoods = reduction.first_nogood.iter().flat_map(|&first| arena.clauses_from(first));
        let mut candidates =
            Vec::from_iter(nogoods.filter(|&clause| arena.rating(clause).is_worth_vivifying()));
        candidates.sort_unstable_by(|&a, &b| arena.activity(a).total_cmp(&arena.activity(b)));
        candidates
    }

    pub fn mark_vivified(&mut self, clause: ClauseRef) {
        self.arena.set_rating(clause, self.arena.rating(clause).vivified());
    }

    /// Adds a shorter nogood that takes over the standing of `old`. That one goes at the next reduction.
    pub fn supersede(&mut self, old: ClauseRef, lits: &[Lit]) {
        let rating = self.arena.rating(old).used_with(Glue::of(lits.len() as u32 - 1));
        if let Cause::Clause(new) = self.add_rated(lits, rating, Origin::Search) {
            self.arena.set_activity(new, self.arena.activity(old));
        }
        self.arena.discard(old);
    }
}

/// The present glue of literals that are all assigned, unless that is beyond the middle tier.
fn low_glue(lits: &[Lit], trail: &Trail) -> Option<Glue> {
    let mut levels = SmallVec::<[Level; Glue::MIDDLE.0 as usize]>::new();
    for lit in lits {
        let level = trail.record(trail.bools[lit.id()].position).level;
        if !levels.contains(&level) {
            if levels.len() == levels.inline_size() {
                return None;
            }
            levels.push(level);
        }
    }
    Some(Glue::of(levels.len() as u32))
}
