//! Boxes in the plane, and items in bins.

use super::arguments::offset;
use super::{Arguments, integer};

/// Over `(x, y, widths, heights, strict)`. Only boxes that meet along x are compared.
pub fn diffn(a: &Arguments<'_>) -> bool {
    let strict = a.bool(4);
    let boxes = a.spans(0, 2).zip(a.spans(1, 3));
    let mut boxes: Vec<_> = boxes.filter(|(x, y)| strict || (x.0 != x.1 && y.0 != y.1)).collect();
    boxes.sort_unstable();
    let apart = |one: (i128, i128), other: (i128, i128)| one.1 <= other.0 || other.1 <= one.0;
    boxes.iter().enumerate().all(|(index, &(x, y))| {
        let mut near = boxes[index + 1..].iter().take_while(|(other_x, _)| other_x.0 < x.1);
        near.all(|&(other_x, other_y)| apart(x, other_x) || apart(y, other_y))
    })
}

/// Over `(loads, first bin, bin of each item, weights)`.
pub fn bin_loads(a: &Arguments<'_>) -> bool {
    let mut unexplained: Vec<_> = a.ints(0).iter().map(i128::from).collect();
    for (bin, weight) in a.ints(2).iter().zip(a.ints(3).iter()) {
        match offset(bin, a.int(1)).and_then(|position| unexplained.get_mut(position)) {
            Some(load) => *load -= i128::from(weight),
            None => return false,
        }
    }
    unexplained.into_iter().all(|load| load == 0)
}

/// Over `(weights, profits, amounts, total weight, total profit)`.
pub fn knapsack(a: &Arguments<'_>) -> bool {
    let adds_up = |coefficients, total| {
        a.int(total) >= 0 && integer::compare_sum(a, coefficients, 2, total).is_eq()
    };
    a.ints(2).are_non_negative() && adds_up(0, 3) && adds_up(1, 4)
}
