//! Where decisions come from: a warm start, the annotations in turn, and then activity-based search.

use fastrand::Rng;

use super::activity::Activity;
use super::annotations::Annotations;
use super::mode::Mode;
use super::projection::Projection;
use super::restarts::Lead;
use super::selection::Context;
use super::sequence::Sequence;
use super::sequencing::Sequencing;
use super::setup::Setup;
use crate::engine::{
    Atom, Domains, Engine, Learning, Level, Lit, State, Store, Table, Trailed, Variable,
};
use crate::load::Schedule;
use crate::problem::{Goal, VariableChoice};
use crate::views::{AnyView, Either};

/// A set with more undecided values than this is wide.
const WIDE_SET: u64 = 1024;
/// In free search, only so many of the first nogoods count towards activities if the plan led to them.
const NOGOODS_TO_WARM_UP: u64 = 1000;

pub struct Branching {
    hints: Vec<Atom>,
    /// How many hints are decided.
    hinted: Trailed,
    planned: Sequence,
    pub follows_plan: bool,
    /// Whether the plan and activity-based search take turns.
    is_free: bool,
    has_tournaments: bool,
    /// The engine's work when the search began.
    start: u64,
    /// The level at which the last phase finished, if it has.
    planned_depth: Option<Level>,
    /// For each variable, how often a constraint on it has failed, if a phase asks.
    failures: Option<Table<Variable, u32>>,
    /// When enumerating, the shown variables go first, so that no solution has to be remembered.
    shown: Option<Tier>,
    sequencing: Option<Sequencing>,
    /// Whether the order of tasks is decided before the other variables.
    pub sequences: bool,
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
        setup: Setup,
        annotations: Annotations,
        objective: Option<AnyView>,
        projection: Option<&Projection>,
    ) -> Self {
        let mut random = Rng::with_seed(setup.seed);
        let objective = objective.and_then(|objective| match objective.var() {
            Either::Left(var) => Some(var),
            Either::Right(_) => None,
        });
        let (variables, start) = (engine.variables(), engine.work());
        let store = &mut engine.store;
        let mut members: Vec<Variable> = variables
            .filter(|&variable| !store.is_fixed(variable))
            .filter(|&variable| !store.is_continuous(store.subject(variable)))
            .collect();
        if setup.seed != 0 {
            random.shuffle(&mut members);
        }
        let mut rank = Table::<Variable, Option<usize>>::default();
        for (place, view) in annotations.named.iter().enumerate() {
            rank.entry(store.subject(view.variable())).get_or_insert(place);
        }
        // A wide set waits for its size, which may settle nearly all its values at once.
        let is_wide = |member| match member {
            Variable::Set(id) => store.sets.undecided_count(id) > WIDE_SET,
            _ => false,
        };
        let is_objective = |member| objective.is_some_and(|var| member == Variable::Int(var.id()));
        members.sort_by_key(|&member| {
            (is_wide(member), is_objective(member), rank.value(member).unwrap_or(usize::MAX))
        });
        let shown = projection.map(|projection| {
            let shown: Vec<_> =
                members.iter().copied().filter(|&member| projection.shows(member, store)).collect();
            let mut is_member = Table::default();
            shown.iter().for_each(|&member| *is_member.entry(member) = true);
            Tier { activity: Activity::new(shown, None, store), is_member }
        });
        members.retain(|&member| store.subject(member) == member);

        let counts_failures = setup
            .problem
            .advice
            .chooses_by(|choice| choice == VariableChoice::DomainByWeightedDegree);
        let mut activity = Activity::new(members, objective, store);
        annotations.hints.iter().for_each(|&hint| activity.note_hint(hint, store));
        if let Goal::Minimize(objective) = &setup.problem.goal {
            let terms = objective.terms.iter().map(|term| setup.encoding.view(term.view()).var());
            for term in terms {
                // A term keeps the value that a warm start has for it.
                if activity.targets.value(term.variable()).is_none() {
                    activity.minimise(term);
                }
            }
        }
        Self {
            hints: annotations.hints,
            hinted: store.new_counter(0),
            planned: annotations.sequence,
            follows_plan: false,
            is_free: false,
            has_tournaments: false,
            start,
            planned_depth: None,
            failures: counts_failures.then(Table::default),
            shown,
            sequencing: None,
            sequences: false,
            activity,
            random,
        }
    }

    /// The next decision, unless every variable is fixed.
    pub fn choose<L: Learning>(&mut self, engine: &mut Engine<L>) -> Option<Atom> {
        let (level, work, store) = (engine.level(), engine.work() - self.start, &mut engine.store);
        if !self.hints.is_empty() {
            let is_decided =
                |&hint: &Atom, domains: &Domains| domains.holds(hint) || domains.holds(!hint);
            if let Some(&hint) = store.advance(self.hinted, &self.hints, is_decided).first() {
                return Some(hint);
            }
        }
        let no_failures = Table::default();
        let mut context = Context {
            failures: self.failures.as_ref().unwrap_or(&no_failures),
            random: &mut self.random,
            work,
            tuning: engine.tuning,
            has_tournaments: &mut self.has_tournaments,
        };
        if self.follows_plan
            && let Some(atom) = self.planned.choose(store, &mut context)
        {
            return Some(atom);
        }
        self.planned_depth.get_or_insert(level);
        if self.sequences
            && let Some(sequencing) = &mut self.sequencing
            && let Some(atom) = sequencing.choose(&self.activity, store)
        {
            return Some(atom);
        }
        let shown = self.shown.as_mut().and_then(|tier| tier.activity.choose(store));
        shown.or_else(|| self.activity.choose(store))
    }

    pub fn lead(&self) -> Lead {
        match (self.follows_plan, self.sequences) {
            (true, _) => Lead::Annotation,
            (false, true) => Lead::Sequencing,
            (false, false) => Lead::Activity,
        }
    }

    pub fn hints(&self) -> &[Atom] {
        &self.hints
    }

    pub fn has_hints(&self) -> bool {
        !self.hints.is_empty()
    }

    pub fn drop_hints(&mut self) {
        self.hints.clear();
    }

    /// For free search: makes conflicts count towards activities from the start.
    pub fn engage_activity(&mut self) {
        self.is_free = true;
        self.activities().for_each(|activity| _ = activity.engage());
    }

    pub fn enter_mode(&mut self, mode: Mode) {
        (self.activity.decay, self.activity.aims_at_longest) = (mode.decay(), mode == Mode::Stable);
    }

    /// Saves the latest values again.
    pub fn leave_mode(&mut self) {
        self.activity.aims_at_longest = false;
    }

    pub fn forget_longest_branch(&mut self) {
        self.activity.longest_branch = 0;
    }

    /// Whether the plan has made every decision of a free search's branch. Activity-based search does
    /// better if it finds its values and its activities as it left them.
    fn is_aside(&self) -> bool {
        self.is_free && self.follows_plan && self.planned_depth.is_none()
    }

    /// Makes conflicts count towards the orders of tasks.
    pub fn engage_sequencing<L: Learning>(&mut self, schedule: &Schedule, store: &mut Store<L>) {
        self.sequencing = Some(Sequencing::new(schedule, store));
    }

    pub fn end_list_scheduling(&mut self) {
        self.sequencing.iter_mut().for_each(Sequencing::end_list_scheduling);
    }

    /// Whether the model has annotations to follow.
    pub fn has_plan(&self) -> bool {
        !self.planned.is_empty()
    }

    /// The value that activity-based search aims for. Once there is an incumbent, it is that one's.
    pub fn target(&self, variable: Variable) -> Option<i64> {
        self.activity.targets.value(variable)
    }

    /// Aims for a solution that was found elsewhere, in which `atoms` hold.
    pub fn aim_at<L: Learning>(&mut self, atoms: &[Atom], store: &Store<L>) {
        self.activity.has_incumbent = true;
        self.seed_phases(atoms, store);
    }

    /// Aims for a point in which `atoms` hold, until the search has values of its own.
    pub fn seed_phases<L: Learning>(&mut self, atoms: &[Atom], store: &Store<L>) {
        atoms.iter().for_each(|&atom| self.activity.note_hint(atom, store));
    }

    pub fn suggest(&mut self, variable: Variable, value: i64) {
        *self.activity.targets.entry(variable) = Some(value);
    }

    pub fn is_aimed_true<L: Learning>(&self, lit: Lit, store: &Store<L>) -> Option<bool> {
        self.activity.is_aimed_true(lit, store)
    }

    /// The same for an atom, which is not the literal of another.
    pub fn is_aimed_at(&self, atom: Atom) -> Option<bool> {
        self.activity.is_aimed_at(atom)
    }

    /// The part of the branch that the phases decided.
    pub fn planned_depth(&self) -> Level {
        self.planned_depth.unwrap_or(Level(u32::MAX))
    }

    pub fn before_backtrack<L: Learning>(&mut self, engine: &Engine<L>, level: Level) {
        if self.has_tournaments {
            self.planned.visit_phases(&mut |phase| phase.before_backtrack(&engine.store, level));
        }
        if !self.is_aside() {
            self.activities().for_each(|activity| activity.before_backtrack(&engine.store, level));
        }
        self.planned_depth.take_if(|depth| *depth > level);
    }

    pub fn note_conflict<L: Learning>(&mut self, engine: &Engine<L>) {
        self.planned.note_conflict(&engine.store);
        if let Some(failures) = &mut self.failures {
            engine.visit_culprits(|variable| {
                *failures.entry(variable) = failures.value(variable).saturating_add(1);
                if self.has_tournaments {
                    self.planned.visit_phases(&mut |phase| phase.note_failure(variable));
                }
            });
        }
        if !L::ON && self.activities().any(|activity| activity.is_engaged()) {
            engine.visit_culprits(|variable| self.bump(engine, variable));
            self.activities().for_each(Activity::decay);
        }
    }

    pub fn note_nogood<L: Learning>(&mut self, engine: &Engine<L>) {
        let counts = !self.is_aside() || engine.statistics.nogoods <= NOGOODS_TO_WARM_UP;
        if counts && self.activities().any(|activity| activity.is_engaged()) {
            engine.involved().for_each(|variable| self.bump(engine, variable));
            self.activities().for_each(Activity::decay);
        }
    }

    pub fn note_incumbent<L: Learning>(&mut self, engine: &Engine<L>) {
        self.activity.note_incumbent(&engine.store);
    }

    #[inline]
    fn bump<L: Learning>(&mut self, engine: &Engine<L>, variable: Variable) {
        if engine.store.has_continuous()
            && engine.store.is_continuous(engine.store.subject(variable))
        {
            return;
        }
        self.activity.bump::<L>(variable);
        self.sequencing.iter_mut().for_each(|sequencing| sequencing.bump::<L>(variable));
        if let Some(Tier { activity, is_member }) = &mut self.shown
            && [variable, engine.store.subject(variable)].iter().any(|&key| is_member.value(key))
        {
            activity.bump::<L>(variable);
        }
    }

    fn activities(&mut self) -> impl Iterator<Item = &mut Activity> {
        let sequencing = self.sequencing.iter_mut().map(|sequencing| &mut sequencing.activity);
        self.shown
            .iter_mut()
            .map(|tier| &mut tier.activity)
            .chain(sequencing)
            .chain([&mut self.activity])
    }
}
