//! Which open variable an annotation branches on.

use std::cmp::Reverse;

use fastrand::Rng;

use super::candidate::Candidate;
use crate::engine::{Domains, Table, Variable};
use crate::problem::VariableChoice;
use crate::tuning::Tuning;

/// What a choice may consult besides the domains.
pub struct Context<'a> {
    /// For each variable, how often a constraint on it has failed.
    pub failures: &'a Table<Variable, u32>,
    pub random: &'a mut Rng,
    /// The engine's work since the search began.
    pub work: u64,
    pub tuning: &'a Tuning,
    /// Set once some phase holds a tournament.
    pub has_tournaments: &'a mut bool,
}

/// A variable choice, with what it chooses among.
pub struct Selection<'a> {
    pub candidates: &'a [Candidate],
    pub choice: VariableChoice,
    pub impacts: &'a [f64],
}

impl Selection<'_> {
    #[inline]
    pub fn among(
        &self,
        mut open: impl Iterator<Item = usize>,
        domains: &Domains,
        context: &mut Context,
    ) -> Option<usize> {
        let candidate = |index: usize| self.candidates[index];
        let size = |index: usize| candidate(index).size(domains);
        let degree = |index: usize| candidate(index).degree;
        // The bits of non-negative floats are ordered as the floats are.
        match self.choice {
            VariableChoice::InputOrder => open.next(),
            VariableChoice::RandomOrder => open.min_by_key(|_| context.random.u64(..)),
            VariableChoice::FirstFail => {
                let mut best = (u64::MAX, None);
                for index in open {
                    match size(index) {
                        2 => return Some(index),
                        size if size < best.0 => best = (size, Some(index)),
                        _ => {}
                    }
                }
                best.1
            }
            VariableChoice::AntiFirstFail => open.min_by_key(|&index| Reverse(size(index))),
            VariableChoice::Smallest => open.min_by_key(|&index| candidate(index).min(domains)),
            VariableChoice::Largest => open.min_by_key(|&index| -candidate(index).max(domains)),
            VariableChoice::SmallestLargest => {
                open.min_by_key(|&index| candidate(index).max(domains))
            }
            VariableChoice::LargestSmallest => {
                open.min_by_key(|&index| -candidate(index).min(domains))
            }
            VariableChoice::Occurrence => open.min_by_key(|&index| Reverse(degree(index))),
            VariableChoice::MostConstrained => {
                open.min_by_key(|&index| (size(index), Reverse(degree(index))))
            }
            VariableChoice::MaxRegret => {
                open.min_by_key(|&index| Reverse(candidate(index).regret(domains)))
            }
            VariableChoice::DomainByWeightedDegree => open.min_by_key(|&index| {
                let failures = context.failures.value(candidate(index).view.variable());
                (size(index) as f64 / (f64::from(degree(index)) + f64::from(failures))).to_bits()
            }),
            VariableChoice::Impact => open.min_by_key(|&index| {
                Reverse(self.impacts.get(index).map(|impact| impact.to_bits()))
            }),
        }
    }
}
