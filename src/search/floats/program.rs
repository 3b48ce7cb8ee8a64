//! The small linear programs of the search for floats, each in units that suit its own node.
//! Nothing that they give is trusted as a proof: they only propose points and multipliers.

use std::sync::atomic::AtomicBool;

use crate::simplex::{self, Bounds, Limits, Simplex, Status};
use crate::table::Key;
use crate::views::float::{EnclosureOps, Interval, IntervalOps};

/// A bound of this size counts as none.
const HUGE: f64 = 4e15;
/// A column that is larger than this throughout is scaled down.
const LARGE: f64 = 1e6;
/// The simplex's tolerance, and the one with which an unbounded program is solved again.
const FEASIBILITY: f64 = 1e-9;
const FINEST: f64 = 1e-14;
/// A multiplier below this share of the greatest counts as 0.
const NOISE: f64 = 1e-13;
/// A term whose range is below this share of its row's size counts as a constant.
const NEGLIGIBLE: f64 = 1e-13;
/// A solve gives up after so many pivots, and so many more for each row and column.
const FEWEST_PIVOTS: u64 = 1000;
const PIVOTS_PER_LINE: u64 = 20;

/// Minimises the columns' costs.
#[derive(Clone, Default)]
pub struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Constraint>,
}

#[derive(Clone, Copy)]
pub struct Column {
    pub bounds: Interval,
    pub cost: f64,
}

/// `Σ terms ≤ bound`. The terms are of distinct columns.
#[derive(Clone, Default)]
pub struct Constraint {
    pub terms: Vec<(usize, f64)>,
    pub bound: f64,
    is_equation: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Solved {
    Optimal(Vec<f64>),
    Infeasible,
    Unbounded,
    Failed,
}

/// A program in units that suit the simplex's absolute tolerances.
pub struct Scaled {
    program: Program,
    /// The size of one new unit of each column, and of each row.
    columns: Vec<f64>,
    rows: Vec<f64>,
    /// The duals of the last solve, or its ray if the program is infeasible.
    multipliers: Vec<f64>,
    pub work: u64,
}

impl Constraint {
    pub fn new(terms: impl Iterator<Item = (usize, f64)>, bound: f64) -> Self {
        Self { terms: terms.collect(), bound, is_equation: false }
    }

    /// Two such inequalities become one equation.
    fn is_opposite(&self, other: &Self) -> bool {
        self.bound == -other.bound
            && self
                .terms
                .iter()
                .map(|&(column, factor)| (column, -factor))
                .eq(other.terms.iter().copied())
    }
}

impl Program {
    /// Also returns the form in which it was solved.
    pub fn solve(&self, stop: &AtomicBool) -> (Solved, Scaled) {
        let is_huge = |bound: f64| bound.is_finite() && bound.abs() >= HUGE;
        let reach = |bounds: Interval| {
            [bounds.inf(), bounds.sup()]
                .into_iter()
                .filter(|&bound| is_huge(bound))
                .map(f64::abs)
                .reduce(f64::max)
        };
        let unit = |bounds: Interval| match bounds.mag() {
            _ if bounds.mig() > LARGE => bounds.mig(),
            size => size.clamp(f64::MIN_POSITIVE, 1.0),
        };
        let mut scaled = self.scaled(unit);
        let mut solved = scaled.solve(FEASIBILITY, stop);
        if solved == Solved::Unbounded
            && self.columns.iter().any(|column| reach(column.bounds).is_some())
        {
            scaled = self.scaled(|bounds| reach(bounds).unwrap_or_else(|| unit(bounds)));
            solved = scaled.solve(FEASIBILITY, stop);
        }
        // Rows that are parallel to many digits may still meet, far away.
        if solved == Solved::Unbounded
            && let found @ Solved::Optimal(_) = scaled.solve(FINEST, stop)
        {
            solved = found;
        }
        (solved, scaled)
    }

    fn scaled(&self, unit: impl Fn(Interval) -> f64) -> Scaled {
        let columns: Vec<f64> = self.columns.iter().map(|column| unit(column.bounds)).collect();
        let sized = || self.columns.iter().zip(&columns);
        let dearest = sized()
            .map(|(column, unit)| (column.cost * unit).abs())
            .fold(f64::MIN_POSITIVE, f64::max);
        let scaled = |(column, &unit): (&Column, &f64)| Column {
            bounds: column.bounds / unit,
            cost: column.cost * unit / dearest,
        };
        let mut program = Program { columns: sized().map(scaled).collect(), rows: Vec::new() };
        let mut rows = Vec::new();
        for row in &self.rows {
            let mut row = self.without_constants(row);
            row.terms.iter_mut().for_each(|(column, factor)| *factor *= columns[*column]);
            let size =
                row.terms.iter().map(|(_, factor)| factor.abs()).reduce(f64::max).unwrap_or(1.0);
            let unit = if size > LARGE { size / LARGE } else { size.clamp(f64::MIN_POSITIVE, 1.0) };
            row.terms.iter_mut().for_each(|(_, factor)| *factor /= unit);
            row.bound /= unit;
            match program.rows.last_mut() {
                Some(last) if !last.is_equation && last.is_opposite(&row) => {
                    last.is_equation = true
                }
                _ => {
                    program.rows.push(row);
                    rows.push(unit);
                }
            }
        }
        Scaled { program, columns, rows, multipliers: Vec::new(), work: 0 }
    }

    /// A term that can hardly change its row moves to the other side.
    fn without_constants(&self, row: &Constraint) -> Constraint {
        let bounds = |column: usize| self.columns[column].bounds.bounds();
        let reach = |&(column, factor): &(usize, f64)| {
            (factor * (bounds(column).1 - bounds(column).0)).abs()
        };
        let size = row
            .terms
            .iter()
            .map(|term| reach(term).min(term.1.abs()))
            .fold(row.bound.abs(), f64::max);
        let mut rest = Constraint { terms: Vec::new(), ..*row };
        for term in &row.terms {
            match reach(term) <= NEGLIGIBLE * size {
                true => rest.bound -= term.1 * bounds(term.0).0,
                false => rest.terms.push(*term),
            }
        }
        rest
    }
}

impl Scaled {
    fn solve(&mut self, tolerance: f64, stop: &AtomicBool) -> Solved {
        let Program { columns, rows } = &self.program;
        let number = simplex::Column::from_index;
        let entries = rows
            .iter()
            .map(|row| row.terms.iter().map(|&(column, factor)| (number(column), factor)));
        let costs = columns.iter().map(|column| column.cost).collect();
        // A greater unit would let a column stray further beyond its bounds.
        let units = simplex::units(columns.len(), entries.clone())
            .values()
            .map(|unit| unit.min(1.0))
            .collect();
        let mut simplex = Simplex::with_tolerance(&costs, units, tolerance);
        for (index, column) in columns.iter().enumerate() {
            let or_none = |lower: f64| if lower <= -HUGE { f64::NEG_INFINITY } else { lower };
            let bounds = Bounds::new(or_none(column.bounds.inf()), -or_none(-column.bounds.sup()));
            simplex.set_bounds(number(index), bounds);
        }
        for (row, entries) in rows.iter().zip(entries) {
            let lower = if row.is_equation { row.bound } else { f64::NEG_INFINITY };
            simplex.add_row(entries, Bounds::new(lower, row.bound));
        }
        let pivots = FEWEST_PIVOTS + PIVOTS_PER_LINE * (columns.len() + rows.len()) as u64;
        let limits = Limits { pivots, work: u64::MAX, cutoff: f64::INFINITY, stop };
        simplex.solve(limits);
        simplex.refresh();
        let status = simplex.solve(limits);
        self.work += simplex.work;
        self.multipliers = match status {
            Status::Optimal => simplex.duals(),
            Status::Infeasible => simplex.ray(),
            _ => Vec::new(),
        };
        let value = |(index, unit): (usize, &f64)| simplex.value(number(index)) * unit;
        match status {
            Status::Optimal => {
                Solved::Optimal(self.columns.iter().enumerate().map(value).collect())
            }
            Status::Infeasible => Solved::Infeasible,
            Status::Unbounded => Solved::Unbounded,
            Status::CutOff | Status::Unfinished => Solved::Failed,
        }
    }

    /// Weights for the inequalities, under which they add up to the best bound on the cost, or to a
    /// contradiction if there is no solution.
    pub fn multipliers(&self) -> Vec<f64> {
        // Noise would leave a coefficient on a variable that may have no bound.
        let noise = NOISE * self.multipliers.iter().fold(0.0, |most, value| value.abs().max(most));
        let values =
            self.multipliers.iter().map(|&value| if value.abs() < noise { 0.0 } else { value });
        let weights = self.program.rows.iter().zip(values).zip(&self.rows).flat_map(
            |((row, value), unit)| {
                [value / unit, -value / unit].into_iter().take(1 + usize::from(row.is_equation))
            },
        );
        weights.collect()
    }
}
