//! Boxes that may not overlap, and bin packing.

use super::abort::Abort;
use super::control::Control;
use super::encoding::Encoding;
use super::loader::{Loader, MODEST};
use super::uniform::Shifted;
use crate::engine::{Atom, Learning};
use crate::problem::{self, Comparison, CrossSection};
use crate::propagators::{Cuboid, Extent, NoOverlap};
use crate::views::{AnyView, View};

/// Up to this many boxes, learning gets a literal for each way to separate each pair.
const MOST_SEPARATED_BOXES: usize = 100;

impl<L: Learning> Loader<'_, L> {
    /// In the strict form, a box with a size of 0 may not lie within another.
    pub fn no_overlap(&mut self, boxes: &[Cuboid<AnyView>], is_strict: bool) -> Result<(), Abort> {
        let extents = || boxes.iter().flat_map(|cuboid| &cuboid.extents);
        let views = || extents().flat_map(|extent| [extent.origin, extent.size]);
        self.confine_if_many(boxes.len(), views())?;
        let is_narrow = views().all(|view| self.magnitude(view) < MODEST);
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

    /// Posts the `cumulative` that the boxes imply along each axis. An axis with huge or unbounded
    /// coordinates is left out, since its encoding would be quadratic.
    pub fn cross_sections(
        &mut self,
        boxes: &[problem::Cuboid],
        encoding: &Encoding,
    ) -> Result<(), Abort> {
        let sections = CrossSection::all_of(boxes, |view| self.bounds(encoding.view(view)));
        for CrossSection { tasks, capacity } in sections {
            let tasks = Vec::from_iter(tasks.iter().map(|task| encoding.task(task)));
            let mut times = tasks.iter().flat_map(|task| [task.start, task.duration]);
            if times.all(|time| self.magnitude(time) < MODEST) {
                self.cumulative(&tasks, AnyView::constant(capacity), None)?;
            }
        }
        Ok(())
    }

    /// Each load is the weight of its bin's items, and the loads add up to the total weight. The
    /// first bin has the number `base`.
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
