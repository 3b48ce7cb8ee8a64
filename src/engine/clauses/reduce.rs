//! Clause reduction: nogoods that have not taken part in recent conflicts are deleted.

use super::reduction::Reduction;
use super::{ClauseRef, Clauses};
use crate::engine::trail::{Cause, Trail};
use crate::engine::{Key, Learning, State, Store};
use crate::origin::Origin;

/// Each reduction raises the capacity by a sixteenth, but by no more than this.
const MOST_GROWTH: usize = 50;

impl Clauses {
    /// Pins the nogoods that are causes above the root, in place of those that were pinned.
    pub fn pin_causes(&mut self, trail: &Trail) {
        let Reduction { first_nogood: Some(first), pinned, .. } = &mut self.reduction else {
            return;
        };
        *pinned = causes_from(*first, trail).into_iter().map(|(clause, _)| clause).collect();
    }

    /// Deletes the less active half of the deletable nogoods, if there are too many. The search
    /// stays complete, since its runs between restarts grow.
    pub fn reduce_if_due<L: Learning>(&mut self, store: &mut Store<L>) {
        let Reduction { first_nogood: Some(first), deletable, capacity, .. } = self.reduction
        else {
            return;
        };
        let has_room = self.reduction.new_words < self.reduction.most_new_words;
        if deletable <= capacity && has_room {
            return;
        }
        let mut activities: Vec<f32> = (self.arena.clauses_from(first))
            .filter(|&clause| self.arena.rating(clause).is_deletable())
            .map(|clause| self.arena.activity(clause))
            .collect();
        let median = match activities.len() {
            0 => 0.0,
            count => *activities.select_nth_unstable_by(count / 2, f32::total_cmp).1,
        };
        self.recent.clear();
        self.compact(first, median, store);
        self.reduction.new_words = 0;
        self.reduction.capacity += (capacity / 16).clamp(1, MOST_GROWTH);
    }

    /// Rewrites the clauses from `first` on, without those that are satisfied at the root, or are
    /// deletable, not pinned and no more active than `threshold`. A cause on the trail always stays.
    fn compact<L: Learning>(&mut self, first: ClauseRef, threshold: f32, store: &mut Store<L>) {
        let is_moved = |clause: ClauseRef| !clause.is_binary() && clause.index() >= first.index();
        let old = self.arena.split_off(first);
        let old_clauses = || old.clauses_from(ClauseRef::from_index(0));

        let mut watched: Vec<_> = old_clauses().flat_map(|clause| &old.lits(clause)[..2]).collect();
        watched.sort_unstable_by_key(|lit| lit.index());
        watched.dedup();
        for &lit in watched {
            self.watches.retain(lit, |watch| !is_moved(watch.clause));
        }

        let mut causes = causes_from(first, &store.trail).into_iter().peekable();
        let mut pinned = std::mem::take(&mut self.reduction.pinned).into_iter().peekable();

        self.reduction.deletable = 0;
        let mut lits = Vec::new();
        for clause in old_clauses() {
            let (rating, activity) = (old.rating(clause), old.activity(clause));
            let was_at = ClauseRef::from_index(first.index() + clause.index());
            let step = causes.next_if(|&(cause, _)| cause == was_at).map(|(_, step)| step);
            let is_pinned = pinned.next_if_eq(&was_at).is_some();
            let root = store.present().root();
            let is_idle = !is_pinned && rating.is_deletable() && activity <= threshold;
            let holds = || old.lits(clause).iter().any(|&lit| root.is_true(lit));
            if step.is_none() && (is_idle || holds()) {
                if store.has_journal() {
                    store.note_nogood_deleted(was_at, holds());
                }
                continue;
            }
            let (watched, rest) = old.lits(clause).split_at(2);
            lits.clear();
            lits.extend(watched.iter().chain(rest.iter().filter(|&&lit| !root.is_false(lit))));
            let cause = self.add_rated(&lits, rating.aged(), Origin::Search);
            store.note_nogood_moved(was_at, cause);
            if let Cause::Clause(moved) = cause {
                self.arena.set_activity(moved, activity);
                self.reduction.pinned.extend(is_pinned.then_some(moved));
            }
            if let Some(step) = step {
                store.trail.records[step].cause = cause;
            }
        }
    }
}

/// The clauses from `first` on that are causes above the root, in order, each with its step.
fn causes_from(first: ClauseRef, trail: &Trail) -> Vec<(ClauseRef, usize)> {
    let above_root = trail.checkpoints.first().map_or(trail.now(), |mark| mark.steps);
    let mut causes: Vec<_> = (above_root.index()..trail.records.len())
        .filter_map(|step| match trail.records[step].cause {
            Cause::Clause(clause) if clause.index() >= first.index() => Some((clause, step)),
            _ => None,
        })
        .collect();
    causes.sort_unstable_by_key(|(clause, _)| clause.index());
    causes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::WithLearning;
    use crate::engine::clauses::Glue;
    use crate::tuning::Tuning;

    /// The most words that the nogoods took, and the room in the watch lists at the end.
    struct Memory {
        words: usize,
        watches: usize,
    }

    const VARIABLES: usize = 200;

    /// Lets many nogoods of one glue pass, each of which is used once.
    fn memory_for(glue: Glue) -> Memory {
        let (mut store, mut clauses) = (Store::<WithLearning>::new(), Clauses::new(&Tuning::TINY));
        let (mut lits, mut words) = (Vec::from_iter((0..VARIABLES).map(|_| store.new_bool())), 0);
        // Each on a level of its own, so that a use does not lower the glue.
        for &lit in &lits {
            store.open_level();
            store.assign(!lit, Cause::Decision);
        }
        for conflict in 0..20_000 {
            if conflict % 100 == 0 {
                lits.rotate_left(1);
            }
            let cause = clauses.add(&lits[..20], glue, Origin::Search);
            let Cause::Clause(nogood) = cause else { panic!("{cause:?} is not in the arena") };
            clauses.bump(&[nogood], &store.trail);
            clauses.reduce_if_due(&mut store);
            words = words.max(clauses.arena.end().index());
        }
        Memory { words, watches: clauses.watches.room() }
    }

    #[test]
    fn memory_stays_level_however_many_unprotected_nogoods_pass() {
        let Memory { words, watches } = memory_for(Glue(9));
        assert!(words < 3 * Tuning::TINY.most_new_nogood_words, "{words}");
        assert!(watches < 10 * VARIABLES, "{watches}");
    }

    #[test]
    fn memory_stays_level_in_the_protected_tiers() {
        for (glue, reductions) in [(Glue::MIDDLE, 6), (Glue::CORE, 110)] {
            let Memory { words, watches } = memory_for(glue);
            assert!(words < reductions * Tuning::TINY.most_new_nogood_words, "{glue:?}: {words}");
            assert!(watches < 10 * VARIABLES + words / 2, "{glue:?}: {watches}");
        }
    }
}
