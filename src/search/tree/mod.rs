//! The search tree: decisions, assumptions, backtracking or backjumping, and restarts.

mod assumptions;
mod exchange;
mod floats;
mod solutions;

pub use exchange::{Brevity, Nogood};

use super::branching::Branching;
use super::continuum::Continuum;
use super::objective::Objective;
use super::projection::Projection;
use super::restarts::Trend;
use super::script::Notes;
use super::usefulness::Usefulness;
use super::{Aim, Part, Plan};
use crate::engine::{Atom, Cell, Conflict, Engine, Halt, Learning, Level, Shared};
use exchange::Exchange;

/// Why there is no next solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Exhausted,
    /// There is none under the assumptions and the closed decisions.
    Refuted,
    /// There are solutions, and none is the best.
    Unbounded,
    Stopped,
}

impl From<Conflict> for End {
    /// A conflict that nobody recovers from is one at the root.
    fn from(_: Conflict) -> Self {
        Self::Exhausted
    }
}

pub enum Step {
    /// See [`Progress::Candidate`](super::Progress::Candidate).
    Candidate,
    Solution,
    /// It has left a conflict or a solution, and propagated.
    DeadEnd,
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
    /// Its place among the assumptions, if it is one.
    assumption: Option<u32>,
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
pub struct Tree<L> {
    pub engine: Engine<L>,
    pub statistics: Counters,
    pub usefulness: Usefulness,
    pub(super) branching: Branching,
    pub(super) glue: Trend,
    pub(super) notes: Option<Notes>,
    objective: Option<Objective>,
    projection: Option<Projection>,
    continuum: Option<Box<Continuum>>,
    decisions: Vec<Decision>,
    /// Without learning, restarts and partners need to know these.
    refutations: Vec<Refutation>,
    pub(super) keeps_refutations: bool,
    /// Deeper ones are forgotten at a restart.
    deepest_clause: Level,
    floor: Level,
    has_turned: bool,
    /// The first decisions of each run, and how many of them hold.
    assumptions: Vec<Atom>,
    placed: Cell,
    /// Whether an assumption that is false is passed over, until all have had their turn.
    pub(super) is_lenient: bool,
    /// While learning, the assumptions that were refuted: the place of each, and what was needed of it.
    pub(super) core: Vec<(usize, Atom)>,
    exchange: Exchange,
}

impl<L: Learning> Tree<L> {
    pub(super) fn new(mut engine: Engine<L>, mut plan: Plan, part: Part) -> Self {
        let (objective, projection) = match std::mem::take(&mut plan.aim) {
            Aim::OneSolution => (None, None),
            Aim::AllSolutions(shown) => {
                (None, Some(Projection::new(shown, &mut plan, &mut engine.store)))
            }
            Aim::Minimize(view) => {
                let is_float = engine.store.is_continuous(view.var().variable());
                let precision =
                    plan.continuum.as_ref().filter(|_| is_float).map(|plan| plan.precision);
                (Some(Objective::new(view, precision)), None)
            }
        };
        let (view, seed) = (objective.as_ref().map(|objective| objective.view), plan.seed);
        let continuum =
            plan.continuum.take().map(|plan| Box::new(Continuum::new(plan, view, seed, &engine)));
        engine.settle();
        Self {
            branching: Branching::new(&mut engine, plan, objective.as_ref(), projection.as_ref()),
            placed: engine.store.new_cell(0),
            engine,
            statistics: Counters::default(),
            usefulness: Usefulness::default(),
            glue: Trend::default(),
            notes: None,
            objective,
            projection,
            continuum,
            decisions: Vec::new(),
            refutations: Vec::new(),
            keeps_refutations: part == Part::Partner,
            deepest_clause: Level(u32::MAX),
            floor: Level::ROOT,
            has_turned: false,
            assumptions: Vec::new(),
            is_lenient: false,
            core: Vec::new(),
            exchange: Exchange::new(part),
        }
    }

    pub(super) fn step(&mut self) -> Result<Step, End> {
        loop {
            match self.propagate() {
                Err(Halt::Stopped) => return Err(End::Stopped),
                Err(Halt::Conflict) => self.recover()?,
                Ok(()) if std::mem::take(&mut self.has_turned) => return Ok(Step::DeadEnd),
                Ok(()) => match self.relax() {
                    Err(Conflict) => self.recover()?,
                    Ok(true) => {}
                    Ok(false) if let Some(decision) = self.choose()? => self.decide(decision),
                    Ok(false) if let Some(step) = self.reach_leaf()? => return Ok(step),
                    Ok(false) => {}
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

    fn choose(&mut self) -> Result<Option<Decision>, End> {
        if let Some(assumption) = self.next_assumption()? {
            return Ok(Some(assumption));
        }
        let store = &mut self.engine.store;
        if let Some(notes) = &mut self.notes {
            notes.observe(store, false);
        }
        let is_hidden = self.is_shown_fixed();
        let store = &self.engine.store;
        let may_leap = self.decisions.is_empty() && self.assumptions.is_empty();
        let leap = self
            .objective
            .as_ref()
            .filter(|_| may_leap)
            .and_then(|objective| objective.leap(store));
        let atom = leap.or_else(|| self.branching.choose(&mut self.engine));
        Ok(atom.map(|atom| Decision { atom, is_closed: false, is_hidden, assumption: None }))
    }

    fn decide(&mut self, decision: Decision) {
        self.leave_node();
        self.engine.decide(decision.atom);
        self.decisions.push(decision);
        self.statistics.nodes += 1;
        self.statistics.peak_depth = self.statistics.peak_depth.max(self.decisions.len() as u64);
    }

    fn backtrack(&mut self, level: Level) {
        self.branching.before_backtrack(&self.engine, level);
        self.leave_node();
        self.engine.backtrack(level);
        self.decisions.truncate(level.0 as usize);
        while self.refutations.pop_if(|refutation| refutation.level > level).is_some() {}
    }

    /// Leaves a conflict.
    fn recover(&mut self) -> Result<(), End> {
        self.statistics.failures += 1;
        self.has_turned = true;
        self.end_leniency();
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
        self.note_nogood();
        self.backtrack(target);
        self.engine.assert_nogood();
        Ok(())
    }

    fn note_nogood(&mut self) {
        let (_, glue) = self.engine.nogood();
        self.glue.add(glue.into());
        self.usefulness.add(glue, self.engine.level().0);
        self.exchange.offer(&self.engine);
        self.branching.note_nogood(&self.engine);
    }

    /// Moves to the other branch of the last open decision, all below `exhausted` being done.
    /// A `clause` is added on the way, at a level where it is not yet false.
    fn turn(&mut self, exhausted: Level, clause: Option<Vec<Atom>>) -> Result<(), End> {
        let done = &self.decisions[..exhausted.0 as usize];
        // A partner refutes at its root only while it has given nothing away from there, so an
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
            self.decide(Decision { atom, is_closed: true, is_hidden: false, assumption: None });
        } else {
            self.statistics.nodes += 1;
            self.engine.store.enforce(atom, Shared::FACT)?;
            if level == Level::ROOT {
                self.exchange.note_root_refutation(atom, &self.engine);
            } else if self.keeps_refutations {
                self.refutations.push(Refutation { atom, level });
            }
        }
        if L::ON {
            self.floor = self.engine.level();
        }
        Ok(())
    }

    /// For a search whose runs grow, and so stays complete. An enumeration has to keep them all.
    pub(super) fn forget_deep_refutations(&mut self) {
        if self.projection.is_none() {
            self.deepest_clause = Level(32);
        }
    }

    /// Whether nogoods from others are waiting, or literals to be reclaimed.
    pub(super) fn has_business_at_root(&self) -> bool {
        self.floor == Level::ROOT && (self.exchange.has_mail() || self.engine.has_idle_literals())
    }

    /// Goes back as far towards `level` as the floor allows.
    ///
    /// Without learning, the exhausted branches become clauses (Lecoutre et al., 2007), so that the
    /// search stays complete and repeats no solution. Those under assumptions are not worth keeping.
    pub(super) fn restart(&mut self, level: Level) -> Result<(), End> {
        // Those clauses can be added only at the root.
        let target = if L::ON { level.max(self.floor) } else { Level::ROOT };
        if target < self.engine.level() {
            self.statistics.restarts += 1;
            self.branching.drop_hints();
            let mut refutations = std::mem::take(&mut self.refutations);
            refutations.retain(|refutation| {
                self.assumptions.is_empty() && refutation.level <= self.deepest_clause
            });
            let decisions =
                if refutations.is_empty() { Vec::new() } else { self.decisions.clone() };
            self.backtrack(target);
            for Refutation { atom, level } in refutations {
                let branch = decisions[..level.0 as usize].iter().map(|decision| !decision.atom);
                self.engine.add_clause(branch.chain([atom]))?;
            }
        }
        if self.decisions.is_empty() {
            self.exchange.deliver(&mut self.engine)?;
            if self.engine.has_idle_literals() {
                self.propagate().map_err(|halt| {
                    if halt == Halt::Stopped { End::Stopped } else { End::Exhausted }
                })?;
                self.engine.reclaim_literals();
            }
        }
        Ok(())
    }
}
