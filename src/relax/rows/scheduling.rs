//! Rows for resources, and for boxes as resources: the work that must lie within a window fits into it.

use super::builder::Builder;
use crate::engine::Learning;
use crate::problem::{Affine, CrossSection, Cuboid, Task};
use crate::ranges::Range;
use crate::relax::structure::{self, Resource};
use crate::relax::sum::Sum;

/// Windows begin at so many different times at most, and end at as many.
const MOST_TIMES: usize = 6;

/// A task in the terms of the rows.
struct Work {
    earliest_start: i128,
    latest_end: i128,
    /// Its duration times its usage is at least this, and 0 if it is absent.
    energy: Sum,
}

impl<L: Learning> Builder<'_, L> {
    /// The rows are always weaker than the constraint.
    pub(super) fn resource(&mut self, tasks: &[Task], capacity: Affine) -> Option<()> {
        let capacity = self.int(capacity);
        let (mut works, mut certain) = (Vec::new(), Vec::new());
        for task in tasks {
            let [start, duration, usage] =
                [task.start, task.duration, task.usage].map(|view| self.int(view));
            let is_present = self.literal(task.is_present);
            let [shortest, least] =
                [&duration, &usage].map(|sum| sum.min(&self.columns).filter(|&min| min >= 0));
            let (shortest, least) = (shortest?, least?);
            let (earliest_start, latest_end) =
                (start.min(&self.columns)?, (start.clone() + &duration).max(&self.columns)?);
            let energy = match is_present.as_constant() {
                Some(1) => duration * least + (usage - least) * shortest,
                _ => is_present.clone() * shortest * least,
            };
            works.push(Work { earliest_start, latest_end, energy });
            if is_present.as_constant() == Some(1) && shortest > 0 && least > 0 {
                certain.push(structure::Task {
                    start,
                    duration: shortest.try_into().ok()?,
                    usage: least.try_into().ok()?,
                });
            }
        }
        let (least, most) = self.range(&capacity)?;
        if least >= 0
            && (least < most || works.iter().any(|work| work.energy.as_constant().is_none()))
        {
            self.windows(&works, &capacity);
        }
        if certain.len() > 1 && most > 0 {
            self.structures
                .resources
                .push(Resource { tasks: certain, capacity: most.try_into().ok()? });
        }
        None
    }

    pub(super) fn boxes(&mut self, boxes: &[Cuboid]) -> Option<()> {
        let bounds = |view| self.problem.bounds(view).unwrap_or(Range::ALL);
        for CrossSection { tasks, capacity } in CrossSection::all_of(boxes, bounds) {
            self.resource(&tasks, Affine::constant(capacity));
        }
        None
    }

    fn windows(&mut self, works: &[Work], capacity: &Sum) {
        let starts = some_of(works.iter().map(|work| work.earliest_start).collect());
        let negated_ends = some_of(works.iter().map(|work| -work.latest_end).collect());
        for (&start, &end) in
            starts.iter().flat_map(|start| negated_ends.iter().map(move |end| (start, end)))
        {
            let within =
                works.iter().filter(|work| start <= work.earliest_start && work.latest_end <= -end);
            if start < -end && self.has_room(works.len()) {
                self.at_most(
                    within.map(|work| &work.energy).sum(),
                    capacity.clone() * (-end - start),
                );
            }
        }
    }
}

/// The least of the times, and others that are evenly spread among them.
fn some_of(mut times: Vec<i128>) -> Vec<i128> {
    times.sort_unstable();
    times.dedup();
    let step = times.len().div_ceil(MOST_TIMES).max(1);
    times.into_iter().step_by(step).collect()
}
