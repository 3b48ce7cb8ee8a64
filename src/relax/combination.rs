//! From the multipliers that the simplex proposes to an exact sum of rows.
//!
//! They are scaled by a power of two and rounded. Any integers give a valid combination, so the
//! rounding only leaves tiny coefficients where there should be none.

use super::columns::Term;
use super::inequality::{Inequality, most};
use super::pool::{Pool, RowId};
use crate::simplex::Column;
use crate::table::Table;

/// The most bits of a multiplier, and of its product with a coefficient.
const MULTIPLIER_BITS: f64 = 60.0;
const PRODUCT_BITS: f64 = 72.0;
/// A row whose part in the sum is below this share of the greatest is left out.
const NEGLIGIBLE: f64 = 1e-14;

/// A row with a proposed multiplier, or with an exact one.
#[derive(Clone, Copy)]
pub struct Weighted<N = f64> {
    pub row: RowId,
    pub multiplier: N,
}

/// `Σ multiplier · (terms of the row)`
#[derive(Default)]
pub struct Combination {
    pub rows: Vec<Weighted<i64>>,
    pub terms: Vec<Term<i128>>,
    /// What a proposed multiplier of 1 became.
    pub unit: f64,
    /// About the greatest product of a multiplier and a coefficient.
    pub size: f64,
}

/// Adds up rows in a dense buffer, which is reused from one combination to the next.
#[derive(Default)]
pub struct Adder {
    sums: Table<Column, i128>,
    touched: Vec<Column>,
    pub work: u64,
}

impl Adder {
    pub fn combine(&mut self, weighted: &[Weighted], pool: &Pool) -> Combination {
        let part = |each: &Weighted| each.multiplier.abs() * pool[each.row].greatest;
        let finite = || weighted.iter().filter(|each| each.multiplier.is_finite());
        let greatest_part = finite().map(part).fold(f64::MIN_POSITIVE, f64::max);
        let greatest = finite().map(|each| each.multiplier.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let bits = (PRODUCT_BITS - greatest_part.log2()).min(MULTIPLIER_BITS - greatest.log2());
        let unit = bits.floor().min(1000.0).exp2();

        let mut rows = Vec::new();
        for &Weighted { row, multiplier } in
            finite().filter(|each| part(each) > NEGLIGIBLE * greatest_part)
        {
            let multiplier = (multiplier * unit).round() as i64;
            rows.push(Weighted { row, multiplier });
            for term in &pool[row].terms {
                self.add(term.column, i128::from(multiplier) * i128::from(term.coefficient));
            }
        }
        Combination { rows, terms: self.take_terms(), unit, size: greatest_part * unit }
    }

    /// The coefficients are far enough from overflow to be added up.
    #[inline]
    pub fn add(&mut self, column: Column, coefficient: i128) {
        let sum = self.sums.entry(column);
        if *sum == 0 {
            self.touched.push(column);
        }
        *sum += coefficient;
        self.work += 2;
    }

    pub fn take_terms(&mut self) -> Vec<Term<i128>> {
        let terms = self
            .touched
            .drain(..)
            .map(|column| Term { column, coefficient: std::mem::take(&mut self.sums[column]) });
        terms.filter(|term| term.coefficient != 0).collect()
    }
}

impl Combination {
    /// Takes each row at the side that its multiplier's sign selects.
    pub fn into_inequality(self, pool: &Pool) -> Option<Inequality> {
        let bound = self.rows.iter().try_fold(0_i128, |sum, each| {
            sum.checked_add(most(each.multiplier.into(), pool[each.row].sides)?)
        })?;
        let rows = self.rows.iter().filter(|each| each.multiplier != 0);
        let parents = rows.map(|each| pool[each.row].as_parent(each.multiplier.into())).collect();
        Some(Inequality { terms: self.terms, bound, parents })
    }
}
