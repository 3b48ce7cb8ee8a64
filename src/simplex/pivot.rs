//! One step of the dual simplex: a variable beyond its bounds leaves the basis, and another enters.

use std::mem::take;

use super::factor::NOISE;
use super::program::{Basic, Scratch, Simplex, State};
use super::ratio_test::Candidate;
use super::sparse::{Entry, add_multiple, dot};

/// No smaller entry becomes a pivot, unless the tolerance is finer still.
const LEAST_PIVOT: f64 = 1e-9;
/// The pivot is computed twice, and the two may differ by this share.
const DISAGREEMENT: f64 = 1e-7;
const LEAST_WEIGHT: f64 = 1e-4;
/// A value may also miss a bound by this share of its own size.
const RELATIVE_TOLERANCE: f64 = 1e-13;

pub(super) enum Step {
    /// The objective has risen by this much.
    Pivoted {
        gain: f64,
    },
    Optimal,
    /// The inverse row shows it, and misses by this much.
    Infeasible {
        excess: f64,
    },
    /// The factor has too large errors.
    Unstable,
}

impl Simplex {
    pub(super) fn step(&mut self) -> Step {
        let Some(place) = self.choose_leaving() else { return Step::Optimal };
        let leaving = self.basis[place];
        let sign = if leaving.value > leaving.bounds.upper { 1.0 } else { -1.0 };
        self.compute_pivot_row(place, sign);
        self.collect_candidates();

        let mut ratio_test = take(&mut self.scratch.ratio_test);
        let excess = leaving.bounds.violation(leaving.value);
        let step = match ratio_test.choose(excess, self.tolerance) {
            None => {
                let relief: f64 = ratio_test.candidates.iter().map(|each| each.relief).sum();
                Step::Infeasible { excess: excess - relief }
            }
            Some(choice) if self.compute_pivot_column(choice.entering, place, sign) => {
                let before = self.objective;
                self.flip(choice.flips);
                self.update_weights(place, sign);
                self.exchange(choice.entering, place, sign);
                Step::Pivoted { gain: self.objective - before }
            }
            Some(_) => Step::Unstable,
        };
        self.scratch.ratio_test = ratio_test;
        self.work += (2 * self.factor.size() + 5 * self.row_count() + 100) as u64;
        step
    }

    /// Steepest edge: the greatest violation for the length of its row.
    fn choose_leaving(&self) -> Option<usize> {
        let (mut chosen, mut best) = (None, 0.0);
        for (place, basic) in self.basis.iter().enumerate() {
            let violation = basic.bounds.violation(basic.value);
            if violation > self.tolerance + RELATIVE_TOLERANCE * basic.value.abs()
                && violation * violation > best * basic.weight
            {
                (chosen, best) = (Some(place), violation * violation / basic.weight);
            }
        }
        chosen
    }

    fn compute_pivot_row(&mut self, place: usize, sign: f64) {
        let mut inverse_row = take(&mut self.scratch.inverse_row);
        inverse_row = self.zeros(inverse_row);
        inverse_row[place] = sign;
        self.factor.solve_transposed(&mut inverse_row);

        let Self { scratch, rows, variables, .. } = self;
        let (sums, pivot_row) = (&mut scratch.sums, &mut scratch.pivot_row);
        scratch.inverse_entries.assign(inverse_row.iter().copied(), NOISE);
        let used = scratch.inverse_entries.entries();
        let mut visited = 0;
        pivot_row.clear();
        for &Entry { index: row, value } in used {
            add_multiple(sums, value, rows.get(row));
            visited += rows.get(row).len();
            if !variables[sums.len() + row].is_basic() {
                pivot_row.push(Entry { index: sums.len() + row, value });
            }
        }
        let count = sums.len();
        let mut collect = |index: usize| {
            let value = take(&mut sums[index]);
            if value.abs() > NOISE && !variables[index].is_basic() {
                pivot_row.push(Entry { index, value });
            }
        };
        if 2 * visited < count {
            used.iter().flat_map(|row| rows.get(row.index)).for_each(|entry| collect(entry.index));
        } else {
            (0..count).for_each(collect);
        }
        self.work += (visited + count.min(2 * visited) + 4 * pivot_row.len()) as u64;
        scratch.inverse_row = inverse_row;
    }

    fn collect_candidates(&mut self) {
        let candidates = &mut self.scratch.ratio_test.candidates;
        let least_pivot = LEAST_PIVOT.min(self.tolerance);
        candidates.clear();
        for &Entry { index, value } in &self.scratch.pivot_row {
            let variable = &self.variables[index];
            let direction = match variable.state {
                State::AtLower => 1.0,
                State::AtUpper => -1.0,
                State::Free | State::Basic(_) => value.signum(),
            };
            let (pivot, width) = (direction * value, variable.bounds.width());
            if pivot > least_pivot && width > 0.0 {
                let ratio = (direction * variable.reduced_cost).max(0.0) / pivot;
                candidates.push(Candidate { variable: index, pivot, ratio, relief: pivot * width });
            }
        }
    }

    /// Tells whether the column agrees with the row on the pivot.
    fn compute_pivot_column(&mut self, entering: usize, place: usize, sign: f64) -> bool {
        let slack = entering.checked_sub(self.column_count());
        let unit = slack.map(|row| Entry { index: row, value: 1.0 });
        let column = if slack.is_some() { unit.as_slice() } else { self.columns.get(entering) };
        let Scratch { inverse_row, solved, pivot_column, .. } = &mut self.scratch;
        solved.clear();
        solved.extend(inverse_row.iter().map(|&value| [0.0, value]));
        column.iter().for_each(|entry| solved[entry.index][0] = entry.value);
        self.factor.solve_pair(solved);
        pivot_column.assign(solved.iter().map(|&[value, _]| value), NOISE);
        let (by_row, by_column) = (dot(column, inverse_row), sign * solved[place][0]);
        // After a new factorisation there is nothing better to be had.
        let is_fresh = self.wear.is_some_and(|wear| wear.pivots == 0);
        (by_row - by_column).abs() <= if is_fresh { 0.1 } else { DISAGREEMENT } * by_row.abs()
    }

    fn flip(&mut self, flips: &[Candidate]) {
        if flips.is_empty() {
            return;
        }
        let mut change = take(&mut self.scratch.spare);
        change = self.zeros(change);
        for flip in flips {
            let variable = &mut self.variables[flip.variable];
            let old = variable.resting_value();
            variable.state =
                if variable.state == State::AtLower { State::AtUpper } else { State::AtLower };
            let distance = variable.resting_value() - old;
            self.objective += variable.reduced_cost * distance;
            self.add_column(&mut change, distance, flip.variable);
        }
        self.factor.solve(&mut change);
        self.basis.iter_mut().zip(&change).for_each(|(basic, change)| basic.value -= change);
        self.scratch.spare = change;
    }

    fn update_weights(&mut self, place: usize, sign: f64) {
        let Scratch { inverse_entries, solved, pivot_column, .. } = &self.scratch;
        let weight: f64 = inverse_entries.entries().iter().map(|entry| entry.value.powi(2)).sum();
        let reciprocal = solved[place][0].recip();
        for &Entry { index, value } in pivot_column.entries() {
            let (basic, ratio, [_, product]) =
                (&mut self.basis[index], value * reciprocal, solved[index]);
            let updated = basic.weight + ratio * (ratio * weight - 2.0 * sign * product);
            basic.weight = if updated > LEAST_WEIGHT { updated } else { LEAST_WEIGHT };
        }
        self.basis[place].weight = (weight * reciprocal * reciprocal).max(LEAST_WEIGHT);
    }

    fn exchange(&mut self, entering: usize, place: usize, sign: f64) {
        let (leaving, column) = (self.basis[place], self.scratch.pivot_column.entries());
        let (variable, pivot) = (self.variables[entering], self.scratch.solved[place][0]);

        // A reduced cost of the wrong sign is within the tolerance, and counts as 0.
        let dual_step = (variable.reduced_cost / (sign * pivot)).max(0.0);
        if dual_step > 0.0 {
            for entry in &self.scratch.pivot_row {
                self.variables[entry.index].reduced_cost -= dual_step * entry.value;
            }
        }
        let left = &mut self.variables[leaving.variable];
        left.state = if sign > 0.0 { State::AtUpper } else { State::AtLower };
        left.reduced_cost = -sign * dual_step;

        let distance = (leaving.value - left.resting_value()) / pivot;
        self.objective += dual_step * sign * pivot * distance;
        column.iter().for_each(|entry| self.basis[entry.index].value -= distance * entry.value);
        let value = variable.resting_value() + distance;
        self.basis[place] = Basic { variable: entering, value, bounds: variable.bounds, ..leaving };
        self.variables[entering].state = State::Basic(place as u32);
        self.variables[entering].reduced_cost = 0.0;

        let others = column.iter().copied().filter(|entry| entry.index != place);
        self.factor.push(Entry { index: place, value: pivot }, others);
        self.pivots += 1;
        if let Some(wear) = &mut self.wear {
            wear.pivots += 1;
            wear.allowance = wear.allowance.saturating_sub(self.factor.size() - wear.first_size);
        }
    }
}
