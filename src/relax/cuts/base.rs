//! The inequality that covers and rounding start from.
//!
//! Rows are added up exactly, each with its activity as one more variable, which makes an equation.
//! Then every variable is replaced by its distance from one of its bounds.

use std::sync::Arc;

use super::context::Context;
use crate::relax::combination::Weighted;
use crate::relax::fact::{Fact, Parents};
use crate::relax::inequality::{Inequality, least, most};
use crate::relax::pool::{Pool, RowId};
use crate::simplex::{Bounds, Column};

/// `Σ coefficient · distance ≤ bound`
#[derive(Clone)]
pub struct Base {
    pub parts: Vec<Part>,
    pub bound: i128,
    /// What a multiplier of 1 became.
    pub unit: i128,
    /// Under a proof, the rows that are equations. Their activities are constant, so have no part.
    pub equations: Option<Parents>,
}

/// A variable's distance from a bound, which is never negative.
#[derive(Clone, Copy)]
pub struct Part {
    pub coefficient: i128,
    /// The distance at the point.
    pub value: f64,
    pub is_integer: bool,
    /// The Euclidean norm of the row whose activity it measures, or 1 for a column.
    pub norm: f64,
    pub variable: Variable,
    bounds: Bounds,
    is_from_upper: bool,
}

#[derive(Clone, Copy)]
pub enum Variable {
    Column(Column),
    Activity(RowId),
}

impl Part {
    pub fn width(&self) -> f64 {
        self.bounds.width()
    }

    pub fn is_binary(&self) -> bool {
        self.is_integer && self.width() == 1.0
    }

    /// For a row's activity, the fact that so many times the distance is not negative.
    pub fn as_parent(&self, times: i128, pool: &Pool) -> Option<(i128, Arc<Fact>)> {
        let Variable::Activity(row) = self.variable else { return None };
        pool[row].as_parent(if self.is_from_upper { times } else { -times })
    }

    /// The coefficient of the variable itself, and the bound that the distance is measured from.
    fn unshifted(&self) -> (i128, Bounds) {
        let Bounds { lower, upper } = self.bounds;
        match self.is_from_upper {
            true => (-self.coefficient, Bounds::new(upper, upper)),
            false => (self.coefficient, Bounds::new(lower, lower)),
        }
    }
}

impl Base {
    /// Measures each distance from the nearer bound. `None` if a variable without bounds is left.
    pub fn new(multipliers: &[Weighted], context: &mut Context) -> Option<Self> {
        let Context { columns, pool, point, .. } = *context;
        let combination = context.adder.combine(multipliers, pool);
        let rows = || combination.rows.iter().map(|each| (&pool[each.row], each.multiplier));
        let equations = rows().all(|(row, _)| row.has_facts()).then(|| {
            let equations = rows().filter(|(row, _)| row.is_equation());
            equations.filter_map(|(row, multiplier)| row.as_parent(multiplier.into())).collect()
        });
        let unit = combination.unit.min(1e30) as i128;
        let mut base = Self { parts: Vec::new(), bound: 0, unit, equations };
        for term in combination.terms {
            let (variable, bounds) = (Variable::Column(term.column), columns.root[term.column]);
            base.push(
                term.coefficient,
                variable,
                bounds,
                point[term.column],
                columns.is_integer(term.column),
                1.0,
            )?;
        }
        for Weighted { row: id, multiplier } in combination.rows {
            let (row, coefficient) = (&pool[id], -i128::from(multiplier));
            if row.is_equation() {
                base.bound = base.bound.checked_sub(least(coefficient, row.sides)?)?;
            } else {
                base.push(
                    coefficient,
                    Variable::Activity(id),
                    row.sides,
                    row.activity(point),
                    row.is_integral,
                    row.norm,
                )?;
            }
        }
        context.work += 20 * base.parts.len() as u64;
        Some(base)
    }

    fn push(
        &mut self,
        coefficient: i128,
        variable: Variable,
        bounds: Bounds,
        value: f64,
        is_integer: bool,
        norm: f64,
    ) -> Option<()> {
        let (above, below) = (value - bounds.lower, bounds.upper - value);
        let is_from_upper = below < above;
        let coefficient = if is_from_upper { -coefficient } else { coefficient };
        let part = Part {
            coefficient,
            value: above.min(below).max(0.0),
            is_integer,
            norm,
            variable,
            bounds,
            is_from_upper,
        };
        let (own, origin) = part.unshifted();
        self.bound = self.bound.checked_sub(least(own, origin)?)?;
        if bounds.width() > 0.0 && coefficient != 0 {
            self.parts.push(part);
        }
        Some(())
    }

    /// Measures a part from its other bound, if it has one.
    pub fn complement(&mut self, index: usize) -> Option<()> {
        let old = self.parts[index];
        let new = Part {
            coefficient: -old.coefficient,
            value: old.width() - old.value,
            is_from_upper: !old.is_from_upper,
            ..old
        };
        let ((coefficient, from), (_, to)) = (old.unshifted(), new.unshifted());
        self.bound = self
            .bound
            .checked_add(most(coefficient, from)?)?
            .checked_sub(least(coefficient, to)?)?;
        self.parts[index] = new;
        Some(())
    }

    /// The same inequality over columns, with the activities expanded into their rows.
    pub fn into_inequality(self, context: &mut Context) -> Option<Inequality> {
        let shifts = self.parts.iter().map(Part::unshifted);
        let bound = shifts
            .clone()
            .try_fold(self.bound, |sum, (own, origin)| sum.checked_add(most(own, origin)?))?;
        if self.parts.iter().any(|part| (part.coefficient as f64).abs() * part.norm > 1e30) {
            return None;
        }
        for (part, (coefficient, _)) in
            self.parts.iter().zip(shifts).filter(|(part, _)| part.coefficient != 0)
        {
            match part.variable {
                Variable::Column(column) => context.adder.add(column, coefficient),
                Variable::Activity(row) => {
                    for term in &context.pool[row].terms {
                        context.adder.add(term.column, coefficient * i128::from(term.coefficient));
                    }
                }
            }
        }
        Some(Inequality { terms: context.adder.take_terms(), bound, parents: None })
    }
}
