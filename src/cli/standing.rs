//! The latest value and bound of each goal.

use vantage::{Bound, Solution};

use super::number::Number;

#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// In the latest solution.
    pub value: Option<Number>,
    pub bound: Option<Number>,
}

#[derive(Clone, Default)]
pub struct Standings(pub Vec<Standing>);

impl Standings {
    pub fn note_solution(&mut self, solution: &Solution) {
        for (goal, value) in solution.goals.iter().enumerate() {
            self.of(goal).value = Number::of(value);
        }
    }

    pub fn note_bound(&mut self, bound: &Bound) {
        self.of(bound.goal).bound = Number::of(&bound.value);
    }

    fn of(&mut self, goal: usize) -> &mut Standing {
        self.0.resize(self.0.len().max(goal + 1), Standing::default());
        &mut self.0[goal]
    }
}
