//! The dual simplex from start to end: a dual feasible basis, pivots, and new factorisations.

use std::mem::take;
use std::sync::atomic::{AtomicBool, Ordering};

use super::column::Bounds;
use super::pivot::Step;
use super::program::{Basic, Simplex, State, Variable, Wear};
use super::ratio_test::DUAL_TOLERANCE;
use super::sparse::add_multiple;

/// The most pivots between two factorisations.
const MOST_UPDATES: usize = 100;
/// A reduced cost that is wrong by less than this does not send its variable to another bound.
const TOLERATED: f64 = 10.0 * DUAL_TOLERANCE;
/// After so many pivots that gain nothing, the costs are perturbed by about this share.
const STALL: u32 = 20;
const PERTURBATION: f64 = 1e-6;
/// So many times at most, a result is confirmed with the true costs and with values computed afresh.
const ROUNDS: u32 = 4;
/// A result needs no confirming after fewer pivots than this, unless values were larger than this.
const FEW_PIVOTS: u64 = 30;
const LARGE: f64 = 1e6;
/// A row that misses by less than this may do so only through the errors of past pivots.
const DOUBTFUL: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Infeasible,
    /// There is no optimum. Either the cost falls for ever, or there is no point at all.
    Unbounded,
    /// No point costs less than the cutoff.
    CutOff,
    /// A limit was reached, or rounding errors took over. The next solve goes on from here.
    Unfinished,
}

#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// The counts of the simplex at which it gives up.
    pub pivots: u64,
    pub work: u64,
    pub cutoff: f64,
    pub stop: &'a AtomicBool,
}

impl Simplex {
    pub fn solve(&mut self, limits: Limits) -> Status {
        if self.wear.is_none() {
            self.columns.transpose(self.rows.iter().enumerate(), self.column_count());
            self.factorise(limits.stop);
        }
        let mut round = 1;
        loop {
            let start = self.pivots;
            if let Err(status) = self.become_dual_feasible(limits) {
                return status;
            }
            let had_large_values = self.compute_values() > LARGE;
            let status = self.iterate(limits);
            let pivots = self.pivots - start;
            let is_doubtful = self.perturbation.is_some()
                || pivots >= FEW_PIVOTS
                || (had_large_values && pivots > 0);
            if !matches!(status, Status::Optimal | Status::CutOff)
                || !is_doubtful
                || round == ROUNDS
            {
                return status;
            }
            self.costs.iter_mut().for_each(|cost| cost.perturbation = 0.0);
            self.perturbation = None;
            self.compute_reduced_costs();
            round += 1;
        }
    }

    fn iterate(&mut self, limits: Limits) -> Status {
        let mut idle_pivots = 0;
        loop {
            if self.objective > limits.cutoff * self.cost_factor {
                return Status::CutOff;
            } else if self.is_at(limits) || !self.objective.is_finite() {
                return Status::Unfinished;
            }
            let is_fresh = self.wear.is_some_and(|wear| wear.pivots == 0);
            let must_factorise = match self.step() {
                Step::Optimal => return Status::Optimal,
                Step::Infeasible { excess } if is_fresh || excess > DOUBTFUL => {
                    return Status::Infeasible;
                }
                Step::Unstable if is_fresh => {
                    self.forget_basis(limits.stop);
                    return Status::Unfinished;
                }
                Step::Infeasible { .. } | Step::Unstable => true,
                Step::Pivoted { gain } => {
                    idle_pivots = if gain > 1e-12 { idle_pivots / 2 } else { idle_pivots + 1 };
                    self.is_worn()
                }
            };
            if must_factorise {
                self.factorise(limits.stop);
                self.rest_variables();
                self.shift_wrong_costs();
                self.compute_values();
            }
            if idle_pivots == STALL {
                idle_pivots = 0;
                self.perturb();
            }
        }
    }

    pub(super) fn is_at(&self, limits: Limits) -> bool {
        self.pivots >= limits.pivots
            || self.work >= limits.work
            || limits.stop.load(Ordering::Relaxed)
    }

    fn is_worn(&self) -> bool {
        self.wear.is_none_or(|wear| wear.pivots >= MOST_UPDATES || wear.allowance == 0)
    }

    /// With two bounds, a variable can rest at the one that suits its reduced cost. For the others,
    /// the same simplex first solves a program that has the directions of their bounds as bounds, and
    /// whose optimum is the least sum of wrong reduced costs.
    fn become_dual_feasible(&mut self, limits: Limits) -> Result<(), Status> {
        if self.rest_variables() {
            return Ok(());
        }
        let true_bounds = Vec::from_iter(self.variables.iter().map(|variable| variable.bounds));
        let direction = |bound: f64| if bound.is_finite() { 0.0 } else { bound.signum() };
        for Variable { bounds, .. } in &mut self.variables {
            *bounds = Bounds::new(direction(bounds.lower), direction(bounds.upper));
        }
        self.rest_variables();
        self.compute_values();
        let status = self.iterate(Limits { cutoff: f64::INFINITY, ..limits });
        self.variables.iter_mut().zip(true_bounds).for_each(|(each, bounds)| each.bounds = bounds);
        if self.rest_variables() {
            return Ok(());
        }
        self.compute_values();
        Err(if status == Status::Optimal { Status::Unbounded } else { Status::Unfinished })
    }

    /// Puts each variable that is not basic at a bound, and tells whether all suit their reduced costs.
    fn rest_variables(&mut self) -> bool {
        let mut is_dual_feasible = true;
        for variable in self.variables.iter_mut().filter(|variable| !variable.is_basic()) {
            let Variable { bounds: Bounds { lower, upper }, reduced_cost, state } = *variable;
            let (must_be_low, must_be_high) = (reduced_cost > TOLERATED, reduced_cost < -TOLERATED);
            variable.state = match (lower.is_finite(), upper.is_finite()) {
                (true, true) if must_be_low => State::AtLower,
                (true, true) if must_be_high => State::AtUpper,
                (true, true) if state != State::Free => state,
                (true, true) if upper.abs() < lower.abs() => State::AtUpper,
                (true, _) => State::AtLower,
                (false, true) => State::AtUpper,
                (false, false) => State::Free,
            };
            is_dual_feasible &=
                (lower.is_finite() || !must_be_low) && (upper.is_finite() || !must_be_high);
        }
        self.work += self.variables.len() as u64;
        is_dual_feasible
    }

    /// Mends the reduced costs that rounding has made wrong, until the true costs come back.
    fn shift_wrong_costs(&mut self) {
        for (variable, cost) in self.variables.iter_mut().zip(&mut self.costs) {
            let error = match variable.state {
                State::AtLower => -variable.reduced_cost,
                State::AtUpper => variable.reduced_cost,
                State::Free => variable.reduced_cost.abs(),
                State::Basic(_) => 0.0,
            };
            if error > TOLERATED {
                let shift = -take(&mut variable.reduced_cost);
                cost.perturbation += shift;
                *self.perturbation.get_or_insert(0.0) += shift * variable.resting_value();
            }
        }
    }

    /// Breaks the ties among reduced costs, on which the pivots could circle.
    fn perturb(&mut self) {
        for (variable, cost) in self.variables.iter_mut().zip(&mut self.costs) {
            let direction = match variable.state {
                State::AtLower => 1.0,
                State::AtUpper => -1.0,
                State::Free | State::Basic(_) => continue,
            };
            let size = PERTURBATION * (1.0 + 0.01 * cost.given.abs()) * (1.0 + self.random.f64());
            cost.perturbation += direction * size;
            variable.reduced_cost += direction * size;
            *self.perturbation.get_or_insert(0.0) += direction * size * variable.resting_value();
        }
    }

    /// Factorises the basis. A column that depends on the others gives way to a slack.
    pub(super) fn factorise(&mut self, stop: &AtomicBool) {
        let first_slack = self.column_count();
        let is_covered =
            Vec::from_iter(self.variables[first_slack..].iter().map(Variable::is_basic));
        let slack = |row| Basic {
            variable: first_slack + row,
            value: 0.0,
            bounds: Bounds::NONE,
            weight: 1.0,
        };
        let (mut basis, mut columns) =
            (Vec::from_iter((0..self.row_count()).map(slack)), Vec::new());
        for &basic in &self.basis {
            self.variables[basic.variable].state = State::Free;
            match basic.variable.checked_sub(first_slack) {
                Some(row) => basis[row] = basic,
                None => columns.push(basic),
            }
        }
        let elimination = &mut self.scratch.elimination;
        let entries = columns.iter().map(|basic| self.columns.get(basic.variable));
        elimination.factorise(entries, &is_covered, &mut self.factor, stop);
        elimination
            .pivots
            .iter()
            .for_each(|pivot| basis[pivot.entry.index] = columns[pivot.column]);

        let work = 6 * elimination.work + 2 * self.entry_count() + 4 * self.variables.len();
        self.wear =
            Some(Wear { pivots: 0, first_size: self.factor.size(), allowance: work / 2 + 200 });
        self.work += work as u64;
        self.basis = basis;
        self.note_places();
        self.compute_reduced_costs();
    }

    /// Goes back to the basis of slacks.
    fn forget_basis(&mut self, stop: &AtomicBool) {
        self.basis.drain(..).for_each(|basic| self.variables[basic.variable].state = State::Free);
        self.factorise(stop);
        self.rest_variables();
        self.compute_values();
    }

    fn compute_reduced_costs(&mut self) {
        let cost = |variable: usize| self.costs[variable].given + self.costs[variable].perturbation;
        let mut duals = Vec::from_iter(self.basis.iter().map(|basic| cost(basic.variable)));
        self.factor.solve_transposed(&mut duals);
        let sums = &mut self.scratch.sums;
        for (row, &dual) in duals.iter().enumerate().filter(|(_, dual)| **dual != 0.0) {
            add_multiple(sums, dual, self.rows.get(row));
        }
        let prices = sums.iter_mut().map(take).chain(duals);
        for (index, (variable, price)) in self.variables.iter_mut().zip(prices).enumerate() {
            variable.reduced_cost = if variable.is_basic() { 0.0 } else { cost(index) - price };
        }
    }

    /// Computes the basic values and the objective, and returns the greatest size of a value.
    pub(super) fn compute_values(&mut self) -> f64 {
        let mut values = take(&mut self.scratch.spare);
        values = self.zeros(values);
        let (mut objective, mut greatest) = (-self.perturbation.unwrap_or(0.0), 0.0_f64);
        for (index, variable) in self.variables.iter().enumerate() {
            let value = variable.resting_value();
            if value != 0.0 {
                self.add_column(&mut values, -value, index);
                objective += variable.reduced_cost * value;
                greatest = greatest.max(value.abs());
            }
        }
        self.factor.solve(&mut values);
        for (basic, &value) in self.basis.iter_mut().zip(&values) {
            (basic.value, basic.bounds) = (value, self.variables[basic.variable].bounds);
        }
        (self.objective, self.scratch.spare) = (objective, values);
        self.work += (self.variables.len() + self.factor.size()) as u64;
        greatest
    }
}
