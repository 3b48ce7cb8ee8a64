//! The objective of the linear program.
//!
//! FlatZinc minimises one variable. If one row defines it, that row's terms become the costs, so
//! the simplex sees which columns are costly and needs no pivot to bring the objective in.

use num_integer::Integer;

use super::columns::{Columns, Meaning, Term};
use super::pool::{Pool, RowId};
use super::row::Row;
use super::sum::Sum;
use crate::engine::{Atom, State};
use crate::simplex::{Bounds, Column};
use crate::table::Table;
use crate::views::float::{FloatView, Interval, IntervalOps, at_most, enclose};

/// A rounded upper bound on the objective is relaxed by this share, to allow for rounding errors.
const MARGIN: f64 = 1e-9;

/// `sign · column` is minimised. All values of the objective are in these terms.
pub struct Goal {
    pub column: Column,
    pub sign: i64,
    pub definition: Option<Definition>,
}

/// A row that is no part of the simplex. Times `multiplier`, it reads `Σ costs - objective ≤ -offset`.
#[derive(Clone, Copy)]
pub struct Definition {
    pub row: RowId,
    pub multiplier: f64,
    pub offset: f64,
}

impl Goal {
    /// Takes the rows that only define parts of the objective out of the pool.
    pub fn new(column: Column, sign: i64, columns: &Columns, pool: &mut Pool) -> Self {
        let mut uses: Table<Column, Vec<RowId>> = columns.keys().map(|_| Vec::new()).collect();
        for id in pool.ids() {
            for term in &pool[id].terms {
                // It only matters whether a column is in one row, in two, or in more.
                let rows = &mut uses[term.column];
                if rows.len() < 3 {
                    rows.push(id);
                }
            }
        }
        let mut goal = Self { column, sign, definition: None };
        if let [id] = uses[column][..]
            && goal.definition_by(id, pool).is_some()
        {
            let id =
                if pool[id].has_facts() { id } else { expand(id, column, &uses, columns, pool) };
            pool.withdraw(|other| other == id);
            goal.definition = goal.definition_by(id, pool);
        }
        goal
    }

    fn definition_by(&self, row: RowId, pool: &Pool) -> Option<Definition> {
        let multiplier = -(self.sign as f64) / pool[row].coefficient(self.column) as f64;
        let Bounds { lower, upper } = pool[row].sides;
        let offset = -multiplier * if multiplier > 0.0 { upper } else { lower };
        offset.is_finite().then_some(Definition { row, multiplier, offset })
    }

    pub fn costs(&self, columns: &Columns, pool: &Pool) -> Table<Column, f64> {
        let mut costs: Table<Column, f64> = columns.keys().map(|_| 0.0).collect();
        costs[self.column] = self.sign as f64;
        if let Some(Definition { row, multiplier, .. }) = self.definition {
            pool[row].entries().for_each(|(column, value)| costs[column] = multiplier * value);
            costs[self.column] = 0.0;
        }
        costs
    }

    /// The objective minus the sum of the costs.
    pub fn offset(&self) -> f64 {
        self.definition.map_or(0.0, |definition| definition.offset)
    }

    pub fn bounds(&self, columns: &Columns, state: &impl State) -> Bounds {
        let bounds = columns.meanings[self.column].bounds(state);
        if self.sign > 0 { bounds } else { Bounds::new(-bounds.upper, -bounds.lower) }
    }

    /// A real objective that equals a sum of integers moves in steps. This rounds its upper bound
    /// down to the next one.
    pub fn rounded_ceiling(
        &self,
        columns: &Columns,
        pool: &Pool,
        root: &impl State,
    ) -> Option<Atom> {
        let (Meaning::Real(var), Definition { row, multiplier, .. }) =
            (&columns.meanings[self.column], self.definition?)
        else {
            return None;
        };
        let (row, direction) = (&pool[row], multiplier.signum() as i128);
        let mut others = row.terms.iter().filter(|term| term.column != self.column);
        let step = others.try_fold(0, |step: i64, term| {
            columns.is_integer(term.column).then(|| step.gcd(&term.coefficient))
        });
        let step = step.filter(|&step| step > 0 && row.is_equation())?;

        // With `direction`, the row reads `sum - weight · objective ∈ sides`.
        let weight = i128::from(row.coefficient(self.column).abs());
        let old = Some(self.bounds(columns, root).upper).filter(|old| old.is_finite())?;
        let sides =
            if direction > 0 { row.sides } else { Bounds::new(-row.sides.upper, -row.sides.lower) };
        let room = (enclose(weight) * old + sides.upper).sup().floor();
        let room = (room.abs() < 1e30).then_some(room as i128)?;
        let sum = Integer::prev_multiple_of(&room, &step.into());
        let ceiling = ((enclose(sum) - sides.lower) / enclose(weight)).sup();
        let signed = if self.sign > 0 { *var } else { -*var };
        Some(signed.confinement(at_most(ceiling + MARGIN * ceiling.abs().max(1.0)))[1])
    }
}

/// Replaces each integer that stands only in the objective's row and in one equation by the rest of
/// that equation, which stays as a row between the integer's bounds. Returns the objective's new row.
fn expand(
    id: RowId,
    objective: Column,
    uses: &Table<Column, Vec<RowId>>,
    columns: &Columns,
    pool: &mut Pool,
) -> RowId {
    let sum_of = |row: &Row| -> Sum {
        row.terms.iter().map(|term| Sum::from(term.column) * term.coefficient).sum()
    };
    let (mut sum, mut replaced) = (sum_of(&pool[id]), Vec::<(RowId, Column)>::new());
    let mut is_replaced = Table::<RowId, bool>::default();
    for &Term { column, coefficient } in
        pool[id].terms.iter().filter(|term| term.column != objective)
    {
        if let [first, second] = uses[column][..]
            && let other = if first == id { second } else { first }
            && let (row, own) = (&pool[other], pool[other].coefficient(column))
            && row.is_integral
            && row.is_equation()
            && own.abs() == 1
            && !columns.is_binary(column)
            && !is_replaced.value(other)
        {
            *is_replaced.entry(other) = true;
            sum = sum - (sum_of(row) - row.sides.upper as i128) * (coefficient * own);
            replaced.push((other, column));
        }
    }
    let Some(expanded) = restated(sum, pool[id].sides, pool[id].is_integral) else { return id };
    if replaced.is_empty() {
        return id;
    }
    pool.withdraw(|row| row == id || is_replaced.value(row));
    for (row, column) in replaced {
        for sign in [1, -1] {
            let side = (sum_of(&pool[row]) - pool[row].sides.upper as i128) * sign;
            let Some(mut side) = side.at_most_zero() else { continue };
            side.fold(columns, |term| term.column == column);
            if let Some(row) = side.into_row(columns) {
                pool.add(row, None);
            }
        }
    }
    pool.add(expanded, None);
    pool.ids().last().unwrap_or(id)
}

/// `sum ∈ sides` as it stands, unless its numbers are too large for a row.
fn restated(sum: Sum, sides: Bounds, is_integral: bool) -> Option<Row> {
    let inequality = sum.at_most_zero().filter(|inequality| inequality.greatest() < 1 << 50)?;
    let moved = Interval::new(sides.lower, sides.upper) + enclose(inequality.bound);
    let terms = inequality
        .terms
        .iter()
        .map(|&Term { column, coefficient }| Term { column, coefficient: coefficient as i64 });
    Some(Row::new(terms.collect(), Bounds::new(moved.inf(), moved.sup()), is_integral))
}
