//! The implication graph, whose edges are built on demand from the causes on the trail.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::clauses::Clauses;
use crate::engine::explanation::Past;
use crate::engine::propagator::AnyPropagator;
use crate::engine::scopes::Scopes;
use crate::engine::trail::{Cause, MeaningId, Position, StepKind};
use crate::engine::{
    Atom, Explanation, IntVar, Learning, Lit, PropagatorId, State, Store, Subject, Table,
};
use crate::ranges::Range;

/// A step that an inference rests on.
#[derive(Clone, Copy, Debug)]
pub struct Premise {
    pub position: Position,
    /// How much of the step is needed if it raised a bound, and 0 otherwise.
    pub bound: i64,
    /// The literal by which it was named, or else [`Lit::TRUE`].
    pub lit: Lit,
}

pub struct ImplicationGraph<'a, L> {
    pub store: &'a Store<L>,
    pub clauses: &'a Clauses,
    pub propagators: &'a Table<PropagatorId, Box<dyn AnyPropagator<L>>>,
    pub scopes: &'a Scopes,
    pub scratch: &'a mut Vec<Atom>,
    /// The engine's work, of which propagators' explanations are a part.
    pub work: &'a mut u64,
    pub stop: &'a AtomicBool,
}

impl<L: Learning> ImplicationGraph<'_, L> {
    #[inline(always)]
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Whether to ask for a reason that the nogood can do without. A propagator is not asked if its
    /// runs have more than the `greatest_weight`, or once the search is stopped.
    #[inline(always)]
    pub fn may_explain(&self, cause: Cause, greatest_weight: u64) -> bool {
        match cause {
            Cause::Decision => false,
            Cause::Deferred(propagator, _) => {
                self.store.schedule.weight(propagator) <= greatest_weight && !self.is_stopped()
            }
            _ => true,
        }
    }

    /// The statement that a premise makes.
    #[inline(always)]
    pub fn atom(&self, position: Position, bound: i64) -> Atom {
        match self.store.trail.steps[position.index()].kind() {
            StepKind::Lit(lit) => Atom::Lit(lit),
            StepKind::Bound(change) => Atom::AtLeast(self.store.trail.change(change).var, bound),
        }
    }

    /// Appends steps that cannot hold together, by the latest conflict.
    pub fn explain_conflict(&mut self, premises: &mut Vec<Premise>) {
        let failure = self.store.failure;
        self.explain_cause(failure.cause, failure.atom, self.store.trail.now(), premises);
        self.locate(!failure.atom, premises);
        if self.store.has_journal() {
            self.store.report_reason(failure.cause, self.atoms(premises));
        }
    }

    /// Tells a journal that the next nogood rests on this explanation of a step.
    #[inline(always)]
    pub fn report(&self, position: Position, bound: i64, premises: &[Premise]) {
        if self.store.has_journal() {
            let atoms = self.atoms(premises).chain([!self.atom(position, bound)]);
            self.store.report_reason(self.store.trail.record(position).cause, atoms);
        }
    }

    fn atoms(&self, premises: &[Premise]) -> impl Iterator<Item = Atom> + Clone {
        premises.iter().map(|step| self.atom(step.position, step.bound))
    }

    /// Appends earlier steps that imply the one at `position`, as far as `bound`.
    #[inline(always)]
    pub fn explain(&mut self, position: Position, bound: i64, premises: &mut Vec<Premise>) {
        let cause = self.store.trail.record(position).cause;
        self.explain_cause(cause, self.atom(position, bound), position, premises);
    }

    #[inline(always)]
    fn explain_cause(
        &mut self,
        cause: Cause,
        atom: Atom,
        at: Position,
        premises: &mut Vec<Premise>,
    ) {
        let start = premises.len();
        match cause {
            Cause::Clause(clause) => {
                for &lit in &self.clauses.lits(clause)[1..] {
                    self.locate_lit(!lit, premises);
                }
            }
            Cause::Lit(lit) => self.locate_lit(lit, premises),
            _ => self.explain_by_atoms(cause, atom, at, premises),
        }
        self.store.audit(Subject::Reason, self.atoms(&premises[start..]).chain([!atom]));
    }

    fn explain_by_atoms(
        &mut self,
        cause: Cause,
        atom: Atom,
        at: Position,
        premises: &mut Vec<Premise>,
    ) {
        let trail = &self.store.trail;
        let atom = if let Atom::Lit(lit) = atom { trail.meaning(lit) } else { atom };
        match cause {
            Cause::Domain => self.explain_by_domain(atom, at, premises),
            Cause::Stored { start, end } => {
                for &atom in &trail.reasons[start as usize..end as usize] {
                    self.locate(atom, premises);
                }
            }
            Cause::Deferred(propagator, tag) => {
                self.scratch.clear();
                let past = Past { before: at, ..self.store.present() };
                self.propagators[propagator].explain(
                    tag,
                    atom,
                    &mut Explanation { past, atoms: self.scratch },
                );
                // It does about a run's work, and reads the past of each variable that a run reads.
                let weight = self.store.schedule.weight(propagator);
                *self.work += weight + (self.scopes.of(propagator).len() as u64).min(8 * weight);
                for &atom in self.scratch.iter() {
                    self.locate(atom, premises);
                }
            }
            Cause::Decision | Cause::Fact | Cause::Clause(_) | Cause::Lit(_) => {}
        }
    }

    fn explain_by_domain(&self, atom: Atom, at: Position, premises: &mut Vec<Premise>) {
        let trail = &self.store.trail;
        match (atom, trail.steps[at.index()].kind()) {
            (Atom::AtLeast(var, bound), StepKind::Bound(change)) => {
                let passed = Range::new(trail.change(change).old_bound, bound - 1);
                self.locate_bound(var, passed.min, premises);
                let passed = if var.is_negated() { passed.negated() } else { passed };
                for lit in self.store.domains.interior[var.id()].literals.equals_within(passed) {
                    self.locate_lit(!lit, premises);
                }
            }
            _ => self.locate_by_bounds(atom, premises),
        }
    }

    /// Appends the steps that made `atom` hold. What holds at the root needs none.
    #[inline]
    pub fn locate(&self, atom: Atom, premises: &mut Vec<Premise>) {
        match atom {
            Atom::Lit(lit) => self.locate_lit(lit, premises),
            Atom::AtLeast(var, bound) => self.locate_bound(var, bound, premises),
            Atom::In(var, value) => {
                if let Some(lit) = self.store.sets.lit(var, value) {
                    self.locate_lit(lit, premises);
                }
            }
            Atom::Equal(var, value) | Atom::NotEqual(var, value) => {
                let hull = self.store.root_bounds(var);
                if !hull.values().contains(&value) {
                    return;
                }
                let is_hole = matches!(atom, Atom::NotEqual(..));
                match self.store.domains.interior[var.id()].literals.equal(var.orient(value)) {
                    Some(lit) => self.locate_lit(lit.negated_if(is_hole), premises),
                    None if self.store.domains.is_hole(var, value) => {}
                    None => self.locate_by_bounds(atom, premises),
                }
            }
        }
    }

    /// Appends the bounds that decide `x = v` or `x ≠ v`.
    fn locate_by_bounds(&self, atom: Atom, premises: &mut Vec<Premise>) {
        match atom {
            Atom::Equal(var, value) => {
                self.locate_bound(var, value, premises);
                self.locate_bound(-var, -value, premises);
            }
            Atom::NotEqual(var, value) if value < self.store.lower(var) => {
                self.locate_bound(var, value + 1, premises);
            }
            Atom::NotEqual(var, value) => self.locate_bound(-var, 1 - value, premises),
            _ => debug_assert!(false, "{atom:?} names no value"),
        }
    }

    #[inline(always)]
    fn locate_bound(&self, var: IntVar, bound: i64, premises: &mut Vec<Premise>) {
        if bound > self.store.domains.root_lower[var] {
            let trail = &self.store.trail;
            let position = trail.change(trail.change_reaching(var, bound)).position;
            premises.push(Premise { position, bound, lit: Lit::TRUE });
        }
    }

    #[inline(always)]
    fn locate_lit(&self, lit: Lit, premises: &mut Vec<Premise>) {
        if let Some(premise) = self.premise(lit) {
            premises.push(premise);
        }
    }

    /// The step that made `lit` true, unless it is true at the root.
    #[inline(always)]
    pub fn premise(&self, lit: Lit) -> Option<Premise> {
        let info = self.store.trail.bools[lit.id()];
        if info.position == Position::ROOT {
            return None;
        }
        let meaning = self.store.trail.meanings[info.meaning];
        let bound = match meaning.atom(lit.is_negated()) {
            Atom::AtLeast(_, needed) if info.meaning != MeaningId::NONE => needed,
            _ => 0,
        };
        Some(Premise { position: info.position, bound, lit })
    }
}
