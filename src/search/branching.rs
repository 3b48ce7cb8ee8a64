//! Where decisions come from: the planned phases in turn, and then activity-based search.

use fastrand::Rng;

use super::activity::Activity;
use super::objective::Objective;
use super::phase::{Phase, PhasePlan, VariableChoice};
use super::projection::Projection;
use crate::engine::{Atom, Cell, Engine, Learning, Level, Table, Variable};
use crate::views::Either;

const WIDE_SET: u64 = 1024;

pub struct Branching {
    phases: Vec<Phase>,
    /// How many phases are finished.
    finished: Cell,
    /// The level at which the last phase finished, if it has.
    planned_depth: Option<Level>,
    /// For each variable, how often a constraint on it has failed, if a phase asks.
    failures: Option<Table<Variable, u32>>,
    /// When enumerating, the shown variables go first, so that no solution has to be remembered.
    shown: Option<Tier>,
    activity: Activity,
    random: Rng,
}

struct Tier {
    activity: Activity,
    is_member: Table<Variable, bool>,
}

impl Branching {
    pub fn new<L: Learning>(
        engine: &mut Engine<L>,
        plans: Vec<PhasePlan>,
        objective: Option<&Objective>,
        projection: Option<&Projection>,
        seed: u64,
    ) -> Self {
        let mut random = Rng::with_seed(seed);
        let objective = objective.and_then(|objective| match objective.view.var() {
            Either::Left(var) => Some(var),
            Either::Right(_) => None,
        });
        let variables = engine.variables();
        let store = &mut engine.store;
        let mut members: Vec<Variable> =
            variables.filter(|&variable| !store.is_fixed(variable)).collect();
        if seed != 0 {
            random.shuffle(&mut members);
        }
        let shown = projection.map(|projection| {
            let shown: Vec<_> =
                members.iter().copied().filter(|&member| projection.shows(member, store)).collect();
            let mut is_member = Table::default();
            shown.iter().for_each(|&member| *is_member.entry(member) = true);
            Tier { activity: Activity::new(shown, None, store), is_member }
        });
        members.retain(|&member| store.subject(member) == member);

        // A wide set waits for its size, which may settle nearly all its values at once.
        members.sort_by_key(|&member| match member {
            Variable::Set(id) => store.sets.undecided_count(id) > WIDE_SET,
            _ => objective.is_some_and(|var| member == Variable::Int(var.id())),
        });
        let counts_failures =
            plans.iter().any(|plan| plan.variable == VariableChoice::DomainByWeightedDegree);
        Self {
            phases: plans.into_iter().map(|plan| Phase::new(plan, store)).collect(),
            finished: store.new_cell(0),
            planned_depth: None,
            failures: counts_failures.then(Table::default),
            shown,
            activity: Activity::new(members, objective, store),
            random,
        }
    }

    /// The next decision, unless every variable is fixed.
    pub fn choose<L: Learning>(&mut self, engine: &mut Engine<L>) -> Option<Atom> {
        let (level, store) = (engine.level(), &mut engine.store);
        let no_failures = Table::default();
        let failures = self.failures.as_ref().unwrap_or(&no_failures);
        while let Some(phase) = self.phases.get_mut(store.cell(self.finished)) {
            if let Some(atom) = phase.choose(store, failures, &mut self.random) {
                return Some(atom);
            }
            store.set_cell(self.finished, store.cell(self.finished) + 1);
        }
        self.planned_depth.get_or_insert(level);
        let shown = self.shown.as_mut().and_then(|tier| tier.activity.choose(store));
        shown.or_else(|| self.activity.choose(store))
    }

    /// The part of the branch that the phases decided.
    pub fn planned_depth(&self) -> Level {
        self.planned_depth.unwrap_or(Level(u32::MAX))
    }

    pub fn before_backtrack<L: Learning>(&mut self, engine: &Engine<L>, level: Level) {
        self.planned_depth.take_if(|depth| *depth > level);
        self.activities().for_each(|activity| activity.before_backtrack(&engine.store, level));
    }

    pub fn note_conflict<L: Learning>(&mut self, engine: &Engine<L>) {
        if let Some(phase) = self.phases.get_mut(engine.store.cell(self.finished)) {
            phase.note_conflict();
        }
        if let Some(failures) = &mut self.failures {
            engine.visit_culprits(|variable| {
                *failures.entry(variable) = failures.value(variable).saturating_add(1);
            });
        }
        if !L::ON && self.activities().any(|activity| activity.is_engaged()) {
            engine.visit_culprits(|variable| self.bump(engine, variable));
            self.activities().for_each(Activity::decay);
        }
    }

    pub fn note_nogood<L: Learning>(&mut self, engine: &Engine<L>) {
        if self.activities().any(|activity| activity.is_engaged()) {
            engine.involved().for_each(|variable| self.bump(engine, variable));
            self.activities().for_each(Activity::decay);
        }
    }

    pub fn note_incumbent<L: Learning>(&mut self, engine: &Engine<L>) {
        self.activity.note_incumbent(&engine.store);
    }

    #[inline]
    fn bump<L: Learning>(&mut self, engine: &Engine<L>, variable: Variable) {
        self.activity.bump(variable);
        if let Some(Tier { activity, is_member }) = &mut self.shown
            && [variable, engine.store.subject(variable)].iter().any(|&key| is_member.value(key))
        {
            activity.bump(variable);
        }
    }

    fn activities(&mut self) -> impl Iterator<Item = &mut Activity> {
        self.shown.iter_mut().map(|tier| &mut tier.activity).chain([&mut self.activity])
    }
}
