//! Clauses, propagated by two watched literals (Moskewicz et al., 2001) with blockers.

mod arena;
mod credit;
mod rating;
mod recent;
mod reduce;
mod reduction;

use arena::Arena;
pub use arena::ClauseRef;
pub use rating::Glue;
use rating::Rating;
use recent::Recent;
use reduction::Reduction;

use super::lists::Lists;
use super::trail::{Cause, StepKind};
use super::{Conflict, Key, Learning, Lit, State, Store};
use crate::origin::Origin;
use crate::tuning::Tuning;

/// So many visits of a watch count as one unit of work, as a step of the trail does.
const VISITS_PER_STEP: u64 = 4;

#[derive(Clone, Copy, Debug)]
struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Lit,
    clause: ClauseRef,
}

/// A clause's first two literals are its watched ones.
#[derive(Debug)]
pub struct Clauses {
    arena: Arena,
    /// The clauses to visit when a literal becomes false.
    watches: Lists<Lit, Watch>,
    /// The watches that have left the list which is being visited, with their new literals.
    moved: Vec<(Lit, Watch)>,
    /// Each origin with the first of a stretch of clauses in the arena that have it. The clauses that
    /// are moved or deleted all come from the search, and form the last stretch.
    origins: Vec<(ClauseRef, Origin)>,
    reduction: Reduction,
    recent: Recent,
    /// How many watches propagation has looked at, and so many more for each step of the trail.
    visits: u64,
}

impl Clauses {
    pub fn new(tuning: &Tuning) -> Self {
        Self {
            arena: Arena::default(),
            watches: Lists::default(),
            moved: Vec::new(),
            origins: Vec::new(),
            reduction: Reduction::new(tuning),
            recent: Recent::default(),
            visits: 0,
        }
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.visits / VISITS_PER_STEP
    }

    #[inline(always)]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        self.arena.lits(clause)
    }

    /// Adds a clause of two or more literals, and returns it as a cause of the first.
    pub fn add(&mut self, lits: &[Lit], glue: Glue, origin: Origin) -> Cause {
        self.add_rated(lits, Rating::new(glue), origin)
    }

    /// The same for a nogood from conflict analysis.
    pub fn add_learnt(&mut self, lits: &[Lit], glue: Glue) -> Cause {
        self.recent.discard_subsumed(lits, &mut self.arena);
        let cause = self.add(lits, glue, Origin::Search);
        if let Cause::Clause(nogood) = cause {
            self.recent.push(nogood);
        }
        cause
    }

    fn add_rated(&mut self, lits: &[Lit], rating: Rating, origin: Origin) -> Cause {
        let (clause, cause) = if let [_, other] = *lits {
            (ClauseRef::binary(origin), Cause::Lit(!other))
        } else {
            let clause = self.arena.push(lits, rating, self.reduction.increment);
            self.reduction.count(clause, rating, self.arena.end().index() - clause.index());
            if self.origins.last().is_none_or(|&(_, last)| last != origin) {
                self.origins.push((clause, origin));
            }
            (clause, Cause::Clause(clause))
        };
        // No clause moves until there is a nogood, so the watches of the model's clauses can wait.
        let may_wait = rating.glue == Glue::PERMANENT && self.reduction.first_nogood.is_none();
        self.watch(lits[0], lits[1], clause, may_wait);
        cause
    }

    pub fn origin(&self, clause: ClauseRef) -> Origin {
        let stretches = self.origins.partition_point(|(first, _)| first.index() <= clause.index());
        self.origins[stretches - 1].1
    }

    pub fn origin_of_binary(&self, [first, second]: [Lit; 2]) -> Option<Origin> {
        let watches = self.watches.of(first).iter().filter(|watch| watch.blocker == second);
        watches.filter_map(|watch| watch.clause.binary_origin()).next()
    }

    /// Drops the binary clauses that hold at the root, and shows `visit` each literal that is left.
    /// Returns how many entries it has read.
    pub fn sweep(&mut self, root: &impl State, mut visit: impl FnMut(Lit)) -> usize {
        let mut read = self.arena.end().index();
        for lit in self.watches.keys() {
            read += 1 + self.watches.of(lit).len();
            let is_met = |watch: &Watch| {
                watch.clause.is_binary() && (root.is_true(lit) || root.is_true(watch.blocker))
            };
            self.watches.retain(lit, |watch| !is_met(watch));
            if !self.watches.of(lit).is_empty() {
                visit(lit);
            }
        }
        let clauses = self.arena.clauses_from(ClauseRef::from_index(0));
        clauses.flat_map(|clause| self.arena.lits(clause)).copied().for_each(visit);
        read
    }

    fn watch(&mut self, first: Lit, second: Lit, clause: ClauseRef, may_wait: bool) {
        for (lit, blocker) in [(first, second), (second, first)] {
            match may_wait {
                true => self.watches.defer(lit, Watch { blocker, clause }),
                false => self.watches.push(lit, Watch { blocker, clause }),
            }
        }
    }

    /// It has to come between adding a permanent clause and propagating.
    pub fn flush(&mut self) {
        self.watches.flush();
    }

    /// Shows every newly assigned literal to the clauses and to its subscribers.
    #[inline(always)]
    pub fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        if store.trail.propagated < store.trail.steps.len() { self.catch_up(store) } else { Ok(()) }
    }

    #[inline(never)]
    fn catch_up<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        while let Some(&step) = store.trail.steps.get(store.trail.propagated) {
            store.trail.propagated += 1;
            self.look_ahead(store);
            self.visits += VISITS_PER_STEP;
            if let StepKind::Lit(lit) = step.kind() {
                if !self.watches.of(!lit).is_empty() {
                    self.visit(!lit, store)?;
                }
                store.schedule.notify(store.subscribers.lit.of(lit), 1, &store.domains);
            }
        }
        Ok(())
    }

    /// Asks for the watches of a literal that is soon to be propagated. Much of the time would
    /// otherwise go to waiting for them.
    #[inline(always)]
    fn look_ahead<L: Learning>(&self, store: &Store<L>) {
        if let Some(step) = store.trail.steps.get(store.trail.propagated + 1)
            && let lit = step.lit_or_true()
        {
            self.watches.prefetch(!lit);
            store.subscribers.lit.prefetch(lit);
        }
    }

    /// Visits the clauses that watch `falsified`.
    #[inline(always)]
    fn visit<L: Learning>(&mut self, falsified: Lit, store: &mut Store<L>) -> Result<(), Conflict> {
        let watches = self.watches.of_mut(falsified);
        let (mut read, mut kept) = (0, 0);
        let mut result = Ok(());
        while let Some(&watch) = watches.get(read) {
            watches[kept] = watch;
            (read, kept) = (read + 1, kept + 1);
            if store.is_true(watch.blocker) {
                continue;
            }
            let (unit, cause) = if watch.clause.is_binary() {
                (watch.blocker, Cause::Lit(!falsified))
            } else {
                let ([first, second, rest @ ..], cursor) = self.arena.lits_mut(watch.clause) else {
                    continue;
                };
                let other = if *first == falsified { *second } else { *first };
                watches[kept - 1].blocker = other;
                if store.is_true(other) {
                    continue;
                }
                (*first, *second) = (other, falsified);
                if let Some(spare) = cursor.find(rest, |lit| !store.is_false(lit)) {
                    std::mem::swap(second, spare);
                    self.moved.push((*second, Watch { blocker: other, clause: watch.clause }));
                    kept -= 1;
                    continue;
                }
                (other, Cause::Clause(watch.clause))
            };
            if store.is_false(unit) {
                result = Err(store.refute(cause, unit.into()));
                break;
            }
            store.assign(unit, cause);
        }
        self.visits += read as u64;
        if kept < read {
            self.watches.remove(falsified, kept..read);
            self.moved.iter().for_each(|&(lit, watch)| self.watches.push(lit, watch));
            self.moved.clear();
        }
        result
    }
}
