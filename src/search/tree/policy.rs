//! What the subsolvers on a tree need of it.

use crate::engine::Level;

#[derive(Clone, Copy)]
pub struct Policy {
    /// If it may, a tree that does not learn has to remember its exhausted branches.
    pub may_restart: bool,
    /// It forgets those below this level at a restart.
    pub deepest_clause: Level,
    /// Whether the first decision of a run may ask for a large improvement of the objective.
    pub leaps: bool,
    pub after_solution: AfterSolution,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterSolution {
    /// The search goes on from there, unless it optimises and learns.
    GoOn,
    RestartIfOptimising,
    /// A solution may then come again, and the caller has to notice that.
    Restart,
}

impl Policy {
    /// Free search forgets deep branches. Its runs grow, so it stays complete.
    pub const FREE: Self = Self {
        may_restart: true,
        deepest_clause: Level(32),
        leaps: true,
        after_solution: AfterSolution::RestartIfOptimising,
    };
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            may_restart: false,
            deepest_clause: Level(u32::MAX),
            leaps: false,
            after_solution: AfterSolution::GoOn,
        }
    }
}
