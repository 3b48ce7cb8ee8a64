//! Turns a solution of the presolved problem into one of the original, by undoing each step.

use crate::problem::{Affine, Linear, Literal, SetVar, Solution, Var};

/// Turns a solution of the problem after one change into a solution of the problem before it.
#[derive(Clone)]
pub enum Undo {
    View {
        var: Var,
        image: Affine,
    },
    SameSet {
        set: SetVar,
        image: SetVar,
    },
    /// The literal is true exactly if the body holds.
    Truth {
        literal: Literal,
        body: Box<Linear>,
    },
    /// The variable has a coefficient of ±1 in the equation, and takes the value that satisfies it.
    Solve {
        var: Var,
        equation: Box<Linear>,
    },
}

#[derive(Default)]
pub struct Postsolve {
    steps: Vec<Undo>,
}

impl Postsolve {
    pub(super) fn push(&mut self, step: Undo) {
        self.steps.push(step);
    }

    pub fn apply(&self, solution: &mut Solution) {
        self.steps.iter().rev().for_each(|step| step.apply(solution));
    }
}

impl Undo {
    #[inline]
    pub fn apply(&self, solution: &mut Solution) {
        match *self {
            Self::View { var, image } => solution.integers[var] = solution.value(image),
            Self::SameSet { set, image } => solution.sets[set] = solution.sets[image].clone(),
            Self::Truth { literal, ref body } => {
                solution.assign(literal, body.holds(&solution.integers));
            }
            Self::Solve { var, ref equation } => {
                solution.integers[var] = 0;
                let missing =
                    i128::from(equation.allowed.hull().min) - equation.value(&solution.integers);
                // The value lies in the variable's domain, which was bounded.
                solution.integers[var] = missing as i64 * equation.coefficient(var).unwrap_or(0);
            }
        }
    }
}
