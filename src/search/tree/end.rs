//! Where a walk through the tree stops.

use crate::engine::{Conflict, Halt};

/// A node at which the caller has something to do.
pub enum Stop {
    /// The floats have values that may be a solution. Unless `Tree::judge` says so, they are none.
    Candidate,
    /// Every variable is fixed to the next solution: a better one, or one that differs.
    Solution,
    /// The tree has left a conflict or a solution, and propagated.
    DeadEnd,
}

/// Why there is no next solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum End {
    Exhausted,
    /// There is none under the assumptions and the closed decisions.
    Refuted,
    /// There are solutions, and none is the best.
    Unbounded,
    Stopped,
}

impl End {
    /// What two workers have shown between them.
    pub fn combined_with(self, other: Self) -> Self {
        let proof =
            [Self::Unbounded, Self::Exhausted].into_iter().find(|&end| end == self || end == other);
        proof.unwrap_or(Self::Stopped)
    }
}

/// A conflict that nobody recovers from is one at the root.
impl From<Conflict> for End {
    fn from(_: Conflict) -> Self {
        Self::Exhausted
    }
}

impl From<Halt> for End {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Conflict => Self::Exhausted,
            Halt::Stopped => Self::Stopped,
        }
    }
}
