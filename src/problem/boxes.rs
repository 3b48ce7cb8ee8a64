//! The resources that are implied by boxes that may not overlap.

use super::domain::HUGE;
use super::global::{Cuboid, Extent, Task};
use super::variable::Affine;
use crate::ranges::Range;

/// The boxes that one cut across an axis meets must fit side by side in the other dimensions.
pub struct CrossSection {
    pub tasks: Vec<Task>,
    pub capacity: i64,
}

impl CrossSection {
    /// One for each axis, unless an object has several boxes, or a size may be negative.
    pub fn all_of(boxes: &[Cuboid], bounds: impl Fn(Affine) -> Range) -> Vec<Self> {
        let mut extents = boxes.iter().flat_map(|cuboid| &cuboid.extents);
        if !boxes.is_sorted_by(|a, b| a.object < b.object)
            || extents.any(|extent| bounds(extent.size).min < 0)
        {
            return Vec::new();
        }
        let axes = boxes.first().map_or(0, |cuboid| cuboid.extents.len());
        (0..axes).filter_map(|along| Self::of(boxes, along, &bounds)).collect()
    }

    /// Nothing if a number is too great.
    fn of(boxes: &[Cuboid], along: usize, bounds: &impl Fn(Affine) -> Range) -> Option<Self> {
        let others = || (0..boxes[0].extents.len()).filter(|&axis| axis != along);
        let width = |axis: usize| {
            let extents = || boxes.iter().map(|cuboid| cuboid.extents[axis]);
            let low = extents().map(|extent| bounds(extent.origin).min).min()?;
            let ends =
                extents().map(|at| bounds(at.origin).max.saturating_add(bounds(at.size).max));
            let high = ends.max()?;
            (-HUGE < low && high < HUGE).then(|| high - low)
        };
        let capacity = others().try_fold(1_i64, |room, axis| room.checked_mul(width(axis)?));
        let capacity = capacity.filter(|&capacity| capacity < HUGE)?;
        let task = |cuboid: &Cuboid| {
            let sizes = others().map(|axis| cuboid.extents[axis].size);
            let usage = sizes.reduce(|a, b| Affine::constant(bounds(a).min * bounds(b).min));
            let Extent { origin: start, size: duration } = cuboid.extents[along];
            let usage = usage.unwrap_or(Affine::constant(1));
            Task { is_present: cuboid.is_present, start, duration, usage }
        };
        Some(Self { tasks: boxes.iter().map(task).collect(), capacity })
    }
}
