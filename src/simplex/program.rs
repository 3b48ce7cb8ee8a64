//! A linear program with its basis, and the ways to change it.
//!
//! Inside, each row has a *slack* variable, which is minus its activity. So all rows read
//! `Ax + s = 0`, and all that restricts anything is a bound. Every number is scaled.

use fastrand::Rng;

use super::column::{Bounds, Column};
use super::elimination::Elimination;
use super::factor::Factor;
use super::ratio_test::RatioTest;
use super::scaling::Spread;
use super::sparse::{Entry, Gathered, Vectors, add_multiple};
use crate::table::{Key, Table};

/// After scaling, no entry of a row and no cost is much greater than these.
const GREATEST_ENTRY: f64 = 16.0;
const GREATEST_COST: f64 = 1e4;
const TOLERANCE: f64 = 1e-7;

/// Minimises the columns' costs. Rows are named by their places, in the order of adding.
pub struct Simplex {
    /// How far a scaled value may lie beyond its bounds.
    pub(super) tolerance: f64,
    /// Counts of what has been done, which are the same in every run. Work is in entries visited.
    pub pivots: u64,
    pub work: u64,

    /// The columns, and then the slacks.
    pub(super) variables: Vec<Variable>,
    pub(super) costs: Vec<Cost>,
    /// While the costs are perturbed: what that added to the objective at the time, which would
    /// otherwise pass for progress towards the cutoff.
    pub(super) perturbation: Option<f64>,
    pub(super) rows: Vectors,
    pub(super) columns: Vectors,
    /// The size of one scaled unit of each column, and what each row and the costs were multiplied by.
    pub(super) units: Table<Column, f64>,
    pub(super) row_factors: Vec<f64>,
    pub(super) cost_factor: f64,

    /// One for each row. The factor has each variable's pivot at its place.
    pub(super) basis: Vec<Basic>,
    pub(super) factor: Factor,
    /// Nothing if rows have changed since the last factorisation.
    pub(super) wear: Option<Wear>,
    pub(super) objective: f64,
    pub(super) scratch: Scratch,
    pub(super) random: Rng,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub bounds: Bounds,
    pub reduced_cost: f64,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// At this place of the basis.
    Basic(u32),
    AtLower,
    AtUpper,
    /// It has no bounds, and stands at 0.
    Free,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub given: f64,
    pub perturbation: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Basic {
    pub variable: usize,
    pub value: f64,
    /// A copy of the variable's, which pricing finds here faster.
    pub bounds: Bounds,
    /// The squared length of its row of the inverse (Forrest and Goldfarb, 1992).
    pub weight: f64,
}

/// What the pivots since the last factorisation have done to the factor.
#[derive(Clone, Copy)]
pub(super) struct Wear {
    pub pivots: usize,
    pub first_size: usize,
    /// How much more work they may add to the solves before a new factorisation pays.
    pub allowance: usize,
}

#[derive(Default)]
pub(super) struct Scratch {
    pub elimination: Elimination,
    pub ratio_test: RatioTest,
    /// The leaving variable's row of the inverse, signed so that its value has to fall.
    pub inverse_row: Vec<f64>,
    pub inverse_entries: Gathered,
    /// That row times the matrix, at the variables that are not basic.
    pub pivot_row: Vec<Entry>,
    /// A sum for each column, all 0 between uses.
    pub sums: Vec<f64>,
    /// The inverse times the entering column and, beside each of those numbers, times the inverse row.
    pub solved: Vec<[f64; 2]>,
    pub pivot_column: Gathered,
    pub spare: Vec<f64>,
    pub saved_variables: Vec<Variable>,
    pub saved_basis: Vec<Basic>,
}

impl Variable {
    /// Its value if it is not basic, and otherwise 0.
    #[inline]
    pub fn resting_value(&self) -> f64 {
        match self.state {
            State::AtLower => self.bounds.lower,
            State::AtUpper => self.bounds.upper,
            State::Basic(_) | State::Free => 0.0,
        }
    }

    #[inline]
    pub fn is_basic(&self) -> bool {
        matches!(self.state, State::Basic(_))
    }
}

impl Simplex {
    /// A program without rows or bounds. The units are for scaling: see [`super::units`].
    pub fn new(costs: &Table<Column, f64>, units: Table<Column, f64>) -> Self {
        Self::with_tolerance(costs, units, TOLERANCE)
    }

    /// The costs are scaled up to match, which makes the tolerance on reduced costs finer too.
    pub fn with_tolerance(
        costs: &Table<Column, f64>,
        units: Table<Column, f64>,
        tolerance: f64,
    ) -> Self {
        let scaled = || costs.keys().map(|column| costs[column] * units[column]);
        let cost_factor = Spread::of(scaled()).balance(GREATEST_COST)
            * (TOLERANCE / tolerance).log2().round().exp2();
        let costs = Vec::from_iter(
            scaled().map(|cost| Cost { given: cost * cost_factor, perturbation: 0.0 }),
        );
        let free = Variable { bounds: Bounds::NONE, reduced_cost: 0.0, state: State::Free };
        Self {
            tolerance,
            pivots: 0,
            work: 0,
            variables: vec![free; costs.len()],
            scratch: Scratch { sums: vec![0.0; costs.len()], ..Scratch::default() },
            costs,
            perturbation: None,
            rows: Vectors::default(),
            columns: Vectors::default(),
            units,
            row_factors: Vec::new(),
            cost_factor,
            basis: Vec::new(),
            factor: Factor::default(),
            wear: None,
            objective: 0.0,
            random: Rng::with_seed(0),
        }
    }

    pub fn column_count(&self) -> usize {
        self.units.len()
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn entry_count(&self) -> usize {
        self.rows.entry_count()
    }

    /// The bounds are not empty.
    #[inline]
    pub fn set_bounds(&mut self, column: Column, bounds: Bounds) {
        self.variables[column.index()].bounds = bounds.times(self.units[column].recip());
    }

    /// Keeps a sum over distinct columns within `sides`.
    pub fn add_row(&mut self, terms: impl Iterator<Item = (Column, f64)> + Clone, sides: Bounds) {
        let units = &self.units;
        let scaled = terms.map(|(column, value)| (column.index(), value * units[column]));
        let factor = Spread::of(scaled.clone().map(|(_, value)| value)).balance(GREATEST_ENTRY);
        self.rows.push(scaled.map(|(index, value)| Entry { index, value: value * factor }));
        self.row_factors.push(factor);
        let bounds = Bounds::new(-sides.upper, -sides.lower).times(factor);
        let state = State::Basic(self.basis.len() as u32);
        self.basis.push(Basic { variable: self.variables.len(), value: 0.0, bounds, weight: 1.0 });
        self.variables.push(Variable { bounds, reduced_cost: 0.0, state });
        self.costs.push(Cost::default());
        self.wear = None;
    }

    /// Whether the basis holds the row at one of its sides.
    pub fn is_binding(&self, row: usize) -> bool {
        !self.variables[self.column_count() + row].is_basic()
    }

    /// Drops rows that are not binding. The others keep their order.
    pub fn retain_rows(&mut self, is_kept: &[bool]) {
        debug_assert!((0..self.row_count()).all(|row| is_kept[row] || !self.is_binding(row)));
        let mut kept = self.column_count();
        let mut numbers = Vec::from_iter((0..kept).map(Some));
        for (row, &is_kept) in is_kept.iter().enumerate() {
            numbers.push(is_kept.then_some(kept));
            if is_kept {
                let (old, first) = (numbers.len() - 1, self.column_count());
                (self.variables[kept], self.costs[kept]) = (self.variables[old], self.costs[old]);
                self.row_factors[kept - first] = self.row_factors[row];
                kept += 1;
            }
        }
        self.variables.truncate(kept);
        self.costs.truncate(kept);
        self.rows.retain(is_kept);
        self.row_factors.truncate(self.rows.len());
        let renumbered =
            |basic: &Basic| Some(Basic { variable: numbers[basic.variable]?, ..*basic });
        self.basis = self.basis.iter().filter_map(renumbered).collect();
        self.note_places();
        self.wear = None;
    }

    /// Has the next solve start with a new factorisation, which sheds the errors of past pivots.
    pub fn refresh(&mut self) {
        self.wear = None;
    }

    pub(super) fn note_places(&mut self) {
        for (place, basic) in (0..).zip(&self.basis) {
            self.variables[basic.variable].state = State::Basic(place);
        }
    }

    /// `vector += factor · column`, for the column of any variable.
    #[inline]
    pub(super) fn add_column(&self, vector: &mut [f64], factor: f64, variable: usize) {
        match variable.checked_sub(self.column_count()) {
            Some(row) => vector[row] += factor,
            None => add_multiple(vector, factor, self.columns.get(variable)),
        }
    }

    /// Makes `vector` a 0 for each row.
    pub(super) fn zeros(&self, mut vector: Vec<f64>) -> Vec<f64> {
        vector.clear();
        vector.resize(self.row_count(), 0.0);
        vector
    }
}
