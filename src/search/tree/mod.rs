//! The search tree: decisions, backtracking or backjumping, and restarts.

mod assumptions;
mod end;
mod exchange;
mod leaf;
mod mailbox;
mod path;
mod policy;
mod relaxation;
mod solutions;

pub use self::assumptions::CoreMember;
use self::assumptions::{Assumptions, Refuted};
pub use self::end::{End, Stop};
use self::mailbox::Mailbox;
pub use self::mailbox::{Nogood, SharingLimits};
use self::path::{Decision, Path, Refutation};
pub use self::policy::{AfterSolution, Policy};
use super::annotations;
use super::branching::Branching;
use super::floats::FloatSearch;
use super::hook::{Hook, Node};
use super::linear::LinearSearch;
use super::objective::Objective;
use super::projection::Projection;
use super::restarts::Trends;
use super::setup::{Role, Setup};
use super::usefulness::Usefulness;
use crate::engine::{Atom, Conflict, Engine, Halt, Learning, Level, Stopped, StoredReason};
use crate::propagators::FloatConstraints;

#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    pub nodes: u64,
    pub failures: u64,
    pub restarts: u64,
    pub backjumps: u64,
    pub peak_depth: u64,
    pub glue: Trends,
    pub usefulness: Usefulness,
}

/// Without learning, a conflict turns the last open decision round. With learning that happens
/// only after a solution, and the turned decision becomes a floor that backjumps and restarts do
/// not pass. So enumeration stores no clause for each solution (Gebser, Kaufmann and Schaub, 2009).
pub struct Tree<L> {
    pub engine: Engine<L>,
    pub statistics: Counters,
    pub branching: Branching,
    pub policy: Policy,
    pub role: Role,
    /// From this work of the engine on, each node counts as a dead end, so that a dive can be left.
    pub pause: u64,
    pub mailbox: Mailbox,
    /// The subsolvers build it when it is due.
    pub linear: Option<Box<LinearSearch>>,
    /// They run after the relaxation and the floats.
    pub hooks: Vec<Box<dyn Hook<L>>>,
    path: Path,
    assumptions: Assumptions,
    objective: Option<Objective>,
    projection: Option<Projection>,
    floats: Option<Box<FloatSearch>>,
    /// Whether the last step left a conflict or a solution.
    has_turned: bool,
}

impl<L: Learning> Tree<L> {
    /// The engine holds the problem, and `floats` its constraints on floats if it has any.
    pub fn new(mut engine: Engine<L>, floats: Option<FloatConstraints>, setup: Setup) -> Self {
        engine.settle();
        let (annotations, float_advice) = annotations::read(setup, &mut engine.store);
        let objective = Objective::of(setup);
        let projection =
            setup.enumerates().then(|| Projection::new(setup, &annotations, &mut engine.store));
        let view = objective.as_ref().map(|objective| objective.view);
        let floats = floats.map(|constraints| {
            Box::new(FloatSearch::new(constraints, float_advice, view, setup, &engine))
        });
        Self {
            branching: Branching::new(&mut engine, setup, annotations, view, projection.as_ref()),
            assumptions: Assumptions::new(&mut engine.store),
            engine,
            statistics: Counters::default(),
            policy: Policy::default(),
            role: setup.role,
            pause: u64::MAX,
            mailbox: Mailbox::default(),
            linear: None,
            hooks: Vec::new(),
            path: Path::EMPTY,
            objective,
            projection,
            floats,
            has_turned: false,
        }
    }

    /// Searches on to the next solution or dead end.
    pub fn advance(&mut self) -> Result<Stop, End> {
        loop {
            match self.propagate() {
                Err(Halt::Stopped) => return Err(End::Stopped),
                Err(Halt::Conflict) => self.recover()?,
                Ok(()) if self.has_turned || self.engine.work() >= self.pause => {
                    self.has_turned = false;
                    return Ok(Stop::DeadEnd);
                }
                Ok(()) => match self.run_hooks() {
                    Err(Conflict) => self.recover()?,
                    Ok(true) => {}
                    Ok(false) if let Some(decision) = self.choose()? => self.decide(decision),
                    Ok(false) if let Some(stop) = self.reach_leaf()? => return Ok(stop),
                    Ok(false) => {}
                },
            }
        }
    }

    /// Replaces the assumptions, at the root.
    pub fn assume(&mut self, atoms: Vec<Atom>) {
        self.replace_assumptions(atoms, false);
    }

    /// The same, but an assumption that those before it have made false is passed over.
    pub fn assume_leniently(&mut self, atoms: Vec<Atom>) {
        self.replace_assumptions(atoms, true);
    }

    fn replace_assumptions(&mut self, atoms: Vec<Atom>, is_lenient: bool) {
        debug_assert!(
            self.path.decisions.is_empty() || (atoms.is_empty() && !self.has_assumptions())
        );
        self.engine.charge(atoms.len() + 1);
        self.assumptions.replace(atoms, is_lenient, &mut self.engine.store);
    }

    pub fn has_assumptions(&self) -> bool {
        !self.assumptions.atoms.is_empty()
    }

    /// While learning, the assumptions that were last refuted together.
    pub fn take_core(&mut self) -> Vec<CoreMember> {
        std::mem::take(&mut self.assumptions.core)
    }

    fn propagate(&mut self) -> Result<(), Halt> {
        if let Some(objective) = &self.objective {
            objective.demand_improvement(&mut self.engine.store)?;
        }
        self.engine.propagate()
    }

    /// Tells whether there may be more to propagate.
    #[inline]
    fn run_hooks(&mut self) -> Result<bool, Conflict> {
        if self.linear.is_none() && self.floats.is_none() && self.hooks.is_empty() {
            return Ok(false);
        }
        let awaits_assumption = self.assumptions.pending(&mut self.engine.store).is_some();
        let mut node =
            Node { engine: &mut self.engine, branching: &mut self.branching, awaits_assumption };
        for hook in all_hooks(&mut self.linear, &mut self.floats, &mut self.hooks) {
            if hook.at_fixpoint(&mut node)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn leave_node(&mut self) {
        all_hooks(&mut self.linear, &mut self.floats, &mut self.hooks)
            .for_each(|hook| hook.leave_node());
    }

    fn choose(&mut self) -> Result<Option<Decision>, End> {
        let assumption = self.assumptions.next(&mut self.engine, &self.path);
        if let Some(assumption) = assumption.map_err(|Refuted| End::Refuted)? {
            return Ok(Some(assumption));
        }
        let is_hidden = self.is_shown_fixed();
        if self.policy.leaps
            && self.path.decisions.is_empty()
            && !self.has_assumptions()
            && let Some(objective) = &mut self.objective
            && let Some(atom) = objective.leap(&self.engine.store)
        {
            return Ok(Some(Decision::open(atom, is_hidden)));
        }
        Ok(self.branch().map(|atom| Decision::open(atom, is_hidden)))
    }

    fn decide(&mut self, decision: Decision) {
        self.leave_node();
        self.engine.decide(decision.atom);
        self.path.decisions.push(decision);
        self.statistics.nodes += 1;
        self.statistics.peak_depth =
            self.statistics.peak_depth.max(self.path.decisions.len() as u64);
    }

    fn backtrack(&mut self, level: Level) {
        self.branching.before_backtrack(&self.engine, level);
        self.leave_node();
        all_hooks(&mut self.linear, &mut self.floats, &mut self.hooks)
            .for_each(|hook| hook.before_backtrack(level));
        self.engine.backtrack(level);
        self.path.backtrack(level);
    }

    /// Leaves a conflict.
    fn recover(&mut self) -> Result<(), End> {
        self.statistics.failures += 1;
        self.has_turned = true;
        self.assumptions.end_leniency(&self.engine.store);
        self.branching.note_conflict(&self.engine);
        if let Some(objective) = &mut self.objective {
            objective.count_conflict();
        }
        let level = self.engine.conflict_level();
        if !L::ON || level <= self.path.floor {
            return self.turn(level, None);
        }
        // The annotations never repeat a branch. Their nogoods prune only where other decisions have
        // the same consequences, so those must not give way to their causes.
        self.engine.shrinks_nogoods = !(self.branching.follows_plan && self.branching.has_plan());
        let target = self.engine.learn(level).map_err(|Stopped| End::Stopped)?.max(self.path.floor);
        self.statistics.backjumps += u64::from(target < self.engine.level().parent());
        self.note_nogood();
        self.backtrack(target);
        self.engine.assert_nogood();
        Ok(())
    }

    fn note_nogood(&mut self) {
        let (_, glue) = self.engine.nogood();
        let is_led_by_relaxation = self.linear.as_ref().is_some_and(|linear| linear.is_deciding());
        if !self.has_assumptions() && !is_led_by_relaxation {
            self.statistics.glue[self.branching.lead()].add(glue.into());
        }
        self.statistics.usefulness.add(glue, self.engine.level().0);
        if self.mailbox.wants_nogoods {
            self.mailbox.offer_nogood(&self.engine);
        }
        self.branching.note_nogood(&self.engine);
    }

    /// Moves to the other branch of the last open decision, all below `exhausted` being done.
    /// A `clause` is added on the way, at a level where it is not yet false.
    fn turn(&mut self, exhausted: Level, clause: Option<Vec<Atom>>) -> Result<(), End> {
        let done = self.path.above(exhausted);
        // A worker refutes at its root only while no work has been stolen from there, so an
        // exhausted root ends the search for all.
        let end = if done.is_empty() { End::Exhausted } else { End::Refuted };
        let parent = done.iter().rposition(|decision| !decision.is_closed).ok_or(end)?;
        let (atom, level) = (!done[parent].atom, Level(parent as u32));
        self.has_turned = true;
        self.backtrack(level);
        if let Some(clause) = clause {
            self.engine.add_clause(clause)?;
        }
        if L::ON && level > Level::ROOT {
            self.decide(Decision::closed(atom));
        } else {
            self.statistics.nodes += 1;
            self.engine.store.enforce(atom, StoredReason::FACT)?;
            let is_stolen_from = self.role == Role::WorkStealing;
            if level == Level::ROOT && is_stolen_from {
                self.mailbox.root_refutations.extend(self.engine.portable(atom));
            } else if level > Level::ROOT && (self.policy.may_restart || is_stolen_from) {
                self.path.refutations.push(Refutation { atom, level });
            }
        }
        if L::ON {
            self.path.floor = self.engine.level();
        }
        Ok(())
    }

    /// Whether the latest nogoods of the current way to branch are worse than its usual ones.
    pub fn is_glue_rising(&self) -> bool {
        self.statistics.glue[self.branching.lead()].is_rising()
    }

    /// Whether nogoods from others are waiting, or literals to be reclaimed.
    pub fn has_business_at_root(&self) -> bool {
        self.path.floor == Level::ROOT
            && (!self.mailbox.inbox.is_empty() || self.engine.has_idle_literals())
    }

    /// Goes back as far towards `level` as the floor allows.
    ///
    /// Without learning, the exhausted branches become clauses, so that the search stays complete
    /// and repeats no solution. Those under assumptions are not worth keeping.
    pub fn restart(&mut self, level: Level) -> Result<(), End> {
        // Those clauses can be added only at the root.
        let target = if L::ON { level.max(self.path.floor) } else { Level::ROOT };
        if target < self.engine.level() {
            self.statistics.restarts += 1;
            self.branching.drop_hints();
            let deepest =
                if self.has_assumptions() { Level::ROOT } else { self.policy.deepest_clause };
            let clauses = self.path.clauses(deepest);
            self.backtrack(target);
            clauses.into_iter().try_for_each(|clause| self.engine.add_clause(clause))?;
        }
        if self.path.decisions.is_empty() {
            self.replay_solution()?;
            self.mailbox.deliver_nogoods(&mut self.engine)?;
            if self.engine.has_idle_literals() {
                self.propagate()?;
                self.engine.reclaim_literals();
            }
        }
        Ok(())
    }
}

fn all_hooks<'a, L: Learning>(
    linear: &'a mut Option<Box<LinearSearch>>,
    floats: &'a mut Option<Box<FloatSearch>>,
    others: &'a mut [Box<dyn Hook<L>>],
) -> impl Iterator<Item = &'a mut (dyn Hook<L> + 'static)> {
    let of_floats = floats.as_deref_mut().map(|floats| floats as &mut dyn Hook<L>);
    let of_linear = linear.as_deref_mut().map(|linear| linear as &mut dyn Hook<L>);
    of_linear.into_iter().chain(of_floats).chain(others.iter_mut().map(Box::as_mut))
}
