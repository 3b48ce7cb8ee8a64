//! Pseudo-costs (Bénichou et al., 1971): how much the objective has risen for each unit by which a
//! column was rounded down, and up.

use crate::simplex::Column;
use crate::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Down,
    Up,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

#[derive(Default)]
pub struct PseudoCosts {
    of_column: Table<Column, [Mean; 2]>,
    overall: [Mean; 2],
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Down, Self::Up];

    /// How far rounding to this side moves a value.
    pub fn distance(self, value: f64) -> f64 {
        match self {
            Self::Down => value - value.floor(),
            Self::Up => value.ceil() - value,
        }
    }
}

impl Mean {
    fn value(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

impl PseudoCosts {
    /// Rounding a column from `value` has raised the objective by `gain`.
    pub fn record(&mut self, column: Column, side: Side, value: f64, gain: f64) {
        let per_unit = gain.max(0.0) / side.distance(value).max(0.01);
        if per_unit.is_finite() {
            for mean in
                [&mut self.of_column.entry(column)[side as usize], &mut self.overall[side as usize]]
            {
                *mean = Mean { sum: mean.sum + per_unit, count: mean.count.saturating_add(1) };
            }
        }
    }

    /// The gains to expect. A column without a record is taken to be like the others.
    pub fn estimate(&self, column: Column, value: f64) -> [f64; 2] {
        Side::BOTH.map(|side| {
            let own = self.of_column.value(column)[side as usize].value();
            own.or(self.overall[side as usize].value()).unwrap_or(1.0) * side.distance(value)
        })
    }

    /// The records on its less known side.
    pub fn count(&self, column: Column) -> u32 {
        let [down, up] = self.of_column.value(column);
        down.count.min(up.count)
    }

    /// The product of the gains (Achterberg, 2007). A gain of 0 counts a little, so that the other
    /// still tells.
    pub fn score(&self, [down, up]: [f64; 2]) -> f64 {
        let typical = self.overall.iter().filter_map(|mean| mean.value()).fold(1e-6, f64::max);
        down.max(1e-4 * typical) * up.max(1e-4 * typical)
    }
}
