//! Searches a small problem exhaustively, and checks all that the engine did on the way.

use std::collections::HashSet;

use fastrand::Rng;

use super::analysis::Premise;
use super::sets::SetChange;
use super::trail::{Cause, Position, StepKind};
use super::{
    Atom, Engine, Halt, IntVar, Learning, Level, Lit, SetId, SetVar, State, Table, Variable,
};
use crate::ranges::{Range, Ranges, contains};

/// A value for each variable. The literals of atoms follow from their integers.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    /// Those of the integers and the Booleans.
    pub numbers: Table<Variable, i64>,
    pub sets: Table<SetId, Vec<Range>>,
}

impl State for Assignment {
    fn lower(&self, var: IntVar) -> i64 {
        var.orient(self.numbers.value(Variable::Int(var.id())))
    }

    fn contains(&self, var: IntVar, value: i64) -> bool {
        self.lower(var) == value
    }

    fn is_true(&self, lit: Lit) -> bool {
        lit == Lit::TRUE
            || lit != Lit::FALSE
                && self.numbers.value(Variable::Bool(lit.id())) == i64::from(!lit.is_negated())
    }

    fn has(&self, var: SetVar, value: i64) -> bool {
        contains(&self.sets[var.id()], value) != var.is_negated()
    }
}

/// The atoms of `premises` imply `conclusion`.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Claim {
    premises: Vec<Atom>,
    conclusion: Atom,
}

struct Audit<'a, L> {
    engine: &'a mut Engine<L>,
    random: &'a mut Rng,
    at_fixpoint: &'a mut dyn FnMut(&Engine<L>),
    claims: HashSet<Claim>,
    solutions: Vec<Assignment>,
}

impl<L: Learning> Engine<L> {
    /// Every solution, by random decisions. It panics if a propagator stopped short of its
    /// fixpoint, or if a reason or a nogood fails on one of the solutions. The caller compares
    /// these with brute force.
    pub fn audit(
        &mut self,
        random: &mut Rng,
        at_fixpoint: &mut dyn FnMut(&Self),
    ) -> Vec<Assignment> {
        // No propagator is passed over, so that each can be held to its fixpoint.
        self.backoffs = Table::default();
        let mut audit = Audit {
            engine: self,
            random,
            at_fixpoint,
            claims: HashSet::new(),
            solutions: Vec::new(),
        };
        audit.explore();
        for claim in &audit.claims {
            for solution in &audit.solutions {
                let applies = claim.premises.iter().all(|&atom| solution.holds(atom));
                assert!(
                    !applies || solution.holds(claim.conclusion),
                    "{claim:?} fails on {solution:?}"
                );
            }
        }
        audit.solutions
    }
}

impl<L: Learning> Audit<'_, L> {
    fn explore(&mut self) {
        let result = self.engine.propagate();
        if L::ON && self.engine.level() > Level::ROOT {
            self.claim_steps();
            if result == Err(Halt::Conflict) {
                self.claim_conflict();
            }
        }
        if result.is_err() {
            return;
        }
        self.check_fixpoint();
        (self.at_fixpoint)(self.engine);
        let Some(atom) = self.random_decision() else { return self.record_solution() };
        let level = self.engine.level();
        for branch in [atom, !atom] {
            self.engine.decide(branch);
            self.explore();
            self.engine.backtrack(level);
        }
    }

    fn random_decision(&mut self) -> Option<Atom> {
        let store = &self.engine.store;
        let open: Vec<_> =
            self.engine.variables().filter(|&variable| !store.is_fixed(variable)).collect();
        let atom = match self.random.choice(open)? {
            Variable::Bool(id) => id.lit().into(),
            Variable::Set(id) => {
                let values: Vec<i64> = store.sets.undecided(id).values().take(8).collect();
                Atom::In(id.var(), self.random.choice(values)?)
            }
            Variable::Int(id) => {
                let var = if self.random.bool() { id.var() } else { -id.var() };
                let values: Vec<i64> = store.ranges(var).values().take(8).collect();
                match self.random.bool() {
                    true => Atom::Equal(var, self.random.choice(values)?),
                    false => {
                        Atom::AtLeast(var, self.random.choice(&values[..values.len() - 1])? + 1)
                    }
                }
            }
        };
        Some(if self.random.bool() { atom } else { !atom })
    }

    fn record_solution(&mut self) {
        let mut solution = Assignment::default();
        let store = &self.engine.store;
        for variable in self.engine.variables() {
            match variable {
                Variable::Bool(id) => {
                    *solution.numbers.entry(variable) = store.is_true(id.lit()).into()
                }
                Variable::Int(id) => *solution.numbers.entry(variable) = store.lower(id.var()),
                Variable::Set(id) => {
                    *solution.sets.entry(id) = store.sets.members(id.var()).collect()
                }
            }
        }
        self.solutions.push(solution);
    }

    /// Runs every propagator once more, be it asleep or subsumed. None may have anything to add,
    /// and every literal of an atom must agree with its domain.
    fn check_fixpoint(&mut self) {
        let engine = &mut *self.engine;
        for variable in engine.variables() {
            if let Variable::Bool(id) = variable {
                for lit in [id.lit(), !id.lit()] {
                    let atom = engine.store.meaning(lit);
                    assert_eq!(engine.store.is_true(lit), engine.store.holds(atom), "{atom:?}");
                }
            }
        }
        let level = engine.level();
        let extent = |engine: &Engine<L>| {
            let trail = &engine.store.trail;
            let is_hull = |change: &&SetChange| !matches!(change, SetChange::Diagram { .. });
            (
                trail.steps.len(),
                trail.changes.len(),
                trail.holes.len(),
                trail.sets.iter().filter(is_hull).count(),
            )
        };
        for id in engine.propagators.keys() {
            engine.store.open_level();
            let before = extent(engine);
            engine.store.schedule.pose_as(Some(id));
            let result = engine.propagators[id].propagate(&mut engine.store);
            assert!(result.is_ok() && extent(engine) == before, "{id:?} was not at its fixpoint");
            engine.store.schedule.pose_as(None);
            engine.backtrack(level);
        }
    }

    /// Explains each inference of the current level, and each raised bound at each of its values.
    fn claim_steps(&mut self) {
        let trail = &self.engine.store.trail;
        let start = trail.checkpoints.last().map_or(trail.now(), |mark| mark.steps);
        for position in (start.0..trail.now().0).map(Position) {
            let store = &self.engine.store;
            if let Cause::Decision = store.trail.record(position).cause {
                continue;
            }
            let bounds = match store.trail.steps[position.index()].kind() {
                StepKind::Lit(lit) if matches!(store.meaning(lit), Atom::AtLeast(..)) => continue,
                StepKind::Lit(_) => 0..=0,
                StepKind::Bound(change) => {
                    let change = store.trail.change(change);
                    let after = super::explanation::Past {
                        before: Position(position.0 + 1),
                        ..store.present()
                    };
                    change.old_bound + 1..=after.lower(change.var)
                }
            };
            for bound in bounds.clone().take(4).chain([*bounds.end()]) {
                let (_, mut graph) = self.engine.analysis_and_graph();
                let (mut premises, conclusion) = (Vec::new(), graph.atom(position, bound));
                graph.explain(position, bound, &mut premises);
                assert!(premises.iter().all(|premise| premise.position < position));
                self.claim(&premises, conclusion);
            }
        }
    }

    fn claim_conflict(&mut self) {
        let mut premises = Vec::new();
        self.engine.analysis_and_graph().1.explain_conflict(&mut premises);
        self.claim(&premises, Atom::FALSE);
        let level = self.engine.conflict_level();
        if level > Level::ROOT {
            self.engine.learn(level).unwrap();
            self.claim_atoms(self.engine.analysis.nogood.clone(), Atom::FALSE);
        }
    }

    fn claim(&mut self, premises: &[Premise], conclusion: Atom) {
        let (_, graph) = self.engine.analysis_and_graph();
        let atoms =
            premises.iter().map(|premise| graph.atom(premise.position, premise.bound)).collect();
        self.claim_atoms(atoms, conclusion);
    }

    fn claim_atoms(&mut self, premises: Vec<Atom>, conclusion: Atom) {
        let store = &self.engine.store;
        assert!(premises.iter().all(|&atom| store.holds(atom)), "{premises:?} do not all hold");
        let meaning = |atom| if let Atom::Lit(lit) = atom { store.meaning(lit) } else { atom };
        let premises = premises.into_iter().map(meaning).collect();
        self.claims.insert(Claim { premises, conclusion: meaning(conclusion) });
    }
}
