//! Boxes in space, and items in bins.

use super::arguments::{Interval, offset};
use super::{Arguments, integer};

/// Over `(x, y, widths, heights, strict)`.
pub fn diffn(a: &Arguments<'_>) -> bool {
    let boxes = a.intervals(0, 2).zip(a.intervals(1, 3)).map(|(x, y)| vec![x, y]);
    are_apart(boxes.zip(0..), a.bool(4))
}

/// Over `(present, objects, origins, sizes, number of axes, strict)`, box by box.
pub fn boxes(a: &Arguments<'_>) -> bool {
    let spans = Vec::from_iter(a.intervals(2, 3));
    let boxes = spans.chunks(a.int(4) as usize).map(<[Interval]>::to_vec).zip(a.ints(1).iter());
    let present = boxes.zip(a.bools(0).iter()).filter(|&(_, is_present)| is_present);
    are_apart(present.map(|(cuboid, _)| cuboid), a.bool(5))
}

/// Whether no two boxes of different objects overlap. Each box is an interval for each axis, with
/// the number of its object. Only boxes that meet along the first axis are compared.
fn are_apart(boxes: impl Iterator<Item = (Vec<Interval>, i64)>, strict: bool) -> bool {
    let is_solid = |spans: &[Interval]| strict || spans.iter().all(|span| span.start != span.end);
    let mut boxes = Vec::from_iter(boxes.filter(|(spans, _)| is_solid(spans)));
    boxes.sort_unstable();
    let apart =
        |(one, other): (&Interval, &Interval)| one.end <= other.start || other.end <= one.start;
    boxes.iter().enumerate().all(|(index, (spans, object))| {
        let mut near =
            boxes[index + 1..].iter().take_while(|(other, _)| other[0].start < spans[0].end);
        near.all(|(other, owner)| owner == object || spans.iter().zip(other).any(apart))
    })
}

/// Over `(loads, first bin, bin of each item, weights)`.
pub fn bin_loads(a: &Arguments<'_>) -> bool {
    let mut remaining: Vec<_> = a.ints(0).iter().map(i128::from).collect();
    for (bin, weight) in a.ints(2).iter().zip(a.ints(3).iter()) {
        match offset(bin, a.int(1)).and_then(|position| remaining.get_mut(position)) {
            Some(load) => *load -= i128::from(weight),
            None => return false,
        }
    }
    remaining.into_iter().all(|load| load == 0)
}

/// Over `(weights, profits, amounts, total weight, total profit)`.
pub fn knapsack(a: &Arguments<'_>) -> bool {
    let adds_up = |coefficients, total| {
        a.int(total) >= 0 && integer::compare_sum(a, coefficients, 2, total).is_eq()
    };
    a.ints(2).are_non_negative() && adds_up(0, 3) && adds_up(1, 4)
}
