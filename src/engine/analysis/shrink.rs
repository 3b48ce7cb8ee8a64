//! Shrinking: the steps of a nogood on one level give way to one step that implies them all, if that
//! needs nothing new from earlier levels (Feng and Bacchus, 2020; Fleury and Biere, 2021).

use super::{Analysis, ImplicationGraph, Node, Premise, Verdict};
use crate::engine::trail::Position;
use crate::engine::{Learning, Lit};

/// A propagator of a greater weight than this ends the attempt, since its reasons are long.
const GREATEST_WEIGHT: u64 = 8;

impl Analysis {
    /// The `steps` are in descending order, and stay so.
    pub(super) fn shrink<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
        steps: &mut Vec<Position>,
    ) {
        let trail = &graph.store.trail;
        let level_of = |position| trail.record(position).level;
        let (mut read, mut kept) = (0, 0);
        while let Some(&latest) = steps.get(read) {
            let count = steps[read..].partition_point(|&step| level_of(step) == level_of(latest));
            let block = read..read + count;
            read = block.end;
            if count > 1
                && let Some(Premise { position, bound, .. }) =
                    self.dominator(graph, &steps[block.clone()])
            {
                self.nodes[position.index()] = Node { mark: Verdict::Seen, bound };
                self.marked.push(position);
                steps[kept] = position;
                kept += 1;
            } else {
                steps.copy_within(block, kept);
                kept += count;
            }
        }
        steps.truncate(kept);
    }

    /// Resolves on the steps of one level, latest first, until one is left.
    fn dominator<L: Learning>(
        &mut self,
        graph: &mut ImplicationGraph<L>,
        block: &[Position],
    ) -> Option<Premise> {
        let trail = &graph.store.trail;
        let level_start = trail.start_of(trail.record(block[0]).level);
        self.frontier.clear();
        self.frontier.extend(block.iter().rev().map(|&position| Premise {
            position,
            bound: self.nodes[position.index()].bound,
            lit: Lit::TRUE,
        }));
        loop {
            let latest @ Premise { position, bound, .. } = self.frontier.pop()?;
            if self.frontier.is_empty() {
                return Some(latest);
            } else if !graph.may_explain(trail.record(position).cause, GREATEST_WEIGHT) {
                return None;
            }
            graph.explain(position, bound, &mut self.premises);
            let is_resolved = (0..self.premises.len()).all(|index| {
                let premise = self.premises[index];
                if premise.position < level_start {
                    return self.is_implied(graph, premise, 1);
                }
                self.widen_frontier(premise);
                true
            });
            if is_resolved {
                graph.report(position, bound, &self.premises);
            }
            self.premises.clear();
            if !is_resolved {
                return None;
            }
        }
    }

    fn widen_frontier(&mut self, premise: Premise) {
        match self.frontier.binary_search_by_key(&premise.position, |step| step.position) {
            Ok(place) => self.frontier[place].bound = self.frontier[place].bound.max(premise.bound),
            Err(place) => self.frontier.insert(place, premise),
        }
    }
}
