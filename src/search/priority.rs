//! Search annotations in sequence, and `priority_search` (Feydy et al., 2017).

use fastrand::Rng;

use super::phase::{Phase, Selection};
use super::{Bisection, Branch, Candidate, VariableChoice};
use crate::engine::{Atom, Cell, Learning, Store, Table, Variable};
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

pub struct Sequence {
    members: Vec<Member>,
    /// How many members are finished.
    finished: Cell,
}

enum Member {
    Phase(Phase),
    Bisection(Bisection),
    Priority(Priority),
}

struct Priority {
    proxies: Vec<Candidate>,
    choice: VariableChoice,
    sequences: Vec<Sequence>,
    /// The sequence that was chosen last, or else their number. It runs to its end.
    running: Cell,
}

impl Sequence {
    pub fn new<L: Learning>(branches: Vec<Branch>, store: &mut Store<L>) -> Self {
        let member = |branch| match branch {
            Branch::Phase(plan) => Member::Phase(Phase::new(plan, store)),
            Branch::Bisection(bisection) => Member::Bisection(bisection),
            Branch::Priority { proxies, choice, sequences } => Member::Priority(Priority {
                running: store.new_cell(sequences.len()),
                sequences: sequences
                    .into_iter()
                    .map(|branches| Self::new(branches, store))
                    .collect(),
                proxies,
                choice,
            }),
        };
        Self { members: branches.into_iter().map(member).collect(), finished: store.new_cell(0) }
    }

    /// The next decision, unless every candidate is fixed.
    pub fn choose<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        context: &mut Context,
    ) -> Option<Atom> {
        while let Some(member) = self.members.get_mut(store.cell(self.finished)) {
            let decision = match member {
                Member::Phase(phase) => phase.choose(store, context),
                Member::Bisection(bisection) => bisection.choose(store, context.random),
                Member::Priority(priority) => priority.choose(store, context),
            };
            if decision.is_some() {
                return decision;
            }
            store.set_cell(self.finished, store.cell(self.finished) + 1);
        }
        None
    }

    pub fn visit_phases(&mut self, visit: &mut impl FnMut(&mut Phase)) {
        for member in &mut self.members {
            match member {
                Member::Phase(phase) => visit(phase),
                Member::Bisection(_) => {}
                Member::Priority(priority) => {
                    priority.sequences.iter_mut().for_each(|sequence| sequence.visit_phases(visit))
                }
            }
        }
    }

    pub fn note_conflict<L: Learning>(&mut self, store: &Store<L>) {
        if let Some(Member::Phase(phase)) = self.members.get_mut(store.cell(self.finished)) {
            phase.note_conflict();
        }
    }

    fn is_known_finished<L: Learning>(&self, store: &Store<L>) -> bool {
        store.cell(self.finished) == self.members.len()
    }
}

impl Priority {
    fn choose<L: Learning>(&mut self, store: &mut Store<L>, context: &mut Context) -> Option<Atom> {
        loop {
            let running = self.sequences.get_mut(store.cell(self.running));
            if let Some(decision) = running.and_then(|sequence| sequence.choose(store, context)) {
                return Some(decision);
            }
            let open = (0..self.sequences.len())
                .filter(|&index| !self.sequences[index].is_known_finished(store));
            let selection =
                Selection { candidates: &self.proxies, choice: self.choice, impacts: &[] };
            let next = selection.among(open, store, context)?;
            store.set_cell(self.running, next);
        }
    }
}
