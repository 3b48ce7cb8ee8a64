//! Moves a point onto the constraints by Newton's method. Each step is a linear program: the
//! shortest move that meets the linear constraints and the tangents of the others.
//!
//! A strict inequality is asked for a margin. That only guides the search for a point: no value is
//! ruled out by it.

use std::sync::atomic::AtomicBool;

use super::program::{Column, Constraint, Program, Solved};
use super::space::{Excess, Point, Space};
use crate::engine::Domains;
use crate::propagators::{FloatConstraints, NonlinearTerm, Row, Sense};
use crate::views::float::{Form, Interval, IntervalOps};

const MOST_STEPS: usize = 12;
/// The greatest relative error with which a point is of use.
const ACCEPTABLE: f64 = 1e-10;
/// A step's unit is at least this many times the error that is aimed for. With a smaller one,
/// rounding would make steps infeasible.
const LEAST_UNIT: f64 = 1e8;
/// A constraint with this many units of slack is left out of a step.
const OUT_OF_REACH: f64 = 1e15;
/// A closed inequality needs no margin for rounding errors below this.
const TOLERATED: f64 = 1e-7;

/// How closely a point is fitted to the constraints.
#[derive(Clone, Copy)]
pub struct Fit {
    /// The margin of a strict inequality, as a share of the precision or, if less, of its greatest slack.
    share: f64,
    /// The least margin, as a share of the inequality's largest term.
    headroom: f64,
    /// Whether closed inequalities get that too, where their terms are huge.
    clears_closed: bool,
    /// Whether values are rounded to 12 digits where that changes them little.
    pub is_tidy: bool,
}

impl Fit {
    /// Each is tried where those before it gave no solution.
    pub const ALL: [Self; 4] = [
        Self { share: 1e-2, headroom: 1e-12, clears_closed: false, is_tidy: true },
        Self { share: 1e-2, headroom: 1e-14, clears_closed: false, is_tidy: false },
        Self { share: 1e-5, headroom: 1e-15, clears_closed: true, is_tidy: false },
        Self { share: 1e-9, headroom: f64::EPSILON, clears_closed: false, is_tidy: false },
    ];

    /// The relative error at which Newton's method stops.
    fn goal(self) -> f64 {
        if self.is_tidy { 1e-13 } else { 2.0 * f64::EPSILON }
    }
}

pub struct Newton<'a> {
    pub space: &'a Space,
    pub constraints: &'a FloatConstraints,
    pub domains: &'a Domains,
    /// The values that each column may take.
    pub bounds: &'a [Interval],
    pub fit: Fit,
    pub precision: f64,
    pub stop: &'a AtomicBool,
}

impl Newton<'_> {
    pub fn converge(&self, start: Point) -> Option<Point> {
        let (mut point, mut last_error) = (self.confined(start), f64::INFINITY);
        for step in 0.. {
            let error = self.space.error(self.constraints, &point, self.domains);
            let (is_acceptable, shortfall) =
                (error.relative() <= ACCEPTABLE, self.shortfall(&point));
            let has_stalled = is_acceptable && error.relative() > last_error / 2.0;
            let is_close = error.relative() <= self.fit.goal() || has_stalled;
            last_error = error.relative();
            let next = match shortfall {
                _ if step == MOST_STEPS || error.amount.is_infinite() => None,
                None if is_close => None,
                Some(shortfall) if is_close => self.step(&point, shortfall, ACCEPTABLE),
                _ => {
                    let least_unit = LEAST_UNIT * self.fit.goal() * error.scale();
                    self.step(&point, error.amount.max(least_unit), 0.0)
                }
            };
            match next.map(|next| self.confined(next)) {
                Some(next) if next != point => point = next,
                _ if is_acceptable && shortfall.is_none() => return Some(point),
                _ => break,
            }
        }
        None
    }

    fn confined(&self, mut point: Point) -> Point {
        for (value, bounds) in point.iter_mut().zip(self.bounds) {
            *value = value.clamp(bounds.inf(), bounds.sup());
        }
        match self.fit.is_tidy {
            true => self.space.clamped(point, self.domains),
            false => self.space.confined(point, self.domains),
        }
    }

    /// How far below 0 a row is asked to be. It is at most a quarter of the row's greatest slack, so
    /// that other rows can have their margins too.
    fn margin(&self, row: &Row, excess: Excess) -> f64 {
        let Fit { share, headroom, clears_closed, .. } = self.fit;
        let headroom = headroom * excess.size;
        let room = || (-row.form.range(self.domains).inf()).max(0.0);
        match row.sense {
            Sense::Below => (share * self.precision.min(room())).max(headroom).min(room() / 4.0),
            Sense::AtMost if clears_closed && headroom > TOLERATED && row.form.is_continuous() => {
                headroom.min(room() / 4.0)
            }
            Sense::AtMost | Sense::Equal => 0.0,
        }
    }

    /// The most by which a row misses its margin, among those that do not keep half of it.
    fn shortfall(&self, point: &Point) -> Option<f64> {
        let shortfalls = self.constraints.active_rows(self.domains).filter_map(|row| {
            let excess = self.space.excess(&row.form, point);
            let margin = self.margin(row, excess);
            (margin > 0.0 && excess.amount > -margin / 2.0).then_some(excess.amount + margin)
        });
        shortfalls.reduce(f64::max)
    }

    /// The move is counted in units of the error, so that the simplex's tolerance shrinks with it.
    /// Each column is split into a move up and a move down. Relative errors up to `tolerated` may
    /// stay as they are, since they could dwarf a margin.
    fn step(&self, point: &Point, unit: f64, tolerated: f64) -> Option<Point> {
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
            if -excess / unit < OUT_OF_REACH {
                program.rows.push(Constraint::new(terms, -excess / unit));
            }
        };
        let missed = |excess: Excess| {
            if excess.absolute().relative() <= tolerated { 0.0 } else { excess.amount }
        };
        for row in self.constraints.active_rows(self.domains) {
            let excess = self.space.excess(&row.form, point);
            let amount = match self.margin(row, excess) {
                0.0 if row.sense == Sense::Equal => missed(excess),
                0.0 => missed(excess).min(excess.amount),
                margin => excess.amount + margin,
            };
            require(&row.form, amount);
        }
        for &term in &self.constraints.nonlinear_terms {
            let (form, excess) = (self.tangent(term, point)?, self.space.deviation(term, point));
            require(&form, missed(excess));
            require(&-&form, -missed(excess));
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

    /// A form that grows as the non-linear term's deviation does.
    fn tangent(&self, term: NonlinearTerm, point: &Point) -> Option<Form> {
        let [x, y] = term.arguments();
        let (_, slopes) = term.tangent([x, y].map(|view| self.space.value(view, point)));
        let form = || Form::new([(1.0, term.result()), (-slopes[0], x), (-slopes[1], y)]);
        slopes.iter().all(|slope| slope.is_finite()).then(form)
    }
}
