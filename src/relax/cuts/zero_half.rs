//! Zero-half cuts (Caprara and Fischetti, 1996): a sum of rows whose coefficients are even and whose
//! side is odd can be halved and rounded. Elimination modulo 2 finds such sums (Koster, Zymolka and
//! Kutschka, 2009).

use super::base::Base;
use super::context::{Context, NEAR};
use super::rounding::round;
use crate::relax::combination::Weighted;
use crate::relax::pool::RowId;
use crate::simplex::Column;

/// The slacks of a sum and the distances of its odd columns from their bounds stay below this together.
const MOST_LOSS: f64 = 0.95;
const GREATEST_COEFFICIENT: f64 = 1000.0;
const MOST_ROWS: usize = 40;
const MOST_CUTS: usize = 20;

/// A sum of rows, modulo 2.
#[derive(Clone)]
struct Parity {
    rows: Vec<RowId>,
    /// The columns with odd coefficients that are not at a bound.
    odd: Vec<Column>,
    /// Whether the side is odd, once each column is measured from its nearest bound.
    is_odd: bool,
    slack: f64,
}

pub fn separate(context: &mut Context) {
    let pool = context.pool;
    let mut sums = Vec::from_iter(pool.ids().filter_map(|id| Parity::of(id, context)));
    let mut columns = Vec::from_iter(sums.iter().flat_map(|sum| &sum.odd).copied());
    columns.sort_unstable();
    columns.dedup();
    columns.sort_by(|&a, &b| context.clearance(b).total_cmp(&context.clearance(a)));
    for column in columns {
        if context.is_spent() || context.cuts.len() >= MOST_CUTS {
            return;
        }
        let has_column = |sum: &Parity| sum.odd.binary_search(&column).is_ok();
        let holders = (0..sums.len()).filter(|&index| has_column(&sums[index]));
        let rank = |index: usize| (sums[index].slack.max(NEAR), sums[index].odd.len());
        let pivot = holders
            .min_by(|&a, &b| rank(a).0.total_cmp(&rank(b).0).then(rank(a).1.cmp(&rank(b).1)));
        context.work += 8 * sums.len() as u64;
        let Some(pivot) = pivot.map(|index| sums.swap_remove(index)) else { continue };
        sums.retain_mut(|sum| {
            if !has_column(sum) || context.is_spent() {
                return true;
            }
            sum.add(&pivot);
            context.work += 8 * (sum.odd.len() + sum.rows.len()) as u64;
            sum.slack < MOST_LOSS && sum.rows.len() <= MOST_ROWS && !sum.gives_cut(context)
        });
    }
}

impl Parity {
    fn of(id: RowId, context: &mut Context) -> Option<Self> {
        let (row, point) = (&context.pool[id], context.point);
        context.work += row.terms.len() as u64;
        let activity = (row.is_integral && row.greatest <= GREATEST_COEFFICIENT)
            .then(|| row.activity(point))?;
        let slack =
            Some((-row.sides.violation(activity)).max(0.0)).filter(|&slack| slack < MOST_LOSS)?;
        let nearest = |value: f64, lower: f64, upper: f64| {
            if upper - value < value - lower { upper } else { lower }
        };
        let is_odd = |number: f64| number.rem_euclid(2.0) == 1.0;
        let side = nearest(activity, row.sides.lower, row.sides.upper);
        let mut parity = Self { rows: vec![id], odd: Vec::new(), is_odd: is_odd(side), slack };
        for term in row.terms.iter().filter(|term| term.coefficient % 2 != 0) {
            let bounds = context.columns.root[term.column];
            parity.is_odd ^= is_odd(nearest(point[term.column], bounds.lower, bounds.upper));
            if context.clearance(term.column) > NEAR {
                parity.odd.push(term.column);
            }
        }
        (!parity.odd.is_empty()).then_some(parity)
    }

    fn add(&mut self, other: &Self) {
        toggle(&mut self.rows, &other.rows);
        toggle(&mut self.odd, &other.odd);
        self.is_odd ^= other.is_odd;
        self.slack += other.slack;
    }

    fn gives_cut(&self, context: &mut Context) -> bool {
        let loss =
            self.slack + self.odd.iter().map(|&column| context.clearance(column)).sum::<f64>();
        if !self.is_odd || loss >= MOST_LOSS {
            return false;
        }
        let weighted = self.rows.iter().map(|&row| {
            let (sides, activity) =
                (context.pool[row].sides, context.pool[row].activity(context.point));
            Weighted {
                row,
                multiplier: if sides.upper - activity <= activity - sides.lower {
                    1.0
                } else {
                    -1.0
                },
            }
        });
        let base = Base::new(&Vec::from_iter(weighted), context);
        let cut = base.and_then(|base| {
            let two = 2 * base.unit;
            round(base, Some(two), context)
        });
        cut.is_some_and(|cut| context.offer_if_sparse(cut))
    }
}

/// Leaves the items that are in just one of two ascending lists.
fn toggle<T: Copy + Ord>(items: &mut Vec<T>, others: &[T]) {
    items.extend(others);
    items.sort();
    *items = items.chunk_by(T::eq).filter(|equal| equal.len() == 1).map(|equal| equal[0]).collect();
}
