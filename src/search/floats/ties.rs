//! Strict inequalities that can be met as closed ones, but perhaps not strictly.
//!
//! A linear program finds the greatest slack that all of them can have at once. If that is 0, its
//! multipliers add the constraints up to `0 < 0` (Motzkin's transposition theorem).

use super::program::{Column, Program, Solved};
use super::proof::Proof;
use super::space::Point;
use super::state::FloatSearch;
use crate::engine::{Conflict, Domains, Learning, Store};
use crate::propagators::Cut;
use crate::views::float::{EnclosureOps, FloatView, Interval, Root, at_most};

/// A point that leaves each strict row this share of its size shows that there is no tie.
const CLEAR: f64 = 1e-7;
/// A proof is tried if the slack is below `SUSPECT`. The simplex cannot tell one below `TIED` from 0.
const SUSPECT: f64 = 1e-3;
const TIED: f64 = 1e-9;
/// A slack of this many times the error is no accident.
const CONVINCING: f64 = 8.0;

impl FloatSearch {
    /// Refutes a node whose strict inequalities have no slack. If that fails, it tells whether they
    /// seem to have none.
    pub(super) fn check_ties<L: Learning>(
        &self,
        point: &Point,
        store: &mut Store<L>,
    ) -> Result<bool, Conflict> {
        let is_clear = self.constraints.strict_rows(store).all(|row| {
            let excess = self.space.excess(&row.form, point);
            excess.amount < -CLEAR * excess.size.max(1.0)
        });
        if is_clear {
            return Ok(false);
        }
        let slack =
            self.slack(&self.constraints.cuts(store), |root, domains| root.bounds(domains), store)?;
        // The bounds of floats are rounded outwards, which hides a tie between decimals. So the
        // second program has only the constraints that they came from.
        let of_integers = |root: Root, domains: &Domains| match root.continuous() {
            Some(_) => Interval::ENTIRE,
            None => root.bounds(domains),
        };
        self.slack(&self.constraints.exact_cuts(store), of_integers, store)?;
        Ok(slack < TIED)
    }

    /// Whether the strict rows hold by more than the errors in the other constraints could explain.
    pub(super) fn breaks_tie(&self, point: &Point, domains: &Domains) -> bool {
        let error = self.space.error(&self.constraints, point, domains).amount.max(0.0);
        self.constraints.strict_rows(domains).all(|row| {
            let excess = self.space.excess(&row.form, point);
            -excess.amount > CONVINCING * (error + f64::EPSILON * excess.size)
        })
    }

    /// The greatest slack of the strict cuts, up to 1, as far as the simplex can tell.
    fn slack<L: Learning>(
        &self,
        cuts: &[Cut],
        bounds: impl Fn(Root, &Domains) -> Interval,
        store: &mut Store<L>,
    ) -> Result<f64, Conflict> {
        let slack = self.space.roots.len();
        let column = |&root: &Root| Column { bounds: bounds(root, store), cost: 0.0 };
        let columns = self.space.roots.iter().map(column);
        let row = |cut: &Cut| {
            let mut row = self.space.constraint(&cut.form);
            if cut.is_strict {
                let scale = cut.form.terms.iter().map(|term| term.factor.mag()).reduce(f64::max);
                row.terms.push((slack, scale.unwrap_or(1.0)));
            }
            row
        };
        let program = Program {
            columns: columns.chain([Column { bounds: at_most(1.0), cost: -1.0 }]).collect(),
            rows: cuts.iter().map(row).collect(),
        };
        let (solved, scaled) = program.solve(&self.stop);
        let greatest = match &solved {
            Solved::Optimal(point) => point[slack],
            Solved::Infeasible => f64::NEG_INFINITY,
            Solved::Unbounded | Solved::Failed => return Ok(0.0),
        };
        if greatest < SUSPECT {
            Proof::new(cuts, scaled.multipliers()).refute_tie(store, &self.stop)?;
        }
        Ok(greatest)
    }
}
