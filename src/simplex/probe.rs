//! A look ahead: a few pivots under other bounds, which are then taken back.

use super::column::{Bounds, Column};
use super::dual::Limits;
use super::pivot::Step;
use super::program::{Simplex, State};
use crate::table::Key;

impl Simplex {
    /// After an optimal solve, about the least objective if a basic column had these bounds. It is
    /// infinite if there would be no point.
    pub fn probe(&mut self, column: Column, bounds: Bounds, limits: Limits) -> f64 {
        let State::Basic(place) = self.variables[column.index()].state else {
            return self.objective();
        };
        self.scratch.saved_variables.clone_from(&self.variables);
        self.scratch.saved_basis.clone_from(&self.basis);
        let saved = (self.objective, self.wear, self.factor.len());

        self.set_bounds(column, bounds);
        self.basis[place as usize].bounds = self.variables[column.index()].bounds;
        while self.objective() <= limits.cutoff && !self.is_at(limits) {
            match self.step() {
                Step::Pivoted { .. } => {}
                Step::Infeasible { .. } => self.objective = f64::INFINITY,
                Step::Optimal | Step::Unstable => break,
            }
            if self.objective == f64::INFINITY {
                break;
            }
        }
        let objective = self.objective();

        std::mem::swap(&mut self.variables, &mut self.scratch.saved_variables);
        std::mem::swap(&mut self.basis, &mut self.scratch.saved_basis);
        let factor_length;
        (self.objective, self.wear, factor_length) = saved;
        self.factor.truncate(factor_length);
        self.work += self.variables.len() as u64;
        objective
    }
}
