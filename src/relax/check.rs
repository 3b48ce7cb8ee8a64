//! Test code: compares rows and cuts with solutions, in exact arithmetic.

use num_rational::BigRational;

use super::columns::{Meaning, Point};
use super::cuts::Separator;
use super::program::Relaxation;
use super::row::Row;
use crate::engine::{State, Table};
use crate::simplex::Column;
use crate::views::View;

/// A value for each column.
pub type Values = Table<Column, BigRational>;

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

fn holds(row: &Row, values: &Values) -> bool {
    let terms = row
        .terms
        .iter()
        .map(|term| &values[term.column] * num_bigint::BigInt::from(term.coefficient));
    let (sum, sides): (BigRational, _) = (terms.sum(), row.sides);
    (sides.lower == f64::NEG_INFINITY || exact(sides.lower) <= sum)
        && (sides.upper == f64::INFINITY || sum <= exact(sides.upper))
}

impl Relaxation {
    /// The columns of a solution that has no floats.
    pub fn values_in(&self, solution: &impl State) -> Values {
        let value = |meaning: &Meaning| match meaning {
            Meaning::Discrete(view) => view.min(solution),
            Meaning::Conjunction(atoms) => atoms.iter().all(|&atom| solution.holds(atom)).into(),
            Meaning::Real(_) => unreachable!(),
        };
        self.columns
            .meanings
            .values()
            .map(|meaning| BigRational::from_integer(value(meaning).into()))
            .collect()
    }

    /// The points within the root bounds that satisfy all rows, with reals in steps of a half.
    pub fn grid(&self) -> Vec<Values> {
        let mut points = vec![Point::default()];
        for column in self.columns.keys() {
            let (bounds, steps) = (
                self.columns.root[column],
                if self.columns.is_integer(column) { 1.0 } else { 2.0 },
            );
            let values =
                (bounds.lower * steps).ceil() as i32..=(bounds.upper * steps).floor() as i32;
            let values = if self.is_objective(column) { 0..=0 } else { values };
            let extend = |point: &Point, value: i32| {
                point.values().copied().chain([f64::from(value) / steps]).collect()
            };
            points = points
                .iter()
                .flat_map(|point| values.clone().map(|value| extend(point, value)))
                .collect();
        }
        points.retain(|point| self.pool.ids().all(|id| self.pool[id].efficacy(point) <= 0.0));
        points.iter().map(|point| point.values().copied().map(exact).collect()).collect()
    }

    /// Returns the number of rows checked. They include the objective's row, unless it has a real column.
    pub fn check_rows(&self, solutions: &[Values]) -> usize {
        let definition =
            self.goal.as_ref().and_then(|goal| goal.definition).map(|definition| definition.row);
        let rows = self.pool.ids().chain(definition.filter(|&id| self.pool[id].is_integral));
        rows.inspect(|&id| self.check(&self.pool[id], solutions)).count()
    }

    /// After an optimal solve. Returns the number of cuts.
    pub fn check_cuts(&mut self, separator: &Separator, solutions: &[Values]) -> usize {
        let cuts = self.cuts_of(separator);
        for cut in &cuts {
            assert!(cut.efficacy(&self.point) > 0.0);
            self.check(cut, solutions);
        }
        cuts.len()
    }

    fn check(&self, row: &Row, solutions: &[Values]) {
        for values in solutions {
            assert!(
                holds(row, values),
                "{row:?} fails on {values:?} of {:?}",
                self.columns.meanings
            );
        }
    }
}
