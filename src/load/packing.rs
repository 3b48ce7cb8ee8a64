//! `diffn` and bin packing.

use super::abort::Abort;
use super::control::Control;
use super::loader::{Loader, MODEST};
use crate::engine::{Atom, Learning, Lit};
use crate::problem::Comparison;
use crate::propagators::{Extent, NoOverlap, Task};
use crate::views::{AnyView, View};

/// Up to this many boxes, learning gets a literal for each way to separate each pair.
const MOST_SEPARATED_BOXES: usize = 100;

type Rectangle = [Extent<AnyView>; 2];

impl<L: Learning> Loader<'_, L> {
    /// In the strict form, a box with a size of 0 may not lie within another.
    pub fn no_overlap(&mut self, boxes: &[Rectangle], is_strict: bool) -> Result<(), Abort> {
        let mut views = boxes.iter().flatten().flat_map(|extent| [extent.origin, extent.size]);
        let is_narrow = views.all(|view| self.magnitude(view) < MODEST);
        if !is_narrow || (L::ON && boxes.len() <= MOST_SEPARATED_BOXES) {
            for (index, a) in boxes.iter().enumerate() {
                boxes[..index].iter().try_for_each(|b| self.separate(a, b, is_strict))?;
            }
        } else {
            let mut shifted = |Extent { origin, size }| {
                Ok::<_, Abort>(Extent { origin: self.shifted(origin)?, size: self.shifted(size)? })
            };
            let boxes = boxes
                .iter()
                .map(|&[x, y]| Ok([shifted(x)?, shifted(y)?]))
                .collect::<Result<_, Abort>>()?;
            self.engine.post(NoOverlap::new(boxes, is_strict));
        }
        if is_narrow && boxes.iter().flatten().all(|extent| self.bounds(extent.size).min >= 0) {
            self.limit_cross_sections(boxes.iter().map(|&[x, y]| [x, y]))?;
            self.limit_cross_sections(boxes.iter().map(|&[x, y]| [y, x]))?;
        }
        Ok(())
    }

    fn separate(&mut self, a: &Rectangle, b: &Rectangle, is_strict: bool) -> Result<(), Abort> {
        let mut ways: Vec<Atom> = Vec::new();
        for (before, after) in [(a[0], b[0]), (b[0], a[0]), (a[1], b[1]), (b[1], a[1])] {
            let terms = [(1, before.origin), (1, before.size), (-1, after.origin)];
            ways.push(self.indicator(Control::only_if, terms, Comparison::LessEqual)?.into());
            ways.extend((!is_strict).then(|| before.size.equal_to(0)));
        }
        self.clause(ways)
    }

    /// The boxes that one line across the first axis cuts must fit side by side on the second.
    fn limit_cross_sections(
        &mut self,
        boxes: impl Iterator<Item = Rectangle> + Clone,
    ) -> Result<(), Abort> {
        let low = boxes.clone().map(|[_, across]| self.bounds(across.origin).min).min();
        let high = boxes
            .clone()
            .map(|[_, across]| self.bounds(across.origin).max + self.bounds(across.size).max)
            .max();
        let Some(room) = high.zip(low).map(|(high, low)| high - low) else { return Ok(()) };
        let task = |[along, across]: Rectangle| Task {
            is_present: Lit::TRUE,
            start: along.origin,
            duration: along.size,
            usage: across.size,
        };
        self.cumulative(&boxes.map(task).collect::<Vec<_>>(), AnyView::constant(room), None)
    }

    /// Each load, from bin `base` on, is the weight of its items, and all loads are all the weight.
    pub fn bin_packing(
        &mut self,
        loads: &[AnyView],
        base: i64,
        bins: &[AnyView],
        weights: &[i64],
    ) -> Result<(), Abort> {
        let mut contents: Vec<Vec<(i64, AnyView)>> =
            loads.iter().map(|&load| vec![(-1, load)]).collect();
        for (&bin, &weight) in bins.iter().zip(weights) {
            let bin = self.position(bin, base, loads.len())?;
            for choice in self.values(bin) {
                contents[choice as usize]
                    .push((weight, AnyView::of(self.lit(bin.equal_to(choice)))));
            }
        }
        contents.into_iter().try_for_each(|terms| self.compare(terms, Comparison::Equal))?;
        let total = weights.iter().map(|&weight| (weight, AnyView::constant(1)));
        self.compare(total.chain(loads.iter().map(|&load| (-1, load))), Comparison::Equal)
    }
}
