//! One search annotation: a list of variables, and how to choose among them.

use std::cmp::Reverse;

use super::priority::Context;
use super::tournament::Tournament;
use super::{Candidate, ValueChoice};
use crate::engine::{Atom, Cell, Domains, Learning, Level, Store, Variable};

/// Which open variable is branched on. Ties go to the earliest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableChoice {
    InputOrder,
    RandomOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    SmallestLargest,
    LargestSmallest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    /// The least domain size for its degree, where each failure of a constraint adds one to the
    /// degree of its variables (Boussemart et al., 2004).
    DomainByWeightedDegree,
    /// The one whose decisions have, on average, removed the greatest share of the product of the
    /// phase's domain sizes (Refalo, 2004). Untried variables come first.
    Impact,
}

impl VariableChoice {
    /// Whether it compares candidates by their domains, degrees and failures alone.
    fn is_ranking(self) -> bool {
        !matches!(self, Self::InputOrder | Self::RandomOrder | Self::Impact)
    }

    pub fn reads_degree(self) -> bool {
        matches!(self, Self::Occurrence | Self::MostConstrained | Self::DomainByWeightedDegree)
    }
}

pub struct PhasePlan {
    pub candidates: Vec<Candidate>,
    pub variable: VariableChoice,
    pub value: ValueChoice,
}

/// A decision whose impact is yet to be seen.
struct Trial {
    candidate: usize,
    log_space_before: f64,
}

pub struct Phase {
    plan: PhasePlan,
    /// How many candidates, from the first on, are known to be fixed.
    fixed: Cell,
    impacts: Vec<f64>,
    trial: Option<Trial>,
    /// The choices so far that looked through the candidates, and how many they looked at.
    scans: u64,
    scanned: u64,
    tournament: Option<Tournament>,
}

impl Phase {
    pub fn new<L: Learning>(plan: PhasePlan, store: &mut Store<L>) -> Self {
        let tracked =
            if plan.variable == VariableChoice::Impact { plan.candidates.len() } else { 0 };
        Self {
            plan,
            fixed: store.new_cell(0),
            impacts: vec![1.0; tracked],
            trial: None,
            scans: 0,
            scanned: 0,
            tournament: None,
        }
    }

    /// The next decision, unless every candidate is fixed.
    pub fn choose<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        context: &mut Context,
    ) -> Option<Atom> {
        if let Some(trial) = self.trial.take() {
            self.rate(
                trial.candidate,
                1.0 - (self.log_space(store) - trial.log_space_before).exp2(),
            );
        }
        let candidates = &self.plan.candidates;
        let rest = store.advance(self.fixed, candidates, |candidate, domains| {
            candidate.unknown.is_fixed(domains)
        });
        let first = candidates.len() - rest.len();
        let is_open = |&index: &usize| !candidates[index].unknown.is_fixed(store);
        let selection =
            Selection { candidates, choice: self.plan.variable, impacts: &self.impacts };
        let chosen = match &mut self.tournament {
            _ if rest.is_empty() => return None,
            Some(tournament) => {
                let winner = tournament.winner(store, |entrants| {
                    selection.among(
                        entrants.iter().map(|&index| index as usize).filter(is_open),
                        store,
                        context,
                    )
                });
                #[cfg(test)]
                assert_eq!(
                    winner,
                    selection.among((first..candidates.len()).filter(is_open), store, context)
                );
                winner?
            }
            None => {
                let open = (first..candidates.len()).inspect(|_| self.scanned += 1).filter(is_open);
                let chosen = selection.among(open, store, context)?;
                self.scans += 1;
                let allowance = context.tuning.scans_per_choice * self.scans
                    + context.tuning.scans_per_work * context.work;
                if self.scanned > allowance && self.plan.variable.is_ranking() {
                    (self.tournament, *context.has_tournaments) =
                        (Some(Tournament::new(candidates)), true);
                }
                chosen
            }
        };
        if self.plan.variable == VariableChoice::Impact {
            self.trial = Some(Trial { candidate: chosen, log_space_before: self.log_space(store) });
        }
        Some(self.plan.value.decision(candidates[chosen].unknown, store, context.random))
    }

    pub fn before_backtrack<L: Learning>(&mut self, store: &Store<L>, level: Level) {
        self.tournament.iter_mut().for_each(|tournament| tournament.before_backtrack(store, level));
    }

    /// A constraint on `variable` has failed.
    pub fn note_failure(&mut self, variable: Variable) {
        self.tournament.iter_mut().for_each(|tournament| tournament.touch(variable));
    }

    pub fn note_conflict(&mut self) {
        if let Some(trial) = self.trial.take() {
            self.rate(trial.candidate, 1.0);
        }
    }

    fn log_space(&self, domains: &Domains) -> f64 {
        self.plan.candidates.iter().map(|candidate| (candidate.size(domains) as f64).log2()).sum()
    }

    fn rate(&mut self, candidate: usize, impact: f64) {
        self.impacts[candidate] = 0.75 * self.impacts[candidate] + 0.25 * impact.max(0.0);
    }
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
                let failures = context.failures.value(candidate(index).unknown.variable());
                (size(index) as f64 / (f64::from(degree(index)) + f64::from(failures))).to_bits()
            }),
            VariableChoice::Impact => open.min_by_key(|&index| {
                Reverse(self.impacts.get(index).map(|impact| impact.to_bits()))
            }),
        }
    }
}
