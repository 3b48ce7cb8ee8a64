//! Search annotations in sequence, and `priority_search` (Feydy et al., 2017).

use super::bisection::Bisection;
use super::candidate::Candidate;
use super::phase::Phase;
use super::selection::{Context, Selection};
use crate::engine::{Atom, Learning, Store, Trailed};
use crate::problem::VariableChoice;

pub struct Sequence {
    members: Vec<Member>,
    /// How many members are finished.
    finished: Trailed,
}

pub enum Member {
    Phase(Phase),
    Bisection(Bisection),
    Priority(Priority),
}

pub struct Priority {
    proxies: Vec<Candidate>,
    choice: VariableChoice,
    sequences: Vec<Sequence>,
    /// The sequence that was chosen last, or else their number. It runs to its end.
    running: Trailed,
}

impl Member {
    /// The choice among the proxies says which sequence runs next.
    pub fn priority<L: Learning>(
        proxies: Vec<Candidate>,
        choice: VariableChoice,
        sequences: Vec<Sequence>,
        store: &mut Store<L>,
    ) -> Self {
        Self::Priority(Priority {
            running: store.new_counter(sequences.len()),
            proxies,
            choice,
            sequences,
        })
    }
}

impl Sequence {
    pub fn new<L: Learning>(members: Vec<Member>, store: &mut Store<L>) -> Self {
        Self { members, finished: store.new_counter(0) }
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The next decision, unless every candidate is fixed.
    pub fn choose<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        context: &mut Context,
    ) -> Option<Atom> {
        while let Some(member) = self.members.get_mut(store.counter(self.finished)) {
            let decision = match member {
                Member::Phase(phase) => phase.choose(store, context),
                Member::Bisection(bisection) => bisection.choose(store, context.random),
                Member::Priority(priority) => priority.choose(store, context),
            };
            if decision.is_some() {
                return decision;
            }
            store.set_counter(self.finished, store.counter(self.finished) + 1);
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
        if let Some(Member::Phase(phase)) = self.members.get_mut(store.counter(self.finished)) {
            phase.note_conflict();
        }
    }

    fn is_known_finished<L: Learning>(&self, store: &Store<L>) -> bool {
        store.counter(self.finished) == self.members.len()
    }
}

impl Priority {
    fn choose<L: Learning>(&mut self, store: &mut Store<L>, context: &mut Context) -> Option<Atom> {
        loop {
            let running = self.sequences.get_mut(store.counter(self.running));
            if let Some(decision) = running.and_then(|sequence| sequence.choose(store, context)) {
                return Some(decision);
            }
            let open = (0..self.sequences.len())
                .filter(|&index| !self.sequences[index].is_known_finished(store));
            let selection =
                Selection { candidates: &self.proxies, choice: self.choice, impacts: &[] };
            let next = selection.among(open, store, context)?;
            store.set_counter(self.running, next);
        }
    }
}
