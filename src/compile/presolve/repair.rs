//! Gives the variables whose definitions were weakened or dropped their defined values.

use ethnum::I256;

use super::polarity::Body;
use crate::compile::sum::{Relation, Sum};
use crate::engine::{IntVar, Lit, SetVar, State, Table, Variable};
use crate::views::{Number, View};

pub enum Repair {
    /// The literal is true exactly if the body holds.
    Truth(Lit, Body),
    /// The variable is what the terms leave of the constant.
    Rest(IntVar, Sum),
}

/// Each reads only variables that later ones repair.
#[derive(Default)]
pub struct Repairs {
    pub(super) steps: Vec<Repair>,
}

/// A solution of the presolved model, seen as one of the model.
pub struct Repaired<'a, S> {
    solution: &'a S,
    values: Table<Variable, Option<i64>>,
}

impl Repairs {
    pub fn apply<'a, S: State>(&self, solution: &'a S) -> Repaired<'a, S> {
        let mut state = Repaired { solution, values: Table::default() };
        for step in self.steps.iter().rev() {
            let (variable, value) = match step {
                Repair::Truth(lit, body) => {
                    (Variable::Bool(lit.id()), i64::from(holds(body, &state) != lit.is_negated()))
                }
                Repair::Rest(var, sum) => {
                    (Variable::Int(var.id()), var.orient(rest(sum, &state).saturated()))
                }
            };
            *state.values.entry(variable) = Some(value);
        }
        state
    }
}

fn rest(sum: &Sum, state: &impl State) -> I256 {
    sum.terms.iter().fold(sum.constant, |rest, term| {
        rest - I256::from(term.factor) * I256::from(term.var.min(state))
    })
}

fn holds(body: &Body, state: &impl State) -> bool {
    match body {
        Body::Or(lits) => lits.iter().any(|&lit| state.is_true(lit)),
        Body::Sum(sum) => match sum.relation {
            Relation::AtMost => rest(sum, state) >= 0,
            Relation::Equal => rest(sum, state) == 0,
            Relation::NotEqual => rest(sum, state) != 0,
        },
    }
}

impl<S: State> State for Repaired<'_, S> {
    fn lower(&self, var: IntVar) -> i64 {
        let value = self.values.value(Variable::Int(var.id()));
        value.map_or_else(|| self.solution.lower(var), |value| var.orient(value))
    }

    fn contains(&self, var: IntVar, value: i64) -> bool {
        self.lower(var) == value
    }

    fn is_true(&self, lit: Lit) -> bool {
        let value = self.values.value(Variable::Bool(lit.id()));
        value.map_or_else(|| self.solution.is_true(lit), |value| (value == 1) != lit.is_negated())
    }

    fn has(&self, var: SetVar, value: i64) -> bool {
        self.solution.has(var, value)
    }
}
