//! Gomory's mixed-integer cuts (1960): the rounding of a fractional column's row of the tableau.
//!
//! The objective's row is rounded too. Where the costs are nearly equal, that bounds how many
//! columns are taken.

use super::base::Base;
use super::context::Context;
use super::rounding::round;
use crate::relax::combination::Weighted;

/// A column nearer than this to an integer would give a cut of mostly noise.
const LEAST_FRACTIONALITY: f64 = 0.005;
const MOST_COLUMNS: usize = 60;

pub fn separate(context: &mut Context) {
    let Context { columns, simplex, .. } = *context;
    let is_candidate = |&column: &_| {
        simplex.is_basic(column) && context.fractionality(column) > LEAST_FRACTIONALITY
    };
    let mut candidates = Vec::from_iter(columns.keys().filter(is_candidate));
    candidates.sort_by(|&a, &b| context.fractionality(b).total_cmp(&context.fractionality(a)));
    round_row(&simplex.duals(), context);
    for column in candidates.into_iter().take(MOST_COLUMNS) {
        if context.is_spent() {
            return;
        }
        round_row(&simplex.multipliers_for([(column, 1.0)].into_iter()), context);
    }
}

fn round_row(multipliers: &[f64], context: &mut Context) {
    context.work += context.simplex.entry_count() as u64;
    for sign in [1.0, -1.0] {
        let rows = context
            .pool
            .active
            .iter()
            .zip(multipliers)
            .filter(|(_, multiplier)| **multiplier != 0.0);
        let weighted = Vec::from_iter(
            rows.map(|(&row, multiplier)| Weighted { row, multiplier: sign * multiplier }),
        );
        if let Some(cut) = Base::new(&weighted, context).and_then(|base| round(base, None, context))
            && context.offer_if_sparse(cut)
        {
            return;
        }
    }
}
