//! The best of many candidates, kept up to date from the trail, so that a choice does not look at
//! them all. It is a binary tree in which each node holds the winner of its two children.

use super::candidate::Candidate;
use crate::engine::{Learning, Level, Store, Table, Variable};

const NOBODY: u32 = u32::MAX;

pub struct Tournament {
    /// The root is at 1, and the leaves fill the second half.
    winners: Vec<u32>,
    /// For each variable its last candidate, and for each candidate the one before.
    last_of: Table<Variable, Option<u32>>,
    previous: Vec<Option<u32>>,
    /// The candidates that may have changed, unless all may.
    stale: Option<Vec<u32>>,
    is_stale: Vec<bool>,
    /// The levels from this one on may hold changes that it has not seen.
    unseen: Level,
}

impl Tournament {
    pub fn new(candidates: &[Candidate]) -> Self {
        let mut last_of = Table::<Variable, Option<u32>>::default();
        let link = |(index, candidate): (u32, &Candidate)| {
            last_of.entry(candidate.view.variable()).replace(index)
        };
        Self {
            previous: (0..).zip(candidates).map(link).collect(),
            winners: vec![NOBODY; 2 * candidates.len().next_power_of_two()],
            last_of,
            stale: None,
            is_stale: vec![false; candidates.len()],
            unseen: Level::ROOT,
        }
    }

    /// Takes note of a change to a variable's rank.
    pub fn touch(&mut self, variable: Variable) {
        let Some(stale) = &mut self.stale else { return };
        for index in std::iter::successors(self.last_of.value(variable), |&index| {
            self.previous[index as usize]
        }) {
            if !std::mem::replace(&mut self.is_stale[index as usize], true) {
                stale.push(index);
            }
        }
    }

    /// The root keeps no trail, so after a return to it everything is looked at again.
    pub fn before_backtrack<L: Learning>(&mut self, store: &Store<L>, level: Level) {
        if level == Level::ROOT {
            self.stale = None;
        } else if self.stale.is_some() && level < self.unseen {
            store.visit_above(level, |variable| self.touch(variable));
            self.unseen = level;
        }
    }

    /// `best_of` gives the best open candidate among some, and the earliest of equals.
    pub fn winner<L: Learning>(
        &mut self,
        store: &Store<L>,
        mut best_of: impl FnMut(&[u32]) -> Option<usize>,
    ) -> Option<usize> {
        let leaves = self.winners.len() / 2;
        let mut play = |winners: &mut [u32], node: usize| {
            let entrants = match node.checked_sub(leaves) {
                Some(index) => &[index as u32][..],
                None => match winners[2 * node..2 * node + 2] {
                    [NOBODY, only] | [only, NOBODY] => return winners[node] = only,
                    _ => &winners[2 * node..2 * node + 2],
                },
            };
            winners[node] = best_of(entrants).map_or(NOBODY, |index| index as u32);
        };
        if self.stale.is_some() {
            store.visit_above(self.unseen.parent(), |variable| self.touch(variable));
        }
        let (count, height) = (self.previous.len(), leaves.ilog2() as usize);
        match &mut self.stale {
            Some(stale) if stale.len() * height < count => {
                for index in stale.drain(..) {
                    self.is_stale[index as usize] = false;
                    (0..=height)
                        .for_each(|up| play(&mut self.winners, (leaves + index as usize) >> up));
                }
            }
            stale => {
                (1..leaves + count).rev().for_each(|node| play(&mut self.winners, node));
                stale.get_or_insert_default().clear();
                self.is_stale.fill(false);
            }
        }
        self.unseen = Level(store.level().0 + 1);
        Some(self.winners[1]).filter(|&winner| winner != NOBODY).map(|winner| winner as usize)
    }
}
