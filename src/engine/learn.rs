//! From a conflict to a nogood in the clause database.

use super::analysis::{Analysis, ImplicationGraph, Stopped};
use super::trail::Cause;
use super::{Atom, Engine, Learning, Level, Subject, Variable};

impl<L: Learning> Engine<L> {
    /// The level at which the latest conflict arises. With learning, that may be below the current
    /// one, since reasons are lifted.
    pub fn conflict_level(&mut self) -> Level {
        if !L::ON || self.store.trail.at_root() {
            return self.level();
        }
        let (analysis, mut graph) = self.analysis_and_graph();
        analysis.begin(&mut graph)
    }

    /// Derives a nogood from the conflict that [`Self::conflict_level`] placed at `level`, and
    /// returns the lowest level at which [`Self::assert_nogood`] can follow.
    pub fn learn(&mut self, level: Level) -> Result<Level, Stopped> {
        let shrinks = self.shrinks_nogoods;
        let (analysis, mut graph) = self.analysis_and_graph();
        analysis.derive(&mut graph, level, shrinks)?;
        self.store.audit(Subject::Nogood, self.analysis.nogood.iter().copied());
        self.store.report_nogood(&self.analysis.nogood);
        self.clauses.bump(&self.analysis.used, &self.store.trail);
        self.clause.clear();
        if self.analysis.nogood.len() > 1 {
            for &atom in &self.analysis.nogood {
                self.clause.push(!self.store.lit(atom));
            }
        }
        self.statistics.nogoods += 1;
        Ok(self.analysis.asserting_level)
    }

    /// Keeps the nogood, and makes the inference that it allows after backjumping.
    pub fn assert_nogood(&mut self) {
        let cause = match self.clause.as_slice() {
            [] => Cause::Fact,
            lits => self.clauses.add_learnt(lits, self.analysis.glue()),
        };
        self.store.note_nogood_kept(cause);
        let asserted = self.store.apply(!self.analysis.nogood[0], cause);
        debug_assert!(asserted.is_ok(), "the backjump left the implication point true");
        self.clauses.reduce_if_due(&mut self.store);
    }

    /// Spares the nogoods that this branch rests on from deletion, until the next call.
    pub fn pin_nogoods_of_branch(&mut self) {
        self.clauses.pin_causes(&self.store.trail);
    }

    /// The latest nogood, and its glue.
    pub fn nogood(&self) -> (&[Atom], u32) {
        (&self.analysis.nogood, self.analysis.glue)
    }

    /// The decisions that `atom`, which holds, follows from: the level of each, and as much of it as
    /// is needed.
    pub fn decisions_behind(&mut self, atom: Atom) -> Vec<(Level, Atom)> {
        let (analysis, mut graph) = self.analysis_and_graph();
        analysis.trace(&mut graph, atom)
    }

    /// The same for the latest conflict.
    pub(super) fn decisions_behind_conflict(&mut self) -> Vec<(Level, Atom)> {
        let (analysis, mut graph) = self.analysis_and_graph();
        analysis.begin(&mut graph);
        analysis.trace_premises(&mut graph)
    }

    /// The variables that the latest nogood was derived from.
    pub fn involved(&self) -> impl Iterator<Item = Variable> {
        let of_bounds = self.clause.iter().zip(&self.analysis.nogood);
        let of_bounds = of_bounds.filter(|(_, atom)| matches!(atom, Atom::AtLeast(..)));
        self.analysis
            .involved
            .iter()
            .copied()
            .chain(of_bounds.map(|(lit, _)| Variable::Bool(lit.id())))
    }

    pub(super) fn analysis_and_graph(&mut self) -> (&mut Analysis, ImplicationGraph<'_, L>) {
        self.store.trail.index_history(self.tuning.long_history);
        let Self {
            store, clauses, propagators, scopes, scratch, analysis, statistics, stop, ..
        } = self;
        (
            analysis,
            ImplicationGraph {
                store,
                clauses,
                propagators,
                scopes,
                scratch,
                work: &mut statistics.work,
                stop,
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;

    use crate::engine::{Atom, Engine, Halt, Level, Lit, Stopped, WithLearning};

    /// Two decisions and a conflict, which needs the second and two consequences of the first.
    fn in_conflict() -> (Engine<WithLearning>, [Lit; 2]) {
        let mut engine = Engine::new(Default::default());
        let [first, b, c, second, e] = [(); 5].map(|()| engine.store.new_bool());
        for consequence in [b, c] {
            engine.add_clause([!first, consequence]).unwrap();
        }
        for either in [e, !e] {
            engine.add_clause([!b, !c, !second, either]).unwrap();
        }
        engine.decide(first.into());
        engine.propagate().unwrap();
        engine.decide(second.into());
        assert_eq!(engine.propagate(), Err(Halt::Conflict));
        assert_eq!(engine.conflict_level(), Level(2));
        (engine, [first, second])
    }

    #[test]
    fn the_steps_of_one_level_shrink_to_their_common_cause() {
        let (mut engine, [first, second]) = in_conflict();
        assert_eq!(engine.learn(Level(2)), Ok(Level(1)));
        assert_eq!(engine.nogood().0, [second, first].map(Atom::from));
    }

    #[test]
    fn without_shrinking_a_nogood_keeps_the_consequences() {
        let (mut engine, [first, _]) = in_conflict();
        engine.shrinks_nogoods = false;
        assert_eq!(engine.learn(Level(2)), Ok(Level(1)));
        let (nogood, _) = engine.nogood();
        assert!(nogood.len() == 3 && !nogood.contains(&first.into()), "{nogood:?}");
    }

    #[test]
    fn the_stop_flag_ends_an_analysis() {
        let (mut engine, _) = in_conflict();
        engine.stop_flag().store(true, Ordering::Relaxed);
        assert_eq!(engine.learn(Level(2)), Err(Stopped));
    }
}
