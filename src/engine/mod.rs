//! Domains, the trail, scheduling, clauses and conflict analysis. The engine knows no constraint.

mod analysis;
mod atom;
mod backoff;
mod clauses;
mod dense;
mod domains;
mod event;
#[cfg(test)]
mod exhaustive;
mod explanation;
mod extend_witness;
mod fixpoint;
mod history;
mod holes;
mod inquiry;
mod journal;
mod learn;
mod learning;
mod lists;
mod literal_index;
mod prefetch;
mod propagator;
mod queue;
mod reclaim;
mod schedule;
mod scopes;
mod sets;
mod status;
mod store;
mod subscriber;
mod tag;
mod trail;
mod transient;
mod vivify;
mod witness;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use crate::table::{Key, Table};
use analysis::Analysis;
pub use analysis::Stopped;
pub use atom::{Atom, BoolId, IntId, IntVar, LIMIT, Lit, SetId, SetVar, Variable};
use backoff::Backoff;
use clauses::{Clauses, Glue};
pub use domains::{Domains, State};
pub use event::{Event, Notice};
#[cfg(test)]
pub use exhaustive::Assignment;
pub use explanation::{Explanation, Past};
pub use fixpoint::Halt;
pub use inquiry::{Creep, Inquiry};
pub use journal::{Certificate, Claim, Entry, Ground, Journal};
pub use learning::{Learning, WithLearning, WithoutLearning};
pub use prefetch::prefetch;
use propagator::AnyPropagator;
pub use propagator::{Blame, Propagator};
pub use schedule::PropagatorId;
use scopes::Scopes;
pub use sets::{SetDomains, SetKind};
pub use status::{Cost, Status};
pub use store::reason::{ElementReason, Reason, StoredReason};
pub use store::{Conflict, Store, Trailed};
pub use subscriber::{Operand, Subscriber};
pub use tag::{Rule, Tag};
use trail::Cause;
pub use trail::{Level, Position};
pub use witness::{AUDITS, Audit, Subject};

use crate::origin::Origin;
use crate::tuning::Tuning;

#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    pub propagations: u64,
    pub nogoods: u64,
    /// Runs of propagators and their explanations, by their weights.
    work: u64,
}

/// How many variables there were when the search began.
#[derive(Clone, Copy, Debug, Default)]
struct ModelSize {
    bools: usize,
    ints: usize,
    /// The later literals that outlived the last reclaiming.
    kept: usize,
    /// The engine's work from which on there may be another.
    next_sweep: u64,
}

pub struct Engine<L> {
    pub store: Store<L>,
    pub statistics: Counters,
    pub tuning: &'static Tuning,
    /// Whether the atoms of a nogood on one level give way to their common cause.
    pub shrinks_nogoods: bool,
    /// Where the clauses, propagators and facts come from that are added now.
    origin: Origin,
    /// It is called when one fixpoint takes suspiciously many runs, and may narrow or fail.
    pub on_creep: fn(&mut Self, &Creep) -> Result<(), Conflict>,
    clauses: Clauses,
    propagators: Table<PropagatorId, Box<dyn AnyPropagator<L>>>,
    origins: Table<PropagatorId, Origin>,
    /// One for each redundant propagator. It ends with the last of those.
    backoffs: Table<PropagatorId, Option<Backoff>>,
    scopes: Scopes,
    /// The last propagators ran only once, on these levels.
    transients: Vec<Level>,
    /// Whether some watches or subscriptions may be deferred.
    has_deferred: bool,
    /// It is kept from one propagator to the next for its buffer.
    subscriber: Subscriber,
    /// The propagator that ran last, unless the clauses have run since.
    culprit: Option<PropagatorId>,
    analysis: Analysis,
    model_size: ModelSize,
    stop: Arc<AtomicBool>,
    clause: Vec<Lit>,
    scratch: Vec<Atom>,
}

impl<L: Learning> Engine<L> {
    /// An engine that gives up propagating once `stop` is set.
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        Self::tuned(stop, &Tuning::SHIPPED)
    }

    pub fn tuned(stop: Arc<AtomicBool>, tuning: &'static Tuning) -> Self {
        Self {
            tuning,
            shrinks_nogoods: true,
            origin: Origin::default(),
            on_creep: |_, _| Ok(()),
            origins: Table::default(),
            store: Store::new(),
            statistics: Counters::default(),
            clauses: Clauses::new(tuning),
            propagators: Table::default(),
            backoffs: Table::default(),
            scopes: Scopes::default(),
            transients: Vec::new(),
            subscriber: Subscriber::default(),
            has_deferred: false,
            culprit: None,
            analysis: Analysis::default(),
            model_size: ModelSize::default(),
            stop,
            clause: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// A measure of the work done so far, which is the same in every run.
    #[inline]
    pub fn work(&self) -> u64 {
        self.statistics.work + self.clauses.work() + self.store.work
    }

    pub fn charge(&mut self, work: usize) {
        self.store.charge(work);
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn set_origin(&mut self, origin: Origin) {
        self.origin = origin;
        if let Some(reporter) = &mut self.store.reporter {
            reporter.current = Ground::Constraint(origin);
        }
    }

    /// Adds a propagator at the root. It first runs in the next [`Self::propagate`].
    pub fn post<P: Propagator>(&mut self, propagator: P) {
        self.add(Box::new(propagator));
    }

    /// The same for one that only strengthens others, which enforce its constraint. Above the root,
    /// it [may be passed over](backoff). So it must not ask for reports or keep a budget.
    pub fn post_redundant<P: Propagator>(&mut self, propagator: P) {
        let id = self.add(Box::new(propagator));
        *self.backoffs.entry(id) = Some(Backoff::default());
    }

    /// The same for one that may be [retired](Self::retire).
    pub fn post_replaceable<P: Propagator>(&mut self, propagator: P) -> PropagatorId {
        self.add(Box::new(propagator))
    }

    /// At the root, keeps a propagator from ever running again. Another has to take its place.
    pub fn retire(&mut self, id: PropagatorId) {
        debug_assert!(self.store.is_at_root());
        self.store.schedule.retire(id);
    }

    fn add(&mut self, propagator: Box<dyn AnyPropagator<L>>) -> PropagatorId {
        debug_assert!(self.transients.is_empty());
        let id = self.store.schedule.add(propagator.cost());
        propagator.subscribe(&mut self.subscriber);
        let operands = self.subscriber.operands();
        self.scopes.push(operands.map(|operand| self.store.subject(operand.variable())));
        self.subscriber.register(id, &mut self.store);
        self.has_deferred = true;
        self.propagators.push(propagator);
        self.origins.push(self.origin);
        if let Some(reporter) = &mut self.store.reporter {
            reporter.grounds.push(Ground::Constraint(self.origin));
        }
        self.store.schedule.set_scope_size(id, self.scopes.of(id).len());
        if self.scopes.has_repeat(id, |variable| !self.store.is_fixed(variable)) {
            self.store.schedule.distrust(id);
        }
        id
    }

    /// Adds a clause for good.
    ///
    /// Above the root its atoms must be literals or bounds, and one must not be false. It then
    /// catches every assignment that violates it, but may miss a chance to propagate.
    pub fn add_clause(
        &mut self,
        atoms: impl IntoIterator<Item = impl Into<Atom>>,
    ) -> Result<(), Conflict> {
        self.scratch.clear();
        self.scratch.extend(atoms.into_iter().map(Into::into));
        self.add_scratch_clause(Glue::PERMANENT)
    }

    /// Adds a nogood from elsewhere, at the root. It may be deleted like those that were learnt here.
    pub fn add_nogood(&mut self, atoms: &[Atom], glue: u32) -> Result<(), Conflict> {
        self.scratch.clear();
        self.scratch.extend(atoms.iter().map(|&atom| !atom));
        self.add_scratch_clause(Glue::of(glue + 1))
    }

    fn add_scratch_clause(&mut self, glue: Glue) -> Result<(), Conflict> {
        let (store, lits) = (&mut self.store, &mut self.clause);
        store.audit(Subject::Nogood, self.scratch.iter().map(|&atom| !atom));
        let at_root = store.trail.at_root();
        if at_root {
            if self.scratch.iter().any(|&atom| store.holds(atom)) {
                return Ok(());
            }
            self.scratch.retain(|&atom| !store.holds(!atom) || store.is_at_limit(!atom));
            if let [unit] = self.scratch[..] {
                return store.enforce(unit, StoredReason::FACT);
            }
        }
        lits.clear();
        lits.extend(self.scratch.iter().map(|&atom| store.lit(atom)));
        lits.retain(|&lit| lit != Lit::FALSE);
        lits.sort_unstable_by_key(|lit| lit.index());
        lits.dedup();
        if lits.first() == Some(&Lit::TRUE) || lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Ok(());
        }
        if !at_root {
            lits.sort_by_key(|&lit| store.is_false(lit));
            lits.resize(lits.len().max(2), Lit::FALSE);
        }
        match lits[..] {
            [] => Err(store.fail(StoredReason::FACT)),
            [unit] => store.enforce(unit, StoredReason::FACT),
            _ => {
                if store.has_journal() {
                    store.report_for_good(&Vec::from_iter(lits.iter().map(|&lit| (!lit).into())));
                }
                self.clauses.add(lits, glue, self.origin);
                self.has_deferred = true;
                Ok(())
            }
        }
    }

    pub fn level(&self) -> Level {
        self.store.trail.level()
    }

    /// Opens a level on which `atom` holds. It must be undecided, and propagation at its fixpoint.
    pub fn decide(&mut self, atom: Atom) {
        debug_assert!(!self.store.holds(atom) && !self.store.holds(!atom), "{atom:?} is decided");
        // A level has one decision, so `x = v` may not be two bounds.
        let atom = match atom {
            Atom::Equal(..) if L::ON => self.store.lit(atom).into(),
            _ => atom,
        };
        self.store.open_level();
        self.store.audit_decision(atom);
        let decided = self.store.apply(atom, Cause::Decision);
        debug_assert!(decided.is_ok());
    }

    pub fn backtrack(&mut self, level: Level) {
        let changes = self.store.trail.changes.len();
        self.store.backtrack(level);
        self.drop_transients_above(level);
        self.charge(changes - self.store.trail.changes.len());
    }

    /// Shows `visit` the variables of the propagator or the clause that failed last.
    pub fn visit_culprits(&self, mut visit: impl FnMut(Variable)) {
        let mut visit_lit = |lit| visit(self.store.meaning(lit).variable());
        match (self.culprit, self.store.failure.cause, self.store.failure.atom) {
            (Some(id), ..) if let Some(blame) = self.propagators[id].blame() => {
                let variables = blame.variables.into_iter();
                variables.map(|variable| self.store.subject(variable)).for_each(visit);
            }
            (Some(id), ..) => self.scopes.of(id).iter().copied().for_each(visit),
            (None, Cause::Clause(clause), _) => {
                self.clauses.lits(clause).iter().copied().for_each(visit_lit);
            }
            (None, Cause::Lit(first), Atom::Lit(second)) => {
                visit_lit(first);
                visit_lit(second);
            }
            _ => {}
        }
    }

    /// The origin of the propagator or the clause that failed last, or else of what was being added.
    pub fn origin_of_failure(&self) -> Origin {
        match (self.culprit, self.store.failure.cause, self.store.failure.atom) {
            (Some(id), ..) => {
                self.propagators[id].blame().map_or(self.origins[id], |blame| blame.origin)
            }
            (None, Cause::Clause(clause), _) => self.clauses.origin(clause),
            (None, Cause::Lit(first), Atom::Lit(second)) => {
                self.clauses.origin_of_binary([!first, second]).unwrap_or(self.origin)
            }
            _ => self.origin,
        }
    }

    /// Every variable, the literals of atoms included.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<L> {
        let ints = self.store.domains.interior.keys().map(Variable::Int);
        let sets = self.store.sets.info.keys().map(Variable::Set);
        self.store.trail.bools.keys().skip(1).map(Variable::Bool).chain(sets).chain(ints)
    }

    /// The name of each propagator's type, and the operands that it subscribes to.
    pub fn propagators(&self) -> impl Iterator<Item = (&'static str, Vec<Operand>)> {
        self.propagators.keys().map(|id| {
            let (propagator, mut subscriber) = (&self.propagators[id], Subscriber::default());
            propagator.subscribe(&mut subscriber);
            (propagator.type_name(), subscriber.operands().collect())
        })
    }

    pub fn propagator_count(&self) -> usize {
        self.propagators.len()
    }

    /// Whether a value was ever ruled out only because it lies beyond [`LIMIT`]. If so, exhausting
    /// the search proves nothing about the integers at large.
    pub fn reached_limit(&self) -> bool {
        self.store.reached_limit
    }

    /// Notes that the search leaves a branch that it has not refuted, as it does at the limit.
    pub fn forfeit_proof(&mut self) {
        self.store.reached_limit = true;
        self.store.forget_known_solution();
    }

    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.stop.clone()
    }
}
