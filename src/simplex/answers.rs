//! What can be read after a solve, in the caller's units.
//!
//! A *multiplier* weighs a row. A positive one goes with the row's upper side, and a negative one
//! with its lower side.

use super::column::Column;
use super::program::{Simplex, State};
use crate::table::Key;

impl Simplex {
    pub fn objective(&self) -> f64 {
        self.objective / self.cost_factor
    }

    #[inline]
    pub fn value(&self, column: Column) -> f64 {
        let variable = &self.variables[column.index()];
        self.units[column]
            * match variable.state {
                State::Basic(place) => self.basis[place as usize].value,
                _ => variable.resting_value(),
            }
    }

    /// What one more unit of a column would add to the objective.
    #[inline]
    pub fn reduced_cost(&self, column: Column) -> f64 {
        self.variables[column.index()].reduced_cost / (self.units[column] * self.cost_factor)
    }

    pub fn is_basic(&self, column: Column) -> bool {
        self.variables[column.index()].is_basic()
    }

    /// The multipliers under which the rows, added to the costs, leave the reduced costs.
    pub fn duals(&self) -> Vec<f64> {
        let cost = |variable: usize| -self.costs[variable].given / self.cost_factor;
        self.multipliers(self.basis.iter().map(|basic| cost(basic.variable)).collect())
    }

    /// After [`Infeasible`](super::Status::Infeasible): multipliers under which the rows add up to an
    /// inequality that no point within the bounds satisfies (Farkas, 1902).
    pub fn ray(&self) -> Vec<f64> {
        let inverse_row = self.scratch.inverse_row.iter();
        inverse_row.zip(&self.row_factors).map(|(value, factor)| -value * factor).collect()
    }

    /// The multipliers that use only binding rows, and leave these coefficients on basic columns and
    /// 0 on the other basic ones.
    pub fn multipliers_for(&self, coefficients: impl Iterator<Item = (Column, f64)>) -> Vec<f64> {
        let mut wanted = vec![0.0; self.row_count()];
        for (column, coefficient) in coefficients {
            if let State::Basic(place) = self.variables[column.index()].state {
                wanted[place as usize] = coefficient * self.units[column];
            }
        }
        self.multipliers(wanted)
    }

    fn multipliers(&self, mut vector: Vec<f64>) -> Vec<f64> {
        self.factor.solve_transposed(&mut vector);
        for (row, value) in vector.iter_mut().enumerate() {
            *value = if self.is_binding(row) { *value * self.row_factors[row] } else { 0.0 };
        }
        vector
    }
}
