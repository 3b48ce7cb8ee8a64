//! Mixed-integer rounding of a few rows added up (Marchand and Wolsey, 2001), which also finds flow
//! covers and the inequalities of lot sizing.
//!
//! From one row, others are added that cancel the columns which lie far from their bounds. A column
//! that is near a *variable bound*, such as `x ≤ M·b`, is replaced by that.

use std::collections::BTreeMap;

use super::base::Base;
use super::context::{Context, NEAR};
use super::cover::lifted_cover;
use super::rounding::round;
use crate::relax::combination::Weighted;
use crate::relax::pool::RowId;
use crate::simplex::Column;
use crate::table::Table;

/// A row with more slack at the point, or with more terms, is not added to an aggregate.
const MOST_SLACK: f64 = 0.1;
const LONGEST: usize = 500;
/// The most rows in an aggregate, not counting variable bounds.
const MOST_ROWS: usize = 6;

/// The rows of each column that is not binary.
struct Neighbourhood {
    /// The nearly tight rows that are not variable bounds, by slack and then by length.
    rows: Table<Column, Vec<RowId>>,
    /// The nearest variable bound from above, and from below.
    variable_bounds: Table<Column, [Option<VariableBound>; 2]>,
}

#[derive(Clone, Copy)]
struct VariableBound {
    row: RowId,
    /// How far the column could move before it met this bound.
    distance: f64,
}

/// Rows with their multipliers, and the approximate coefficients of their sum on the columns that
/// are not binary.
#[derive(Clone, Default)]
struct Aggregate {
    rows: Vec<Weighted>,
    wide: BTreeMap<Column, f64>,
}

pub fn separate(context: &mut Context) {
    let Context { pool, point, .. } = *context;
    let model = pool.ids().filter(|&id| !pool.is_cut(id) && pool[id].terms.len() > 1);
    let mut near = Vec::from_iter(model.map(|id| ((-pool[id].efficacy(point)).max(NEAR), id)));
    let neighbourhood = Neighbourhood::new(&mut near, context);
    for (_, row) in near {
        let mut aggregate = Aggregate::default();
        aggregate.add(Weighted { row, multiplier: 1.0 }, context);
        while !context.is_spent()
            && !neighbourhood.try_cuts(&aggregate, context)
            && aggregate.rows.len() < MOST_ROWS
            && let Some(next) = neighbourhood.next_row(&aggregate, context)
        {
            aggregate.add(next, context);
        }
    }
}

impl Aggregate {
    fn add(&mut self, weighted: Weighted, context: &mut Context) {
        let row = &context.pool[weighted.row];
        for (column, coefficient) in
            row.entries().filter(|&(column, _)| !context.columns.is_binary(column))
        {
            let (sum, part) =
                (self.wide.entry(column).or_default(), weighted.multiplier * coefficient);
            *sum += part;
            if sum.abs() <= 1e-9 * part.abs() {
                self.wide.remove(&column);
            }
        }
        context.work += 10 * row.terms.len() as u64;
        self.rows.push(weighted);
    }

    fn has(&self, row: RowId) -> bool {
        self.rows.iter().any(|each| each.row == row)
    }
}

impl Neighbourhood {
    /// Leaves in `rows`, which come with their slacks, those that are worth starting from.
    fn new(rows: &mut Vec<(f64, RowId)>, context: &mut Context) -> Self {
        let Context { columns, pool, point, .. } = *context;
        let mut variable_bounds: Table<Column, [Option<VariableBound>; 2]> =
            columns.keys().map(|_| [None; 2]).collect();
        rows.retain(|&(slack, id)| {
            let row = &pool[id];
            context.work += row.terms.len() as u64;
            let term = match row.terms[..] {
                [x, y] | [y, x] if !columns.is_binary(x.column) && columns.is_binary(y.column) => x,
                _ => return slack <= MOST_SLACK,
            };
            let activity = row.activity(point);
            for (room, sign) in [(row.sides.upper - activity, 1), (activity - row.sides.lower, -1)]
            {
                let distance = room.max(0.0) / term.coefficient.abs() as f64;
                let known =
                    &mut variable_bounds[term.column][usize::from(sign * term.coefficient < 0)];
                if distance < known.map_or(f64::INFINITY, |known| known.distance) {
                    *known = Some(VariableBound { row: id, distance });
                }
            }
            false
        });
        rows.sort_by(|a, b| {
            a.0.total_cmp(&b.0).then(pool[a.1].terms.len().cmp(&pool[b.1].terms.len()))
        });
        let mut of_column: Table<Column, Vec<RowId>> = columns.keys().map(|_| Vec::new()).collect();
        for &(_, id) in rows.iter().filter(|(_, id)| pool[*id].terms.len() <= LONGEST) {
            let wide = pool[id].terms.iter().filter(|term| !columns.is_binary(term.column));
            wide.for_each(|term| of_column[term.column].push(id));
        }
        Self { rows: of_column, variable_bounds }
    }

    /// A row that cancels the column which is furthest from any of its bounds.
    fn next_row(&self, aggregate: &Aggregate, context: &Context) -> Option<Weighted> {
        let choices = aggregate.wide.iter().filter_map(|(&column, &coefficient)| {
            let variable =
                self.variable_bounds[column].iter().flatten().map(|bound| bound.distance);
            let distance = variable.fold(context.clearance(column), f64::min);
            let &row =
                self.rows[column].iter().find(|&&row| distance > NEAR && !aggregate.has(row))?;
            let multiplier = -coefficient / context.pool[row].coefficient(column) as f64;
            Some((distance, Weighted { row, multiplier }))
        });
        choices.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, weighted)| weighted)
    }

    /// Tells whether the aggregate, or its negation, gave a cut.
    fn try_cuts(&self, aggregate: &Aggregate, context: &mut Context) -> bool {
        let mut has_found = false;
        for sign in [1.0, -1.0] {
            let mut rows = Vec::from_iter(
                aggregate
                    .rows
                    .iter()
                    .map(|&each| Weighted { multiplier: sign * each.multiplier, ..each }),
            );
            for (&column, &coefficient) in &aggregate.wide {
                if let Some(row) = self.bound_for(column, sign * coefficient, context) {
                    let multiplier =
                        -sign * coefficient / context.pool[row].coefficient(column) as f64;
                    rows.push(Weighted { row, multiplier });
                }
            }
            let Some(base) = Base::new(&rows, context) else { continue };
            let cover = (rows.len() > 1).then(|| lifted_cover(base.clone(), context)).flatten();
            for cut in [cover, round(base, None, context)].into_iter().flatten() {
                has_found |= context.offer_if_sparse(cut);
            }
        }
        has_found
    }

    /// The variable bound that is to replace a column, if that is nearer than its plain bounds. On a
    /// tie, the better bound is the one whose distance gets a positive coefficient and so drops out.
    fn bound_for(&self, column: Column, coefficient: f64, context: &Context) -> Option<RowId> {
        let [upper, lower] = self.variable_bounds[column];
        let (dropping, staying) = if coefficient < 0.0 { (upper, lower) } else { (lower, upper) };
        let plain = context.clearance(column);
        let dropping = dropping.filter(|bound| bound.distance <= plain + NEAR);
        let nearest = dropping.map_or(plain, |bound| bound.distance);
        staying.filter(|bound| bound.distance < nearest - NEAR).or(dropping).map(|bound| bound.row)
    }
}
