//! Whether nogoods prune, judged from the first conflicts.
//!
//! A nogood prunes elsewhere in the tree only by the levels that it leaves out. One that spans
//! nearly all the levels of its branch says no more than that this branch failed.

/// Where conflicts are costly, a sixteenth of the sample is enough to reject learning after this much
/// work, which takes about a second.
const PATIENCE: u64 = 30_000_000;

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

    /// Whether the nogoods left out the `least` share of the levels, unless it is too early to tell
    /// after this much `work`. The judgement waits for a `sample` of conflicts.
    pub fn reaches(&self, least: f64, work: u64, sample: u64) -> Option<bool> {
        let is_reached = 1.0 - self.glue as f64 / self.levels as f64 >= least;
        let is_costly = self.conflicts > sample / 16 && work >= PATIENCE;
        (self.conflicts >= sample || (is_costly && !is_reached)).then_some(is_reached)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costly_conflicts_hasten_only_a_rejection() {
        let after_one = |glue| {
            let mut usefulness = Usefulness::default();
            usefulness.add(glue, 10);
            [0, PATIENCE].map(|work| usefulness.reaches(0.3, work, 2))
        };
        assert_eq!(after_one(9), [None, Some(false)]);
        assert_eq!(after_one(2), [None, None]);
    }
}
