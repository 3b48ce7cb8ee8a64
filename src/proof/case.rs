//! The domains that are left if the atoms of a claim are assumed.

use hashbrown::HashSet;

use super::formula::Unknown;
use crate::ranges::Range;

/// The bounds and holes that differ from those of the root.
#[derive(Default)]
pub struct Case {
    bounds: Vec<Option<Range>>,
    holes: HashSet<(Unknown, i64)>,
    changes: Vec<Change>,
}

enum Change {
    Bounds(Unknown, Option<Range>),
    Hole(Unknown, i64),
}

/// A moment to go back to.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Case {
    #[inline]
    pub fn bounds(&self, int: Unknown) -> Option<Range> {
        *self.bounds.get(int.0)?
    }

    #[inline]
    pub fn has_hole(&self, int: Unknown, value: i64) -> bool {
        !self.holes.is_empty() && self.holes.contains(&(int, value))
    }

    pub fn set_bounds(&mut self, int: Unknown, bounds: Range) {
        if self.bounds.len() <= int.0 {
            self.bounds.resize(int.0 + 1, None);
        }
        self.changes.push(Change::Bounds(int, self.bounds[int.0].replace(bounds)));
    }

    pub fn add_hole(&mut self, int: Unknown, value: i64) {
        if self.holes.insert((int, value)) {
            self.changes.push(Change::Hole(int, value));
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.changes.len())
    }

    pub fn undo_to(&mut self, mark: Mark) {
        for change in self.changes.drain(mark.0..).rev() {
            match change {
                Change::Bounds(int, bounds) => self.bounds[int.0] = bounds,
                Change::Hole(int, value) => _ = self.holes.remove(&(int, value)),
            }
        }
    }
}
