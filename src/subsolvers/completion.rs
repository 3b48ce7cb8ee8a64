//! Whether the assumptions of a restart make MiniZinc's `complete()` true.
//!
//! The engine that searches cannot tell. Its root and its nogoods rest on the objective's bound,
//! under which `x >= 8 -> complete()` holds as soon as the incumbent is 7. So the question goes to a
//! second engine, which holds the model alone.

use crate::api::Options;
use crate::engine::{Atom, Engine, Level, State, WithoutLearning};
use crate::load::{Encoding, load};
use crate::problem::{Affine, FloatArgument, Problem};
use crate::views::View;
use crate::views::float::FloatView;

/// The value that a command gives its variable in one run.
#[derive(Clone, Copy, Debug)]
pub enum Assignment {
    Int { to: Affine, value: i64 },
    Float { to: FloatArgument, value: f64 },
}

impl Assignment {
    pub fn atoms(self, encoding: &Encoding) -> [Atom; 2] {
        match self {
            Self::Int { to, value } => [encoding.view(to).equal_to(value), Atom::TRUE],
            Self::Float { to, value } => encoding.float(to).confinement(value.into()),
        }
    }
}

pub struct Completion {
    engine: Engine<WithoutLearning>,
    encoding: Encoding,
    /// Those that hold without any assumption are left out. The first solution makes them true.
    markers: Vec<Atom>,
}

impl Completion {
    /// Nothing if the script has no `complete()`, or if loading ends the search anyway.
    pub fn new(problem: &Problem, options: &Options) -> Option<Self> {
        problem.advice.markers().next()?;
        let mut engine = Engine::new(options.stop.clone());
        let encoding = load(problem, options, &mut engine).ok()?.encoding;
        let markers = problem.advice.markers().map(|marker| encoding.view(marker).at_least(1));
        let markers = markers.filter(|&marker| !engine.store.holds(marker)).collect();
        Some(Self { engine, encoding, markers })
    }

    /// Whether a marker becomes true as the assignments are made in turn, before one of them fails.
    pub fn follows_from(&mut self, assignments: &[Assignment]) -> bool {
        self.engine.backtrack(Level::ROOT);
        for assumption in assignments.iter().flat_map(|assignment| assignment.atoms(&self.encoding))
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
