//! What variable choices see of a variable. Of a set, they see the values that are undecided.

use crate::engine::Domains;
use crate::ranges::Ranges;
use crate::views::{IntView, VariableView, View};

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub view: VariableView,
    /// The number of constraints on it.
    pub degree: u32,
}

impl Candidate {
    /// It is 1 once the variable is fixed.
    #[inline]
    pub fn size(self, domains: &Domains) -> u64 {
        match self.view {
            VariableView::Int(view) => view.size(domains),
            VariableView::Set(set) => domains.sets.undecided_count(set.var.id()) + 1,
        }
    }

    #[inline]
    pub fn min(self, domains: &Domains) -> i64 {
        match self.view {
            VariableView::Int(view) => view.min(domains),
            VariableView::Set(set) => {
                domains.sets.undecided(set.var.id()).next().map_or(0, |run| run.min)
            }
        }
    }

    #[inline]
    pub fn max(self, domains: &Domains) -> i64 {
        match self.view {
            VariableView::Int(view) => view.max(domains),
            VariableView::Set(set) => {
                domains.sets.undecided(set.var.id()).last().map_or(0, |run| run.max)
            }
        }
    }

    /// The gap between the two least values.
    pub fn regret(self, domains: &Domains) -> Option<u64> {
        let second = match self.view {
            VariableView::Int(view) => view.ranges(domains).values().nth(1),
            VariableView::Set(set) => domains.sets.undecided(set.var.id()).values().nth(1),
        };
        second.map(|second| second.abs_diff(self.min(domains)))
    }
}
