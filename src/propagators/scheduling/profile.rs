//! The usage that is certain at each moment: the sum of the present jobs' compulsory parts.

use super::agenda::sort_again;
use super::task::TaskBounds;
use crate::ranges::Range;

/// Moments of one height. No compulsory part starts or ends within them.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub moments: Range,
    pub height: i64,
}

#[derive(Default)]
pub(super) struct Profile {
    /// Those of a positive height, in order.
    pub segments: Vec<Segment>,
    /// Moments, and by how much the height changes at each.
    steps: Vec<(i64, i64)>,
    /// The compulsory parts that it was built from, each with its usage.
    parts: Vec<(Range, i64)>,
    is_mirrored: bool,
}

impl Profile {
    /// It keeps what it has if no compulsory part has changed.
    pub fn build(&mut self, jobs: &[TaskBounds]) {
        let present = jobs.iter().filter(|job| job.is_present);
        let parts = present.map(|job| (job.compulsory_part(), job.usage));
        let parts = parts.filter(|(part, _)| !part.is_empty());
        if !self.is_mirrored && parts.clone().eq(self.parts.iter().copied()) {
            return;
        }
        self.is_mirrored = false;
        self.parts.clear();
        self.parts.extend(parts);
        self.steps.clear();
        for &(part, usage) in &self.parts {
            self.steps.extend([(part.min, usage), (part.max + 1, -usage)]);
        }
        sort_again(&mut self.steps, |&(moment, _)| moment);
        self.segments.clear();
        let mut height = 0;
        for pair in self.steps.windows(2) {
            let [(from, change), (to, _)] = [pair[0], pair[1]];
            height += change;
            if from < to && height > 0 {
                self.segments.push(Segment { moments: Range::new(from, to - 1), height });
            }
        }
    }

    /// Turns time round, as [`TaskBounds::mirror`] does.
    pub fn mirror(&mut self) {
        self.is_mirrored = !self.is_mirrored;
        self.segments.reverse();
        for Segment { moments, .. } in &mut self.segments {
            *moments = Range::new(-moments.max - 1, -moments.min - 1);
        }
    }

    /// The segments that end at `moment` or later.
    #[inline]
    pub fn from(&self, moment: i64) -> &[Segment] {
        &self.segments[self.segments.partition_point(|segment| segment.moments.max < moment)..]
    }
}
