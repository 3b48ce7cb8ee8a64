//! Whether the assumptions of a restart make MiniZinc's `complete()` true.
//!
//! The engine that searches cannot tell. Its root and its nogoods rest on the objective's bound,
//! under which `x >= 8 -> complete()` holds as soon as the incumbent is 7. So the question goes to a
//! second engine, which holds the model alone.

use super::command::{Assignment, Command};
use crate::engine::{Atom, Engine, Level, State, WithoutLearning};
use crate::views::View;

pub struct Completion {
    engine: Engine<WithoutLearning>,
    /// The script, over the variables of this engine.
    commands: Vec<Command>,
    /// Those that hold without any assumption are left out. The first solution makes them true.
    markers: Vec<Atom>,
}

impl Completion {
    /// The engine is at the fixpoint of its root.
    pub fn new(engine: Engine<WithoutLearning>, commands: Vec<Command>) -> Self {
        let markers = commands.iter().filter_map(|command| Some(command.marker()?.at_least(1)));
        let markers = markers.filter(|&marker| !engine.store.holds(marker)).collect();
        Self { engine, commands, markers }
    }

    /// Whether a marker becomes true as the assignments are made in turn, before one of them fails.
    pub fn follows_from(&mut self, assignments: &[Assignment]) -> bool {
        self.engine.backtrack(Level::ROOT);
        for assumption in
            assignments.iter().filter_map(|assignment| assignment.atom(&self.commands))
        {
            if self.engine.store.holds(assumption) {
                continue;
            }
            if self.engine.store.holds(!assumption) {
                return false;
            }
            self.engine.decide(assumption);
            if self.engine.propagate().is_err() {
                return false;
            }
            if self.markers.iter().any(|&marker| self.engine.store.holds(marker)) {
                return true;
            }
        }
        false
    }
}
