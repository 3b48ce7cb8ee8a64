//! Linear programs in floating point, for the simplex library. Nothing that it says is trusted as a
//! proof: it only proposes points and multipliers.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, SolveOptions, SolveOutcome};

use crate::views::float::{EnclosureOps, Interval, IntervalOps, at_least};

/// The library takes a bound of this size for none.
const HUGE: f64 = 4e15;
/// A column that is larger than this throughout is scaled down.
const LARGE: f64 = 1e6;
const FEASIBILITY: f64 = 1e-9;
const NOISE: f64 = 1e-13;
const NEGLIGIBLE: f64 = 1e-13;
/// A program with more rows and columns than this may take long, so it is solved on another thread.
const SMALL: usize = 200;
/// How long that thread is waited for between two looks at the stop flag.
const PATIENCE: Duration = Duration::from_millis(20);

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

/// A program in units that suit the library's absolute tolerances.
pub struct Scaled {
    program: Program,
    /// The size of one new unit of each column, and of each row.
    columns: Vec<f64>,
    rows: Vec<f64>,
}

impl Constraint {
    pub fn new(terms: impl Iterator<Item = (usize, f64)>, bound: f64) -> Self {
        Self { terms: terms.collect(), bound, is_equation: false }
    }

    /// Two such inequalities are given to the library as one equation, or else it may stall.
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
        let mut solved = scaled.solve(stop);
        if solved == Solved::Unbounded
            && self.columns.iter().any(|column| reach(column.bounds).is_some())
        {
            scaled = self.scaled(|bounds| reach(bounds).unwrap_or_else(|| unit(bounds)));
            solved = scaled.solve(stop);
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
        Scaled { program, columns, rows }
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

    /// The library can be interrupted only by the clock, and takes other pivots when it resumes. So
    /// that runs repeat, it is never interrupted, and only its own count of pivots ends a stall.
    fn run(&self, stop: &AtomicBool) -> Solved {
        if stop.load(Ordering::Relaxed) {
            return Solved::Failed;
        } else if self.rows.len() + self.columns.len() <= SMALL {
            return self.run_to_end();
        }
        let (program, (sender, receiver)) = (self.clone(), mpsc::channel());
        if thread::Builder::new().spawn(move || _ = sender.send(program.run_to_end())).is_err() {
            return self.run_to_end();
        }
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(solved) => return solved,
                Err(RecvTimeoutError::Timeout) if !stop.load(Ordering::Relaxed) => {}
                Err(_) => return Solved::Failed,
            }
        }
    }

    fn run_to_end(&self) -> Solved {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let add = |column: &Column| problem.add_var(column.cost, column.bounds.bounds());
        let variables: Vec<_> = self.columns.iter().map(add).collect();
        for row in &self.rows {
            let terms = row.terms.iter().map(|&(column, factor)| (variables[column], factor));
            let relation = if row.is_equation { ComparisonOp::Eq } else { ComparisonOp::Le };
            problem.add_constraint(terms, relation, row.bound);
        }
        let mut options = SolveOptions::default();
        options.tolerances.feasibility = FEASIBILITY;
        match problem.solve_with(options) {
            Ok(SolveOutcome::Solution(solution))
                if solution.status() == microlp::SolutionStatus::Optimal =>
            {
                Solved::Optimal(solution.iter().map(|(_, value)| value).collect())
            }
            Err(Error::Infeasible) => Solved::Infeasible,
            Err(Error::Unbounded) => Solved::Unbounded,
            _ => Solved::Failed,
        }
    }
}

impl Scaled {
    fn solve(&self, stop: &AtomicBool) -> Solved {
        match self.program.run(stop) {
            Solved::Optimal(values) => Solved::Optimal(
                values.iter().zip(&self.columns).map(|(value, unit)| value * unit).collect(),
            ),
            solved => solved,
        }
    }

    /// Weights for the inequalities, under which they add up to the best bound on the cost, or to a
    /// contradiction if there is no solution. The library tells none, so this solves the dual.
    pub fn multipliers(&self, is_infeasible: bool, stop: &AtomicBool) -> Option<Vec<f64>> {
        let Program { columns, rows } = &self.program;
        let balance = |column: &Column| Constraint {
            bound: if is_infeasible { 0.0 } else { -column.cost },
            is_equation: true,
            terms: Vec::new(),
        };
        let mut dual = Program { columns: Vec::new(), rows: columns.iter().map(balance).collect() };
        let most = if is_infeasible { 1.0 } else { f64::INFINITY };
        for (index, row) in rows.iter().enumerate() {
            let bounds = Interval::new(if row.is_equation { -most } else { 0.0 }, most);
            dual.columns.push(Column { bounds, cost: row.bound });
            row.terms
                .iter()
                .for_each(|&(column, factor)| dual.rows[column].terms.push((index, factor)));
        }
        for (column, balance) in columns.iter().zip(&mut dual.rows) {
            for (bound, sign) in [(column.bounds.inf(), -1.0), (column.bounds.sup(), 1.0)] {
                if sign * bound < HUGE {
                    balance.terms.push((dual.columns.len(), sign));
                    dual.columns.push(Column { bounds: at_least(0.0), cost: sign * bound });
                }
            }
        }
        let Solved::Optimal(mut values) = dual.run(stop) else { return None };
        // Noise would leave a coefficient on a variable that may have no bound.
        let noise =
            NOISE * values[..rows.len()].iter().fold(0.0, |most, value| value.abs().max(most));
        values.iter_mut().filter(|value| value.abs() < noise).for_each(|value| *value = 0.0);
        let weights = rows.iter().zip(values).zip(&self.rows).flat_map(|((row, value), unit)| {
            [value / unit, -value / unit].into_iter().take(1 + usize::from(row.is_equation))
        });
        Some(weights.collect())
    }
}
