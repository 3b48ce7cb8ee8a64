//! One search annotation: a list of variables, and how to choose among them.

use super::candidate::Candidate;
use super::selection::{Context, Selection};
use super::tournament::Tournament;
use super::value_choice::decision;
use crate::engine::{Atom, Domains, Learning, Level, Store, Trailed, Variable};
use crate::problem::{ValueChoice, VariableChoice};

/// A decision whose impact is yet to be seen.
struct Trial {
    candidate: usize,
    log_space_before: f64,
}

pub struct Phase {
    candidates: Vec<Candidate>,
    variable: VariableChoice,
    value: ValueChoice,
    /// How many candidates, from the first on, are known to be fixed.
    fixed: Trailed,
    impacts: Vec<f64>,
    trial: Option<Trial>,
    /// The choices so far that looked through the candidates, and how many they looked at.
    scans: u64,
    scanned: u64,
    tournament: Option<Tournament>,
}

impl Phase {
    pub fn new<L: Learning>(
        candidates: Vec<Candidate>,
        variable: VariableChoice,
        value: ValueChoice,
        store: &mut Store<L>,
    ) -> Self {
        let tracked = if variable == VariableChoice::Impact { candidates.len() } else { 0 };
        Self {
            candidates,
            variable,
            value,
            fixed: store.new_counter(0),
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
        let candidates = &self.candidates;
        let rest = store
            .advance(self.fixed, candidates, |candidate, domains| candidate.view.is_fixed(domains));
        let first = candidates.len() - rest.len();
        let is_open = |&index: &usize| !candidates[index].view.is_fixed(store);
        let selection = Selection { candidates, choice: self.variable, impacts: &self.impacts };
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
                // The tests check each winner against a scan.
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
                if self.scanned > allowance && self.variable.is_ranking() {
                    (self.tournament, *context.has_tournaments) =
                        (Some(Tournament::new(candidates)), true);
                }
                chosen
            }
        };
        if self.variable == VariableChoice::Impact {
            self.trial = Some(Trial { candidate: chosen, log_space_before: self.log_space(store) });
        }
        Some(decision(self.value, candidates[chosen].view, store, context.random))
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
        self.candidates.iter().map(|candidate| (candidate.size(domains) as f64).log2()).sum()
    }

    fn rate(&mut self, candidate: usize, impact: f64) {
        self.impacts[candidate] = 0.75 * self.impacts[candidate] + 0.25 * impact.max(0.0);
    }
}
