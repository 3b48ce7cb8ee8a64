//! What a separator has to work with, and the last steps that every cut takes.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::relax::columns::{Columns, Point};
use crate::relax::combination::Adder;
use crate::relax::inequality::Inequality;
use crate::relax::pool::{LEAST_EFFICACY, Pool};
use crate::relax::row::Row;
use crate::relax::structure::Structures;
use crate::relax::sum::Sum;
use crate::simplex::{Column, Simplex};

/// A value within this of an integer, or of a bound, counts as that.
pub const NEAR: f64 = 1e-6;
/// One separator may visit so many entries in a round, and so many more for each in the simplex.
const WORK: u64 = 400_000;
const WORK_PER_ENTRY: u64 = 100;
/// A cut is divided until no coefficient is much greater than this.
const GREATEST_COEFFICIENT: i128 = 1 << 30;
/// A coefficient below this share of the greatest is removed. If it cannot be, the cut is dropped.
const NEGLIGIBLE: f64 = 1e-6;
/// A sparse cut has at most so many terms, and one more for each so many columns.
const MOST_TERMS: usize = 200;
const COLUMNS_PER_TERM: usize = 10;
/// Coefficients are tried as multiples of the least one divided by each number up to this.
const MOST_PARTS: i128 = 12;

pub struct Context<'a> {
    pub columns: &'a Columns,
    pub pool: &'a Pool,
    pub simplex: &'a Simplex,
    pub structures: &'a Structures,
    pub point: &'a Point,
    pub adder: &'a mut Adder,
    pub cuts: Vec<Row>,
    pub work: u64,
    budget: u64,
    stop: &'a AtomicBool,
}

impl<'a> Context<'a> {
    pub fn new(
        columns: &'a Columns,
        pool: &'a Pool,
        simplex: &'a Simplex,
        structures: &'a Structures,
        point: &'a Point,
        adder: &'a mut Adder,
        stop: &'a AtomicBool,
    ) -> Self {
        let budget = adder.work + WORK + WORK_PER_ENTRY * simplex.entry_count() as u64;
        Self {
            columns,
            pool,
            simplex,
            structures,
            point,
            adder,
            cuts: Vec::new(),
            work: 0,
            budget,
            stop,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.work + self.adder.work > self.budget || self.stop.load(Ordering::Relaxed)
    }

    /// How far an integer column's value is from the nearest integer.
    pub fn fractionality(&self, column: Column) -> f64 {
        let value = self.point[column];
        if self.columns.is_integer(column) { (value - value.round()).abs() } else { 0.0 }
    }

    /// How far a column's value is from its nearest root bound.
    pub fn clearance(&self, column: Column) -> f64 {
        (-self.columns.root[column].violation(self.point[column])).max(0.0)
    }

    /// Offers `sum ≤ 0`.
    pub fn offer_sum(&mut self, sum: Sum) -> bool {
        sum.at_most_zero().is_some_and(|cut| self.offer(cut))
    }

    /// Tidies a cut, and keeps it if it still cuts the point off.
    pub fn offer(&mut self, cut: Inequality) -> bool {
        self.work += 40 * cut.terms.len() as u64;
        let row = self.tidy(cut).filter(|row| row.efficacy(self.point) > LEAST_EFFICACY);
        let Some(row) = row else { return false };
        self.cuts.push(row);
        true
    }

    /// The same for a cut that may have too many terms to be worth its place.
    pub fn offer_if_sparse(&mut self, mut cut: Inequality) -> bool {
        self.drop_negligible(&mut cut);
        cut.terms.len() <= MOST_TERMS + self.columns.len() / COLUMNS_PER_TERM && self.offer(cut)
    }

    fn drop_negligible(&self, cut: &mut Inequality) {
        let columns = self.columns;
        cut.fold(columns, |term| columns.root[term.column].width() == 0.0);
        let negligible = (NEGLIGIBLE * cut.greatest() as f64) as i128;
        cut.fold(columns, |term| term.coefficient.abs() <= negligible);
    }

    fn tidy(&self, mut cut: Inequality) -> Option<Row> {
        cut.tighten(self.columns)?;
        self.drop_negligible(&mut cut);
        let least = cut.terms.iter().map(|term| term.coefficient.abs()).min()?;
        if (least as f64) < NEGLIGIBLE * cut.greatest() as f64 {
            return None;
        }
        // Rounded multipliers blur coefficients that are meant to be small integers. Finding those
        // again lets the bound be rounded down, and later cuts count on an integer slack.
        let is_unit = |&unit: &i128| {
            let misses =
                |coefficient: i128| (coefficient as f64 / unit as f64 + 0.5).rem_euclid(1.0) - 0.5;
            unit > 1 << 20 && cut.terms.iter().all(|term| misses(term.coefficient).abs() < 1e-9)
        };
        let unit = (1..=MOST_PARTS).map(|parts| least / parts).find(is_unit);
        match unit {
            Some(unit) if cut.is_integral(self.columns) => cut.divided(unit, self.columns),
            _ => cut.shrunk(GREATEST_COEFFICIENT, self.columns),
        }?
        .into_row(self.columns)
    }
}
