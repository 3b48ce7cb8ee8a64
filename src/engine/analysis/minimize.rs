//! Nogood minimisation: a step goes if the others imply it (Sörensson and Biere, 2009).

use super::{Analysis, ImplicationGraph, Node, Premise, Verdict};
use crate::engine::Learning;
use crate::engine::trail::{Cause, Position};

/// How far back a chain of implications is followed.
const DEEPEST: u32 = 100;
/// A propagator of a greater weight than this is too slow to explain for a chance of a shorter nogood.
const GREATEST_WEIGHT: u64 = 128;

impl Analysis {
    pub(super) fn minimize<L: Learning>(&mut self, graph: &mut ImplicationGraph<L>, shrinks: bool) {
        let trail = &graph.store.trail;
        let level_of = |position| trail.record(position).level.0 as usize;
        if self.first_in_level.len() <= trail.checkpoints.len() {
            self.first_in_level.resize(trail.checkpoints.len() + 1, None);
        }
        for &position in &self.earlier {
            let first = self.first_in_level[level_of(position)].get_or_insert(position);
            *first = position.min(*first);
        }
        let mut earlier = std::mem::take(&mut self.earlier);
        earlier.retain(|&position| {
            !self.follows(graph, position, self.nodes[position.index()].bound, 0)
        });
        earlier.sort_unstable_by(|a, b| b.cmp(a));
        if shrinks {
            self.shrink(graph, &mut earlier);
        }
        // No level loses all its steps, so this reaches every level.
        for &position in &earlier {
            self.first_in_level[level_of(position)] = None;
        }
        self.earlier = earlier;
    }

    /// Whether the nogood's steps before `position` imply that step, as far as `bound`.
    fn follows<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
        position: Position,
        bound: i64,
        depth: u32,
    ) -> bool {
        let record = graph.store.trail.record(position);
        // A step nearly always rests on an earlier one of its own level.
        let has_support =
            self.first_in_level[record.level.0 as usize].is_some_and(|first| first < position);
        if !has_support || depth > DEEPEST || !graph.may_explain(record.cause, GREATEST_WEIGHT) {
            return false;
        }
        // Most attempts fail early, so a clause is read one literal at a time unless it is reported.
        if let Cause::Clause(clause) = record.cause
            && !graph.store.has_journal()
        {
            return graph.clauses.lits(clause)[1..].iter().all(|&lit| {
                graph.premise(!lit).is_none_or(|premise| self.is_implied(graph, premise, depth + 1))
            });
        }
        let start = self.premises.len();
        graph.explain(position, bound, &mut self.premises);
        let follows = (start..self.premises.len())
            .all(|index| self.is_implied(graph, self.premises[index], depth + 1));
        if follows {
            graph.report(position, bound, &self.premises[start..]);
        }
        self.premises.truncate(start);
        follows
    }

    #[inline(always)]
    pub(super) fn is_implied<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
        premise: Premise,
        depth: u32,
    ) -> bool {
        let Premise { position, bound, .. } = premise;
        let node = self.nodes[position.index()];
        match node.mark {
            Verdict::Seen | Verdict::Redundant => bound <= node.bound,
            Verdict::Essential => false,
            Verdict::None => {
                let follows = self.follows(graph, position, bound, depth);
                let mark = if follows { Verdict::Redundant } else { Verdict::Essential };
                self.nodes[position.index()] = Node { mark, bound };
                self.marked.push(position);
                follows
            }
        }
    }
}
