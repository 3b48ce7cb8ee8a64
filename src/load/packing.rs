//! Boxes that may not overlap, and bin packing.

use super::abort::Abort;
use super::control::Control;
use super::loader::{Loader, MODEST};
use super::uniform::Shifted;
use crate::engine::{Atom, Learning};
use crate::problem::Comparison;
use crate::propagators::{Cuboid, Extent, NoOverlap, Task};
use crate::views::{AnyView, View};

/// Up to this many boxes, learning gets a literal for each way to separate each pair.
const MOST_SEPARATED_BOXES: usize = 100;

impl<L: Learning> Loader<'_, L> {
    /// In the strict form, a box with a size of 0 may not lie within another.
    pub fn no_overlap(&mut self, boxes: &[Cuboid<AnyView>], is_strict: bool) -> Result<(), Abort> {
        let extents = || boxes.iter().flat_map(|cuboid| &cuboid.extents);
        let mut views = extents().flat_map(|extent| [extent.origin, extent.size]);
        let is_narrow = views.all(|view| self.magnitude(view) < MODEST);
        if !is_narrow || (L::ON && boxes.len() <= MOST_SEPARATED_BOXES) {
            for (index, a) in boxes.iter().enumerate() {
                let mut others = boxes[..index].iter().filter(|b| a.object != b.object);
                others.try_for_each(|b| self.separate(a, b, is_strict))?;
            }
        } else {
            let boxes =
                boxes.iter().map(|cuboid| self.shifted_box(cuboid)).collect::<Result<_, _>>()?;
            self.engine.post(NoOverlap::new(boxes, is_strict));
        }
        let are_apart = boxes.is_sorted_by(|a, b| a.object < b.object);
        if is_narrow && are_apart && extents().all(|extent| self.bounds(extent.size).min >= 0) {
            let axes = boxes.first().map_or(0, |cuboid| cuboid.extents.len());
            (0..axes).try_for_each(|axis| self.limit_cross_sections(boxes, axis))?;
        }
        Ok(())
    }

    fn shifted_box(&mut self, cuboid: &Cuboid<AnyView>) -> Result<Cuboid<Shifted>, Abort> {
        let shifted = |&Extent { origin, size }| {
            Ok(Extent { origin: self.shifted(origin)?, size: self.shifted(size)? })
        };
        let extents = cuboid.extents.iter().map(shifted).collect::<Result<_, Abort>>()?;
        Ok(Cuboid { is_present: cuboid.is_present, object: cuboid.object, extents })
    }

    fn separate(
        &mut self,
        a: &Cuboid<AnyView>,
        b: &Cuboid<AnyView>,
        is_strict: bool,
    ) -> Result<(), Abort> {
        let mut ways: Vec<Atom> = vec![(!a.is_present).into(), (!b.is_present).into()];
        for (before, after) in a.extents.iter().zip(&b.extents).flat_map(|(a, b)| [(a, b), (b, a)])
        {
            let terms = [(1, before.origin), (1, before.size), (-1, after.origin)];
            ways.push(self.indicator(Control::only_if, terms, Comparison::LessEqual)?.into());
            ways.extend((!is_strict).then(|| before.size.equal_to(0)));
        }
        self.clause(ways)
    }

    /// The boxes that one cut across an axis meets must fit side by side in the other dimensions.
    fn limit_cross_sections(
        &mut self,
        boxes: &[Cuboid<AnyView>],
        along: usize,
    ) -> Result<(), Abort> {
        let others = || (0..boxes[0].extents.len()).filter(|&axis| axis != along);
        let width = |axis: usize| {
            let extents = || boxes.iter().map(|cuboid| cuboid.extents[axis]);
            let low = extents().map(|extent| self.bounds(extent.origin).min).min()?;
            let ends = extents().map(|at| self.bounds(at.origin).max + self.bounds(at.size).max);
            Some(ends.max()? - low)
        };
        let room = others().try_fold(1_i64, |room, axis| room.checked_mul(width(axis)?));
        let Some(room) = room.filter(|&room| room < MODEST).map(AnyView::constant) else {
            return Ok(());
        };
        let task = |cuboid: &Cuboid<AnyView>| {
            let least = |size| self.bounds(size).min;
            let sizes = others().map(|axis| cuboid.extents[axis].size);
            let usage = sizes.reduce(|a, b| AnyView::constant(least(a) * least(b)));
            let Extent { origin: start, size: duration } = cuboid.extents[along];
            let usage = usage.unwrap_or(AnyView::constant(1));
            Task { is_present: cuboid.is_present, start, duration, usage }
        };
        self.cumulative(&Vec::from_iter(boxes.iter().map(task)), room, None)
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
