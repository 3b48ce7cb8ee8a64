//! Moves a point onto the constraints by Newton's method. Each step is a linear program: the
//! shortest move that meets the linear constraints and the tangents of the others.

use std::sync::atomic::AtomicBool;

use super::relaxation::{Bend, Relaxation};
use super::simplex::{Column, Constraint, Program, Solved};
use super::space::{Point, Space};
use crate::engine::{Domains, State};
use crate::views::float::{Form, Interval, IntervalOps};

const MOST_STEPS: usize = 12;
/// The relative error at which it stops, and the greatest with which a point is of use.
const CONVERGED: f64 = 1e-13;
const ACCEPTABLE: f64 = 1e-10;
/// With a smaller unit, beside the numbers in a constraint, rounding would make steps infeasible.
const LEAST_UNIT: f64 = 1e-5;

pub struct Newton<'a> {
    pub space: &'a Space,
    pub relaxation: &'a Relaxation,
    pub domains: &'a Domains,
    /// The values that each column may take.
    pub bounds: &'a [Interval],
    pub stop: &'a AtomicBool,
}

impl Newton<'_> {
    pub fn converge(&self, mut point: Point) -> Option<Point> {
        let mut last_error = f64::INFINITY;
        for step in 0.. {
            let within =
                |(value, bounds): (&f64, &Interval)| value.clamp(bounds.inf(), bounds.sup());
            point = self
                .space
                .clamped(point.iter().zip(self.bounds).map(within).collect(), self.domains);
            let error = self.space.error(self.relaxation, &point, self.domains);
            let has_stalled = error.relative() <= ACCEPTABLE && error.relative() > last_error / 2.0;
            let is_last = error.relative() <= CONVERGED
                || has_stalled
                || step == MOST_STEPS
                || error.amount.is_infinite();
            last_error = error.relative();
            match if is_last {
                None
            } else {
                self.step(&point, error.amount.max(LEAST_UNIT * error.size))
            } {
                Some(next) => point = next,
                None => break,
            }
        }
        (last_error <= ACCEPTABLE).then_some(point)
    }

    /// The move is counted in units of the error, so that the library's tolerance shrinks with it.
    /// Each column is split into a move up and a move down.
    fn step(&self, point: &Point, unit: f64) -> Option<Point> {
        let mut program = Program::default();
        for ((&value, bounds), root) in point.iter().zip(self.bounds).zip(&self.space.roots) {
            for room in [bounds.sup() - value, value - bounds.inf()] {
                let room = if root.continuous().is_some() { room.max(0.0) / unit } else { 0.0 };
                program.columns.push(Column { bounds: Interval::new(0.0, room), cost: 1.0 });
            }
        }
        let mut require = |form: &Form, excess: f64| {
            let terms = self.space.constraint(form).terms.into_iter();
            let terms = terms
                .flat_map(|(column, factor)| [(2 * column, factor), (2 * column + 1, -factor)]);
            program.rows.push(Constraint::new(terms, -excess / unit));
        };
        for row in self
            .relaxation
            .rows
            .iter()
            .filter(|row| self.domains.is_true(row.control) && row.form.is_finite())
        {
            let excess = self.space.excess(row, point);
            require(&row.form, excess.amount);
        }
        for &bend in &self.relaxation.bends {
            let (form, excess) = (self.tangent(bend, point)?, self.space.deviation(bend, point));
            require(&form, excess.amount);
            require(&-&form, -excess.amount);
        }
        let (Solved::Optimal(moves), _) = program.solve(self.stop) else { return None };
        Some(
            point
                .iter()
                .zip(moves.chunks(2))
                .map(|(value, moves)| value + unit * (moves[0] - moves[1]))
                .collect(),
        )
    }

    /// A form that grows as the bend's deviation does.
    fn tangent(&self, bend: Bend, point: &Point) -> Option<Form> {
        let [x, y] = bend.arguments();
        let (_, slopes) = bend.tangent([x, y].map(|view| self.space.value(view, point)));
        let form = || Form::new([(1.0, bend.result()), (-slopes[0], x), (-slopes[1], y)]);
        slopes.iter().all(|slope| slope.is_finite()).then(form)
    }
}
