//! Conflict analysis: resolution up to the first unique implication point (Zhang et al., 2001).
//!
//! It resolves on steps of the trail and not on literals. A raised bound is needed only as far as
//! its strongest use asks, and only the atoms of the final nogood are given literals.

mod minimize;
mod premises;
mod shrink;

pub(super) use premises::{ImplicationGraph, Premise};

use super::clauses::{ClauseRef, Glue};
use super::trail::{Cause, Level, Position, StepKind};
use super::{Atom, IntVar, Learning, Lit, Table, Variable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Verdict {
    #[default]
    None,
    /// It is in the nogood, or was until it was resolved away.
    Seen,
    /// The nogood implies it.
    Redundant,
    /// The nogood was not found to imply it.
    Essential,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    mark: Verdict,
    /// The bound that the mark speaks of: see [`Premise::bound`].
    bound: i64,
}

/// The stop flag is set.
#[derive(Debug, PartialEq, Eq)]
pub struct Stopped;

#[derive(Debug, Default)]
pub(super) struct Analysis {
    /// Atoms that cannot hold together. The first is the only one of the conflict's level, and the
    /// second is the latest of the others.
    pub nogood: Vec<Atom>,
    /// The level at which the nogood first implies something.
    pub asserting_level: Level,
    pub glue: u32,
    /// The variables and clauses that the conflict was resolved with.
    pub involved: Vec<Variable>,
    pub used: Vec<ClauseRef>,
    /// One for each position of the trail.
    nodes: Vec<Node>,
    marked: Vec<Position>,
    /// The steps of the nogood below the conflict's level. Minimising sorts them, latest first.
    earlier: Vec<Position>,
    /// While shrinking, the steps of one level that stand for the nogood's, in order.
    frontier: Vec<Premise>,
    premises: Vec<Premise>,
    /// For each level, the first of the nogood's steps in it.
    first_in_level: Vec<Option<Position>>,
    is_bounded: Table<IntVar, bool>,
}

impl Analysis {
    /// Reads the latest conflict, and returns the level at which it arises.
    pub fn begin<L: Learning>(&mut self, graph: &mut ImplicationGraph<L>) -> Level {
        self.premises.clear();
        self.used.clear();
        graph.explain_conflict(&mut self.premises);
        self.note_use(graph.store.failure.cause);
        let latest = self.premises.iter().map(|premise| premise.position).max();
        graph.store.trail.record(latest.unwrap_or(Position::ROOT)).level
    }

    /// Derives the nogood for a conflict that [`Self::begin`] placed at `level`, above the root.
    pub fn derive<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
        level: Level,
        shrinks: bool,
    ) -> Result<(), Stopped> {
        let trail = &graph.store.trail;
        self.clear(graph);
        let level_start = trail.start_of(level);
        let mut position = trail.now();
        let mut open = 0;
        loop {
            open += self.absorb_premises(graph, level_start);
            position = self.seen_before(position);
            open -= 1;
            if open == 0 {
                break;
            } else if graph.is_stopped() {
                return Err(Stopped);
            }
            self.note_use(trail.record(position).cause);
            let bound = self.nodes[position.index()].bound;
            graph.explain(position, bound, &mut self.premises);
            graph.report(position, bound, &self.premises);
        }
        self.minimize(graph, shrinks);
        self.collect(graph, position);
        Ok(())
    }

    /// Resolves all the way back from an atom that holds.
    pub fn trace<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
        atom: Atom,
    ) -> Vec<(Level, Atom)> {
        self.premises.clear();
        graph.locate(atom, &mut self.premises);
        self.trace_premises(graph)
    }

    /// The same from the conflict that [`Self::begin`] has read.
    pub fn trace_premises<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
    ) -> Vec<(Level, Atom)> {
        self.clear(graph);
        let (mut position, mut decisions) = (graph.store.trail.now(), Vec::new());
        let mut open = self.absorb_premises(graph, Position::ROOT);
        while open > 0 {
            position = self.seen_before(position);
            let (record, bound) =
                (graph.store.trail.record(position), self.nodes[position.index()].bound);
            match record.cause {
                Cause::Decision => decisions.push((record.level, graph.atom(position, bound))),
                _ => graph.explain(position, bound, &mut self.premises),
            }
            open = open - 1 + self.absorb_premises(graph, Position::ROOT);
        }
        decisions
    }

    fn clear<L: Learning>(&mut self, graph: &ImplicationGraph<L>) {
        for position in self.marked.drain(..) {
            self.nodes[position.index()].mark = Verdict::None;
        }
        self.nodes.resize(self.nodes.len().max(graph.store.trail.steps.len()), Node::default());
        self.involved.clear();
        self.earlier.clear();
    }

    #[inline(always)]
    fn seen_before(&self, mut position: Position) -> Position {
        position.0 -= 1;
        while self.nodes[position.index()].mark != Verdict::Seen {
            position.0 -= 1;
        }
        position
    }

    pub fn glue(&self) -> Glue {
        Glue::of(self.glue)
    }

    /// Takes the pending premises into the nogood, and counts the new ones from `level_start` on.
    #[inline(always)]
    fn absorb_premises<L: Learning>(
        &mut self,
        graph: &ImplicationGraph<L>,
        level_start: Position,
    ) -> usize {
        let mut count = 0;
        for Premise { position, bound, lit } in self.premises.drain(..) {
            let node = &mut self.nodes[position.index()];
            if node.mark == Verdict::Seen {
                node.bound = node.bound.max(bound);
                continue;
            }
            *node = Node { mark: Verdict::Seen, bound };
            self.marked.push(position);
            self.involved.push(match lit {
                Lit::TRUE => graph.store.nearest_literal(graph.atom(position, bound)),
                lit => Variable::Bool(lit.id()),
            });
            if position >= level_start {
                count += 1;
            } else {
                self.earlier.push(position);
            }
        }
        count
    }

    fn note_use(&mut self, cause: Cause) {
        if let Cause::Clause(clause) = cause {
            self.used.push(clause);
        }
    }

    /// Writes out the nogood, latest step first, with only the strongest of each bound.
    fn collect<L: Learning>(&mut self, graph: &ImplicationGraph<L>, implication_point: Position) {
        let trail = &graph.store.trail;
        self.nogood.clear();
        (self.glue, self.asserting_level) = (0, Level::ROOT);
        let mut last_level = Level::ROOT;
        for &position in std::iter::once(&implication_point).chain(&self.earlier) {
            if let StepKind::Bound(change) = trail.steps[position.index()].kind() {
                let var = trail.change(change).var;
                if std::mem::replace(self.is_bounded.entry(var), true) {
                    continue;
                }
            }
            let level = trail.record(position).level;
            self.glue += u32::from(std::mem::replace(&mut last_level, level) != level);
            if self.nogood.len() == 1 {
                self.asserting_level = level;
            }
            self.nogood.push(graph.atom(position, self.nodes[position.index()].bound));
        }
        for atom in &self.nogood {
            if let Atom::AtLeast(var, _) = *atom {
                self.is_bounded[var] = false;
            }
        }
    }
}
