//! Whether nogoods prune, judged from the first conflicts.
//!
//! A nogood prunes elsewhere in the tree only by the levels that it leaves out. One that spans
//! nearly all the levels of its branch says no more than that this branch failed.

/// The judgement waits for this many conflicts.
const SAMPLE: u64 = if cfg!(test) { 2 } else { 500 };

#[derive(Clone, Copy, Debug, Default)]
pub struct Usefulness {
    conflicts: u64,
    levels: u64,
    glue: u64,
}

impl Usefulness {
    pub fn add(&mut self, glue: u32, levels: u32) {
        self.conflicts += 1;
        self.levels += u64::from(levels);
        self.glue += u64::from(glue);
    }

    /// The share of the levels that the nogoods left out, unless it is too early to tell.
    pub fn generality(&self) -> Option<f64> {
        (self.conflicts >= SAMPLE).then(|| 1.0 - self.glue as f64 / self.levels as f64)
    }
}
