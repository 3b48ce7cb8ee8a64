//! A range iterator's output, kept for reading again.

use super::range::{Range, Ranges, Reversible, contains};

/// Holds a set while the domains that it was computed from are written. It reuses its memory.
#[derive(Clone, Debug, Default)]
pub struct Cache(Vec<Range>);

impl Cache {
    pub fn fill(&mut self, set: impl Ranges) {
        self.0.clear();
        self.0.extend(set);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, value: i64) -> bool {
        contains(&self.0, value)
    }

    pub fn ranges(&self) -> impl Reversible {
        self.0.iter().copied()
    }
}
