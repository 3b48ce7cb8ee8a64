//! Units under which the entries of a matrix are near 1, so that fixed tolerances suit them all.
//! They are powers of two, which change no digit.

use super::column::Column;
use crate::table::Table;

const PASSES: usize = 2;
/// No unit is further from 1 than by this factor.
const WIDEST: f64 = (1 << 20) as f64;

/// The least and the greatest size among some numbers that are not 0.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub least: f64,
    pub greatest: f64,
}

impl Spread {
    const EMPTY: Self = Self { least: f64::INFINITY, greatest: 0.0 };

    pub fn of(numbers: impl Iterator<Item = f64>) -> Self {
        numbers.filter(|&number| number != 0.0).fold(Self::EMPTY, Self::with)
    }

    fn with(self, number: f64) -> Self {
        Self { least: self.least.min(number.abs()), greatest: self.greatest.max(number.abs()) }
    }

    /// A factor that brings the numbers near 1, and none beyond `ceiling`.
    pub fn balance(self, ceiling: f64) -> f64 {
        let middle = (self.least.sqrt() * self.greatest.sqrt()).max(self.greatest / ceiling);
        if middle.is_normal() { (-middle.log2().round()).exp2() } else { 1.0 }
    }
}

/// A unit for each of `count` columns, by geometric means over rows and columns in turn.
pub fn units<R>(count: usize, rows: impl Iterator<Item = R> + Clone) -> Table<Column, f64>
where
    R: Iterator<Item = (Column, f64)> + Clone,
{
    let mut units: Table<Column, f64> = (0..count).map(|_| 1.0).collect();
    for _ in 0..PASSES {
        let mut spreads: Table<Column, Spread> = (0..count).map(|_| Spread::EMPTY).collect();
        for row in rows.clone() {
            let scaled = row.clone().map(|(column, value)| value * units[column]);
            let factor = Spread::of(scaled).balance(f64::INFINITY);
            row.for_each(|(column, value)| spreads[column] = spreads[column].with(value * factor));
        }
        let unit = |spread: &Spread| spread.balance(f64::INFINITY).clamp(WIDEST.recip(), WIDEST);
        units.refill(spreads.values().map(unit));
    }
    units
}
