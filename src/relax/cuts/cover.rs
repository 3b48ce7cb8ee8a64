//! Lifted covers. Some items of a knapsack do not fit together, so one of them is left out. The
//! other items get their coefficients from the function of Letchford and Souli (2019).

use std::cmp::Reverse;

use super::base::{Base, Part};
use super::context::{Context, NEAR};
use crate::relax::combination::Weighted;
use crate::relax::inequality::Inequality;

pub fn separate(context: &mut Context) {
    let Context { pool, columns, .. } = *context;
    for &row in pool.active.iter().filter(|&&row| !pool.is_cut(row) && pool[row].greatest > 1.0) {
        let is_fractional =
            |column| columns.is_binary(column) && context.fractionality(column) > NEAR;
        if context.is_spent() || !pool[row].terms.iter().any(|term| is_fractional(term.column)) {
            continue;
        }
        for multiplier in [1.0, -1.0] {
            let base = Base::new(&[Weighted { row, multiplier }], context);
            if let Some(cut) = base.and_then(|base| lifted_cover(base, context)) {
                context.offer(cut);
            }
        }
    }
}

/// Always `None` under a proof, since the lifting has no short derivation.
pub fn lifted_cover(mut base: Base, context: &mut Context) -> Option<Inequality> {
    if base.equations.is_some() {
        return None;
    }
    context.work += 20 * base.parts.len() as u64;
    for index in 0..base.parts.len() {
        if base.parts[index].coefficient < 0 {
            base.complement(index)?;
        }
    }
    base.parts.retain(|part| part.is_binary());
    let size = choose_cover(&mut base)?;
    let (cover, capacity) = (&mut base.parts[..size], base.bound);
    cover.sort_by_key(|part| Reverse(part.coefficient));

    // If the `tall` heaviest items are reduced to a common weight, the cover weighs exactly the
    // capacity. All weights are multiplied by `tall`, which makes that weight the integer `level`.
    let (mut tall, mut level) = (size, capacity);
    while cover[tall - 1].coefficient.checked_mul(tall as i128)? <= level {
        tall -= 1;
        level -= cover[tall].coefficient;
    }
    let weight = |coefficient: i128| coefficient.saturating_mul(tall as i128);
    let mut total = 0_i128;
    let totals = Vec::from_iter(cover.iter().map(|part| {
        total = total.saturating_add(weight(part.coefficient).min(level));
        total
    }));
    if total == i128::MAX {
        return None;
    }
    for (index, part) in base.parts.iter_mut().enumerate() {
        let displaced = totals.partition_point(|&total| total < weight(part.coefficient));
        part.coefficient = if (tall..size).contains(&index) { 1 } else { displaced as i128 };
    }
    base.bound = size as i128 - 1;
    let activity: f64 = base.parts.iter().map(|part| part.coefficient as f64 * part.value).sum();
    if activity > base.bound as f64 + NEAR { base.into_inequality(context) } else { None }
}

/// Moves a minimal cover to the front, of items that the point nearly takes, and returns its size.
fn choose_cover(base: &mut Base) -> Option<usize> {
    let price = |part: &Part| (1.0 - part.value) / part.coefficient as f64;
    base.parts.sort_by(|a, b| {
        (a.value <= NEAR).cmp(&(b.value <= NEAR)).then(price(a).total_cmp(&price(b)))
    });
    let (mut size, mut excess) = (0, base.bound.checked_neg().filter(|&negated| negated <= 0)?);
    while excess <= 0 {
        excess += base.parts.get(size)?.coefficient;
        size += 1;
    }
    base.parts[..size]
        .sort_by(|a, b| b.value.total_cmp(&a.value).then(b.coefficient.cmp(&a.coefficient)));
    for index in (0..size).rev() {
        if base.parts[index].coefficient < excess {
            excess -= base.parts[index].coefficient;
            size -= 1;
            base.parts.swap(index, size);
        }
    }
    Some(size)
}
