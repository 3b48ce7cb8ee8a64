//! The domains with their history and their subscribers: all that a propagator may touch.

mod backtrack;
mod create;
mod journal;
mod narrow;
pub mod reason;
mod reporter;
mod sets;
mod witness;

use std::marker::PhantomData;

use self::reporter::Reporter;
use super::dense::Dense;
use super::domains::Domains;
use super::explanation::Past;
use super::prefetch::prefetch;
use super::schedule::{Schedule, Subscribers, Subscription};
use super::trail::{Cause, Level, Trail};
use super::witness::Witness;
use super::{Atom, IntVar, LIMIT, Learning, Lit, Notice, SetVar, State, Variable};
use crate::table::key;

use crate::ranges::{Cache, Range};

/// The domains have no solution. The store keeps the details for conflict analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// `cause` implies `atom`, which is false.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    pub cause: Cause,
    pub atom: Atom,
}

key! {
    /// A counter or a word of bits that backtracking restores.
    pub struct Trailed
}

/// Whether a variable without an upper bound has so few values left that a constraint might count
/// them, as though there were none beyond the limit.
#[inline]
fn nears_limit(bounds: Range) -> bool {
    bounds.max == LIMIT && bounds.min > LIMIT - (1 << 32)
}

pub struct Store<L> {
    pub(super) domains: Domains,
    pub(super) trail: Trail,
    pub(super) subscribers: Subscribers,
    pub(super) schedule: Schedule,
    pub(super) failure: Failure,
    pub(super) reached_limit: bool,
    /// The bounds that move while propagation is suspected of creeping.
    pub(super) moving: Option<Vec<IntVar>>,
    /// Literals of atoms that nothing needs any more.
    pub(super) spare_lits: Vec<Lit>,
    pub(super) witness: Option<Box<Witness>>,
    pub(super) reporter: Option<Box<Reporter>>,
    /// What has been [charged](Self::charge).
    pub(super) work: u64,
    /// How often a propagator or a decision has narrowed an integer or a Boolean.
    pub(super) inferences: u32,
    snapshot: Cache,
    trailed: Dense<Trailed, u64>,
    trailed_log: Vec<(Trailed, u64)>,
    learning: PhantomData<L>,
}

impl<L> State for Store<L> {
    #[inline(always)]
    fn lower(&self, var: IntVar) -> i64 {
        self.domains.lower(var)
    }

    #[inline(always)]
    fn contains(&self, var: IntVar, value: i64) -> bool {
        self.domains.contains(var, value)
    }

    #[inline(always)]
    fn is_true(&self, lit: Lit) -> bool {
        self.domains.is_true(lit)
    }

    #[inline(always)]
    fn has(&self, var: SetVar, value: i64) -> bool {
        self.domains.has(var, value)
    }
}

impl<L> std::ops::Deref for Store<L> {
    type Target = Domains;

    #[inline(always)]
    fn deref(&self) -> &Domains {
        &self.domains
    }
}

impl<L: Learning> Store<L> {
    pub(super) fn new() -> Self {
        let mut store = Self {
            domains: Domains::default(),
            trail: Trail::new(),
            subscribers: Subscribers::default(),
            schedule: Schedule::default(),
            failure: Failure { cause: Cause::Fact, atom: Atom::FALSE },
            reached_limit: false,
            moving: None,
            spare_lits: Vec::new(),
            witness: None,
            reporter: None,
            work: 0,
            inferences: 0,
            snapshot: Cache::default(),
            trailed: Dense::default(),
            trailed_log: Vec::new(),
            learning: PhantomData,
        };
        let truth = store.new_bool();
        store.domains.truth[truth] = true;
        store
    }

    /// The index of one more [`Notice::Report`] for the running propagator. It must take them all.
    #[inline(always)]
    pub fn next_report(&mut self) -> Option<usize> {
        self.schedule.next_report()
    }

    /// Records that a bound which the problem does not have may cost solutions.
    pub fn note_limit(&mut self) {
        self.reached_limit = true;
    }

    /// Counts work beyond the weights of propagators' runs.
    #[inline(always)]
    pub fn charge(&mut self, work: usize) {
        self.work += work as u64;
    }

    /// What is left of the running propagator's last budget.
    #[inline(always)]
    pub fn budget(&self) -> i64 {
        self.schedule.budget()
    }

    /// Has the running propagator's report `index` come when `to` is true, instead of `from`.
    /// Backtracking does not move it back.
    pub fn move_watch(&mut self, index: usize, from: Lit, to: Lit) {
        let (propagator, notice) = (self.schedule.running(), Notice::Report(index as u32));
        let lists = &mut self.subscribers.lit;
        let is_ours =
            |watch: &Subscription| watch.propagator == propagator && watch.notice == notice;
        if let Some(place) = lists.of(from).iter().rposition(is_ours) {
            let last = lists.of(from).len() - 1;
            lists.of_mut(from).swap(place, last);
            lists.remove(from, last..last + 1);
        }
        lists.push(to, Subscription { propagator, notice, guard: Lit::TRUE });
    }

    /// The number of steps before the last decision, all of which propagated without a conflict.
    pub fn consistent_steps(&self) -> usize {
        self.trail.checkpoints.last().map_or(0, |mark| mark.steps.index())
    }

    pub fn level(&self) -> Level {
        self.trail.level()
    }

    /// Whether no decision has been made, so that no inference will be asked about.
    pub fn is_at_root(&self) -> bool {
        self.trail.at_root()
    }

    pub fn new_counter(&mut self, value: usize) -> Trailed {
        self.new_word(value as u64)
    }

    #[inline]
    pub fn counter(&self, key: Trailed) -> usize {
        self.word(key) as usize
    }

    #[inline]
    pub fn set_counter(&mut self, key: Trailed, value: usize) {
        self.set_word(key, value as u64);
    }

    pub fn new_word(&mut self, word: u64) -> Trailed {
        self.trailed.push(word)
    }

    #[inline]
    pub fn word(&self, key: Trailed) -> u64 {
        self.trailed[key]
    }

    #[inline]
    pub fn set_word(&mut self, key: Trailed, word: u64) {
        let old = std::mem::replace(&mut self.trailed[key], word);
        if old != word && !self.trail.at_root() {
            self.trailed_log.push((key, old));
        }
    }

    /// Moves a cursor past the items that are done, and returns the rest.
    #[inline]
    pub fn advance<'a, T>(
        &mut self,
        cursor: Trailed,
        items: &'a [T],
        is_done: impl Fn(&T, &Domains) -> bool,
    ) -> &'a [T] {
        let start = self.counter(cursor);
        let done = start + items[start..].iter().take_while(|item| is_done(item, self)).count();
        self.set_counter(cursor, done);
        &items[done..]
    }

    /// The variable that `variable` is an atom of, or else itself.
    #[inline]
    pub fn subject(&self, variable: Variable) -> Variable {
        match variable {
            Variable::Bool(id) => self.meaning(id.lit()).variable(),
            Variable::Int(_) | Variable::Set(_) => variable,
        }
    }

    /// The atom that `lit` stands for, or else the literal itself.
    #[inline(always)]
    pub fn meaning(&self, lit: Lit) -> Atom {
        self.trail.meaning(lit)
    }

    #[inline(always)]
    pub fn prefetch_bounds(&self, var: IntVar) {
        prefetch(&self.domains.lower[var]);
    }

    #[inline(always)]
    pub fn prefetch_lit(&self, lit: Lit) {
        prefetch(&self.domains.truth[lit]);
        prefetch(&self.trail.bools[lit.id()]);
    }

    /// The domains without any decision.
    pub fn root(&self) -> impl State {
        self.present().root()
    }

    pub(super) fn present(&self) -> Past<'_> {
        Past { domains: &self.domains, trail: &self.trail, before: self.trail.now() }
    }

    #[inline]
    pub(super) fn refute(&mut self, cause: Cause, atom: Atom) -> Conflict {
        self.audit_inferences([Atom::FALSE]);
        self.failure = Failure { cause, atom };
        Conflict
    }
}
