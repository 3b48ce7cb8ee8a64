//! Tree search: decisions, backtracking or backjumping, restarts, optimisation and enumeration.

mod activity;
mod branching;
mod candidate;
mod heap;
mod objective;
mod phase;
mod projection;
mod restarts;
mod value_choice;

use branching::Branching;
pub use candidate::Candidate;
use objective::Objective;
pub use phase::{PhasePlan, VariableChoice};
use projection::Projection;
pub use restarts::RestartPolicy;
use restarts::Restarts;
pub use value_choice::{Value, ValueChoice};

use crate::engine::{Atom, Conflict, Engine, Halt, Learning, Level, Shared};
use crate::views::{AnyView, Unknown};

/// What is sought.
pub enum Aim {
    OneSolution,
    /// Solutions that differ on these.
    AllSolutions(Vec<Unknown>),
    Minimize(AnyView),
}

pub struct Plan {
    pub aim: Aim,
    /// Followed from first to last. Activity-based search fixes what they leave.
    pub phases: Vec<PhasePlan>,
    /// Without one, only the activity-based part of the search restarts.
    pub restarts: Option<RestartPolicy>,
    pub seed: u64,
}

/// Why there is no next solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Exhausted,
    Stopped,
}

impl From<Conflict> for End {
    /// A conflict that nobody recovers from is one at the root.
    fn from(_: Conflict) -> Self {
        Self::Exhausted
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    pub nodes: u64,
    pub failures: u64,
    pub restarts: u64,
    pub backjumps: u64,
    pub peak_depth: u64,
}

/// The decision that opens a level.
#[derive(Clone, Copy, Debug)]
struct Decision {
    atom: Atom,
    /// Whether its negation has been explored, or need not be.
    is_closed: bool,
    /// Whether it was made when everything that tells solutions apart was already fixed.
    is_hidden: bool,
}

/// The negation of an exhausted decision, made to hold at its parent's level.
#[derive(Clone, Copy, Debug)]
struct Refutation {
    atom: Atom,
    level: Level,
}

/// Without learning, a conflict turns the last open decision round. With learning that happens
/// only after a solution, and the turned decision becomes a floor that backjumps and restarts do
/// not pass. So enumeration stores no clause for each solution (Gebser, Kaufmann and Schaub, 2009).
pub struct Search<L> {
    pub engine: Engine<L>,
    pub statistics: Counters,
    branching: Branching,
    restarts: Restarts,
    objective: Option<Objective>,
    projection: Option<Projection>,
    decisions: Vec<Decision>,
    /// Kept only for the restarts of a search without learning.
    refutations: Vec<Refutation>,
    floor: Level,
    is_at_solution: bool,
}

impl<L: Learning> Search<L> {
    pub fn new(mut engine: Engine<L>, plan: Plan) -> Self {
        let (objective, projection) = match plan.aim {
            Aim::OneSolution => (None, None),
            Aim::AllSolutions(shown) => (None, Some(Projection::new(shown, &mut engine.store))),
            Aim::Minimize(view) => (Some(Objective::new(view, plan.phases.is_empty())), None),
        };
        Self {
            restarts: Restarts::new(plan.restarts, L::ON || plan.phases.is_empty()),
            branching: Branching::new(
                &mut engine,
                plan.phases,
                objective.as_ref(),
                projection.as_ref(),
                plan.seed,
            ),
            engine,
            statistics: Counters::default(),
            objective,
            projection,
            decisions: Vec::new(),
            refutations: Vec::new(),
            floor: Level::ROOT,
            is_at_solution: false,
        }
    }

    /// Fixes every variable to the next solution: a better one, or one that differs.
    pub fn next_solution(&mut self) -> Result<(), End> {
        if std::mem::take(&mut self.is_at_solution) {
            self.leave_solution()?;
        }
        loop {
            match self.propagate() {
                Err(Halt::Stopped) => return Err(End::Stopped),
                Err(Halt::Conflict) => self.recover()?,
                Ok(()) if self.restarts.is_due() => self.restart()?,
                Ok(()) => match self.choose() {
                    Some(decision) => self.decide(decision),
                    None if self.is_repeated_solution() => self.leave_repeated_solution()?,
                    None => {
                        self.is_at_solution = true;
                        return Ok(());
                    }
                },
            }
        }
    }

    fn propagate(&mut self) -> Result<(), Halt> {
        if let Some(objective) = &self.objective {
            objective.demand_improvement(&mut self.engine.store)?;
        }
        self.engine.propagate()
    }

    fn choose(&mut self) -> Option<Decision> {
        let is_at_root = self.decisions.is_empty();
        let store = &mut self.engine.store;
        let is_hidden = self.projection.as_ref().is_some_and(|shown| shown.is_fixed(store));
        let leap = self
            .objective
            .as_ref()
            .filter(|_| is_at_root)
            .and_then(|objective| objective.leap(store));
        let atom = leap.or_else(|| self.branching.choose(&mut self.engine))?;
        Some(Decision { atom, is_closed: false, is_hidden })
    }

    fn decide(&mut self, decision: Decision) {
        self.engine.decide(decision.atom);
        self.decisions.push(decision);
        self.statistics.nodes += 1;
        self.statistics.peak_depth = self.statistics.peak_depth.max(self.decisions.len() as u64);
    }

    fn backtrack(&mut self, level: Level) {
        self.branching.before_backtrack(&self.engine, level);
        self.engine.backtrack(level);
        self.decisions.truncate(level.0 as usize);
        while self.refutations.pop_if(|refutation| refutation.level > level).is_some() {}
    }

    /// Leaves a conflict.
    fn recover(&mut self) -> Result<(), End> {
        self.statistics.failures += 1;
        self.restarts.count_conflict();
        self.branching.note_conflict(&self.engine);
        if let Some(objective) = &mut self.objective {
            objective.count_conflict();
        }
        let level = self.engine.conflict_level();
        if !L::ON || level <= self.floor {
            return self.turn(level, None);
        }
        let target = self.engine.learn(level).max(self.floor);
        self.statistics.backjumps += u64::from(target < self.engine.level().parent());
        self.branching.note_nogood(&self.engine);
        self.backtrack(target);
        self.engine.assert_nogood();
        Ok(())
    }

    /// Moves to the other branch of the last open decision, all below `exhausted` being done.
    /// A `clause` is added on the way, at a level where it is not yet false.
    fn turn(&mut self, exhausted: Level, clause: Option<Vec<Atom>>) -> Result<(), End> {
        let done = &self.decisions[..exhausted.0 as usize];
        let parent = done.iter().rposition(|decision| !decision.is_closed).ok_or(End::Exhausted)?;
        let (atom, level) = (!done[parent].atom, Level(parent as u32));
        self.backtrack(level);
        if let Some(clause) = clause {
            self.engine.add_clause(clause)?;
        }
        if L::ON && level > Level::ROOT {
            self.decide(Decision { atom, is_closed: true, is_hidden: false });
        } else {
            self.statistics.nodes += 1;
            self.engine.store.enforce(atom, Shared::FACT)?;
            if level > Level::ROOT && self.restarts.can_happen() {
                self.refutations.push(Refutation { atom, level });
            }
        }
        if L::ON {
            self.floor = self.engine.level();
        }
        Ok(())
    }

    fn restart(&mut self) -> Result<(), End> {
        let kept =
            if self.restarts.are_planned() { Level::ROOT } else { self.branching.planned_depth() };
        let target = kept.max(self.floor);
        self.restarts.start_next_run();
        if target >= self.engine.level() {
            return Ok(());
        }
        self.statistics.restarts += 1;
        self.restart_from(target)
    }

    /// Without learning, the exhausted branches become clauses (Lecoutre et al., 2007), so that
    /// the search stays complete and repeats no solution.
    fn restart_from(&mut self, target: Level) -> Result<(), End> {
        let refutations = std::mem::take(&mut self.refutations);
        let decisions = if refutations.is_empty() { Vec::new() } else { self.decisions.clone() };
        self.backtrack(target);
        for Refutation { atom, level } in refutations {
            let branch = decisions[..level.0 as usize].iter().map(|decision| !decision.atom);
            self.engine.add_clause(branch.chain([atom]))?;
        }
        Ok(())
    }

    fn leave_solution(&mut self) -> Result<(), End> {
        if let Some(objective) = &mut self.objective {
            objective.note_solution(&self.engine.store);
            self.branching.note_incumbent(&self.engine);
            if L::ON || objective.is_leaping() {
                // The bound then holds at the root, where no nogood has to mention it.
                return self.restart_from(Level::ROOT);
            }
        }
        self.turn(self.shown_depth(), None)
    }

    /// The level at which everything that tells solutions apart became fixed.
    fn shown_depth(&self) -> Level {
        Level(self.decisions.partition_point(|decision| !decision.is_hidden) as u32)
    }

    fn is_repeated_solution(&mut self) -> bool {
        let shown = &self.decisions[..self.shown_depth().0 as usize];
        let open =
            shown.iter().filter(|decision| !decision.is_closed).map(|decision| decision.atom);
        self.projection
            .as_mut()
            .is_some_and(|projection| projection.repeats(&self.engine.store, open))
    }

    fn leave_repeated_solution(&mut self) -> Result<(), End> {
        let clause = self
            .projection
            .as_ref()
            .and_then(|projection| projection.exclusion(&self.engine.store));
        self.turn(self.shown_depth(), clause)
    }
}
