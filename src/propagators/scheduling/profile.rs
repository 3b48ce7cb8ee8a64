//! The usage that is certain at each moment: the sum of the present jobs' compulsory parts.

use either::Either;

use super::task::{TaskBounds, mirrored};
use crate::ranges::Range;

/// Moments of one height. No compulsory part starts or ends within them.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub moments: Range,
    pub height: i64,
}

/// It is empty until it is first [built](Self::build).
pub(super) struct Profile {
    /// They are in order, and cover all time.
    pub segments: Vec<Segment>,
    /// A segment of the greatest height.
    pub peak: Segment,
    /// Moments, and by how much the height changes at each.
    steps: Vec<(i64, i64)>,
}

/// It reaches beyond every task, and its length fits 64 bits.
const FLAT: Segment = Segment { moments: Range::new(-1 << 61, 1 << 61), height: 0 };

impl Default for Profile {
    fn default() -> Self {
        Self { segments: Vec::new(), peak: FLAT, steps: Vec::new() }
    }
}

impl Profile {
    pub fn build(&mut self, jobs: &[TaskBounds]) {
        self.steps.clear();
        for job in jobs {
            if let Some(part) = job.certain_part() {
                self.steps.extend([(part.min, job.usage), (part.max + 1, -job.usage)]);
            }
        }
        self.steps.sort_unstable_by_key(|&(moment, _)| moment);
        self.segments.clear();
        self.peak = FLAT;
        let mut last = FLAT;
        for &(moment, change) in &self.steps {
            if last.moments.min < moment {
                let segment = Segment { moments: Range::new(last.moments.min, moment - 1), ..last };
                self.segments.push(segment);
                if segment.height > self.peak.height {
                    self.peak = segment;
                }
            }
            (last.moments.min, last.height) = (moment, last.height + change);
        }
        self.segments.push(last);
    }

    /// Adds what a job's compulsory part has gained. Returns a range that contains all moments whose
    /// height rose, if any did.
    pub fn grow(&mut self, old: Option<TaskBounds>, new: TaskBounds) -> Option<Range> {
        let part = new.certain_part()?;
        match old.and_then(|old| Some((old.certain_part()?, old.usage))) {
            Some(before) if before == (part, new.usage) => return None,
            Some((middle, usage)) => {
                self.add(Range::new(part.min, middle.min - 1), new.usage);
                self.add(middle, new.usage - usage);
                self.add(Range::new(middle.max + 1, part.max), new.usage);
            }
            None => self.add(part, new.usage),
        }
        Some(part)
    }

    fn add(&mut self, moments: Range, usage: i64) {
        if moments.is_empty() || usage == 0 {
            return;
        }
        let places = self.split(moments.min)..self.split(moments.max + 1);
        for segment in &mut self.segments[places] {
            segment.height += usage;
            if segment.height > self.peak.height {
                self.peak = *segment;
            }
        }
    }

    /// Splits a segment, if necessary, so that one starts at `moment`. Returns the place of that one.
    fn split(&mut self, moment: i64) -> usize {
        let place = self.place_of(moment);
        let mut later = self.segments[place];
        if later.moments.min == moment {
            return place;
        }
        (self.segments[place].moments.max, later.moments.min) = (moment - 1, moment);
        self.segments.insert(place + 1, later);
        place + 1
    }

    #[inline]
    fn place_of(&self, moment: i64) -> usize {
        self.segments.partition_point(|segment| segment.moments.max < moment)
    }

    /// The segments from the one that holds `moment` on.
    #[inline]
    pub fn from(&self, moment: i64) -> &[Segment] {
        &self.segments[self.place_of(moment)..]
    }

    /// The segments from a job's earliest start on, mirrored if the job is.
    #[inline]
    pub fn ahead_of(&self, job: &TaskBounds) -> impl Iterator<Item = Segment> + use<'_> {
        if !job.is_mirrored() {
            return Either::Left(self.from(job.earliest_start).iter().copied());
        }
        let behind = self.segments[..=self.place_of(-job.earliest_start - 1)].iter().rev();
        Either::Right(behind.map(|&at| Segment { moments: mirrored(at.moments), ..at }))
    }
}
