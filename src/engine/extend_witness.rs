//! Extends a known solution of the model to the variables that its encoding added.

use std::sync::Arc;

use super::witness::{Audit, Witness};
use super::{Atom, Engine, Halt, Learning, Level, State, Variable};

impl<L: Learning> Engine<L> {
    /// Checks all that follows against the solution in which the `known` atoms hold. It panics if
    /// the engine, which must be at its root, has no such solution even now.
    pub fn audit_against(&mut self, known: &[Atom], audit: Arc<Audit>) {
        let reached_limit = self.store.reached_limit;
        let mut witness = Witness::new(audit.clone());
        match self.decide_all(known).and_then(|()| self.decide_the_rest()) {
            Ok(()) => self.record(&mut witness),
            Err(Halt::Stopped) => {}
            Err(Halt::Conflict) => {
                assert!(audit.is_over(), "audit: the posted constraints reject the known solution")
            }
        }
        self.backtrack(Level::ROOT);
        self.store.reached_limit = reached_limit;
        self.store.witness = Some(Box::new(witness));
    }

    fn decide_all(&mut self, atoms: &[Atom]) -> Result<(), Halt> {
        self.propagate()?;
        for &atom in atoms {
            if self.store.holds(!atom) {
                return Err(Halt::Conflict);
            } else if !self.store.holds(atom) {
                self.decide(atom);
                self.propagate()?;
            }
        }
        Ok(())
    }

    /// A plain depth-first search. With floats, a fixpoint does not show that a choice was right,
    /// so what is open stays unknown.
    fn decide_the_rest(&mut self) -> Result<(), Halt> {
        struct Alternative {
            level: Level,
            atom: Atom,
            next: usize,
        }
        if self.store.has_continuous() {
            return Ok(());
        }
        let variables: Vec<Variable> = self.variables().collect();
        let (mut alternatives, mut next) = (Vec::new(), 0);
        while let Some(&variable) = variables.get(next) {
            let Some(atom) = self.least_choice(variable) else {
                next += 1;
                continue;
            };
            alternatives.push(Alternative { level: self.level(), atom: !atom, next });
            self.decide(atom);
            while let Err(halt) = self.propagate() {
                if halt == Halt::Stopped {
                    return Err(halt);
                }
                let alternative = alternatives.pop().ok_or(halt)?;
                self.backtrack(alternative.level);
                self.decide(alternative.atom);
                next = alternative.next;
            }
        }
        Ok(())
    }

    /// A decision towards the least value, unless the variable is fixed.
    fn least_choice(&self, variable: Variable) -> Option<Atom> {
        match variable {
            _ if self.store.is_fixed(variable) => None,
            Variable::Bool(id) => Some((!id.lit()).into()),
            Variable::Int(id) => Some(Atom::AtLeast(-id.var(), -self.store.lower(id.var()))),
            Variable::Set(id) => {
                Some(Atom::In(!id.var(), self.store.sets.undecided(id).next()?.min))
            }
        }
    }

    fn record(&self, witness: &mut Witness) {
        let store = &self.store;
        for variable in self.variables().filter(|&variable| store.is_fixed(variable)) {
            match variable {
                _ if store.is_continuous(variable) => {}
                Variable::Bool(id) => {
                    *witness.numbers.entry(variable) = Some(store.is_true(id.lit()).into());
                }
                Variable::Int(id) => *witness.numbers.entry(variable) = Some(store.lower(id.var())),
                Variable::Set(id) => {
                    *witness.sets.entry(id) = Some(store.sets.members(id.var()).collect());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{
        Conflict, Cost, Event, Lit, Notice, Propagator, Status, Store, Subscriber, WithLearning,
    };

    /// `a ∧ b → c`, with a fault of the test's choosing.
    struct Implication {
        lits: [Lit; 3],
        fault: Fault,
    }

    #[derive(Clone, Copy, PartialEq, Eq)]
    enum Fault {
        None,
        ReasonOmitsB,
    }

    impl Propagator for Implication {
        fn cost(&self) -> Cost {
            Cost::Constant
        }

        fn subscribe(&self, subscriber: &mut Subscriber) {
            self.lits.iter().for_each(|&lit| subscriber.on_lit(lit, Event::Fixed, Notice::Wake));
        }

        fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
            let [a, b, c] = self.lits;
            if store.is_true(a) && store.is_true(b) {
                let given = if self.fault == Fault::ReasonOmitsB { a } else { b };
                store.enforce(c, || [a.into(), given.into()])?;
            }
            Ok(Status::Active)
        }
    }

    /// The known solution has `a`, but neither `b` nor `c`.
    fn audited(fault: Fault) -> (Engine<WithLearning>, [Lit; 3], Arc<Audit>) {
        let (mut engine, audit) = (Engine::new(Default::default()), Arc::new(Audit::default()));
        let lits @ [a, b, c] = [(); 3].map(|()| engine.store.new_bool());
        engine.post(Implication { lits, fault });
        engine.audit_against(&[a, !b, !c].map(Atom::from), audit.clone());
        (engine, lits, audit)
    }

    fn learn_from_a_conflict(fault: Fault) -> Vec<Atom> {
        let (mut engine, [a, b, c], _) = audited(fault);
        for lit in [!c, b] {
            engine.decide(lit.into());
            engine.propagate().unwrap();
        }
        engine.decide(a.into());
        assert_eq!(engine.propagate(), Err(Halt::Conflict));
        let level = engine.conflict_level();
        engine.learn(level).unwrap();
        engine.nogood().0.to_vec()
    }

    #[test]
    fn a_sound_reason_passes() {
        assert_eq!(learn_from_a_conflict(Fault::None).len(), 3);
    }

    #[test]
    #[should_panic = "a faulty Reason removes the known solution"]
    fn a_reason_that_omits_a_premise_is_caught() {
        learn_from_a_conflict(Fault::ReasonOmitsB);
    }

    #[test]
    #[should_panic = "a faulty Inference removes the known solution"]
    fn a_false_inference_is_caught_on_the_way_to_the_solution() {
        let (mut engine, [a, b, _], _) = audited(Fault::None);
        engine.decide(a.into());
        _ = engine.store.enforce(b, || [a.into()]);
    }

    #[test]
    #[should_panic = "a faulty Nogood removes the known solution"]
    fn a_false_nogood_from_elsewhere_is_caught() {
        let (mut engine, [a, b, _], _) = audited(Fault::None);
        _ = engine.add_nogood(&[a.into(), (!b).into()], 2);
    }

    #[test]
    fn the_solution_may_be_removed_once_another_is_as_good() {
        let (mut engine, [a, b, _], audit) = audited(Fault::None);
        audit.end();
        assert_eq!(engine.add_nogood(&[a.into(), (!b).into()], 2), Ok(()));
    }
}
