//! A set of integers as a list of ranges, which grows and shrinks a range at a time.

use crate::ranges::{self, Range, Ranges};

/// In the form of a range iterator.
#[derive(Debug, Default)]
pub struct Runs(Vec<Range>);

impl Runs {
    pub fn of(set: impl Ranges) -> Self {
        Self(set.collect())
    }

    #[inline]
    pub fn ranges(&self) -> impl Ranges {
        self.0.iter().copied()
    }

    #[inline]
    pub fn contains(&self, value: i64) -> bool {
        ranges::contains(&self.0, value)
    }

    /// Adds values of which it has none. They lie within the limit.
    pub fn add(&mut self, range: Range) {
        let place = self.0.partition_point(|run| run.max < range.min);
        let joins_below = place > 0 && self.0[place - 1].max + 1 == range.min;
        let joins_above = self.0.get(place).is_some_and(|run| run.min == range.max + 1);
        match (joins_below, joins_above) {
            (true, true) => self.0[place - 1].max = self.0.remove(place).max,
            (true, false) => self.0[place - 1].max = range.max,
            (false, true) => self.0[place].min = range.min,
            (false, false) => self.0.insert(place, range),
        }
    }

    /// Takes back what [`Self::add`] added.
    pub fn remove(&mut self, range: Range) {
        let place = self.0.partition_point(|run| run.max < range.min);
        let run = self.0[place];
        let rest = [Range::new(run.min, range.min - 1), Range::new(range.max + 1, run.max)];
        match rest.map(|part| !part.is_empty()) {
            [true, true] => {
                self.0[place] = rest[1];
                self.0.insert(place, rest[0]);
            }
            [true, false] => self.0[place] = rest[0],
            [false, true] => self.0[place] = rest[1],
            [false, false] => drop(self.0.remove(place)),
        }
    }
}
