//! What the schedule knows of a propagator: how costly it is, and how its last run ended.

/// Cheaper propagators reach their common fixpoint before a costlier one runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    Constant,
    Linear,
    Superlinear,
    Quadratic,
}

impl Cost {
    pub(super) const COUNT: usize = 4;

    /// Roughly what one run over `count` variables takes, in runs of the cheapest propagators.
    pub(super) fn work(self, count: usize) -> u32 {
        let extra = match self {
            Self::Constant => 0,
            Self::Linear => count / 8,
            Self::Superlinear => count * (count.max(4).ilog2() as usize) / 2,
            Self::Quadratic => 4 * count,
        };
        u32::try_from(1 + extra).unwrap_or(u32::MAX)
    }

    /// The cost of one pass over `count` views.
    pub fn of_pass(count: usize) -> Self {
        if count <= 4 { Self::Constant } else { Self::Linear }
    }
}

/// How a run ended, if not in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Any event that it subscribes to wakes it, its own inferences included.
    Active,
    /// Like `Active`, but [`Notice::Spend`](super::Notice::Spend) wakes it only once more than `budget` is spent.
    Asleep { budget: i64 },
    /// A second run would infer nothing, provided that its views are of distinct variables.
    Fixpoint,
    /// It will infer nothing more on this branch.
    Subsumed,
}
