//! What a presolve rule is.

use super::workspace::{Outcome, Workspace};
use crate::problem::Constraint;

pub struct Rule {
    pub name: &'static str,
    pub keeps: Keeps,
    pub switch: Switch,
    pub action: Action,
    /// Whether a global rule runs only once, since a second run would add the same constraints.
    pub is_once: bool,
}

/// Which solutions can still be reached through postsolve. Each keeps more than those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keeps {
    /// One that is optimal, if there is any.
    Optimum,
    /// Each assignment of the variables that are [pinned](Workspace::pinned). Several solutions of
    /// the presolved problem may map to one.
    Shown,
    /// Every solution, once.
    All,
}

/// The options under which a rule runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Switch {
    Presolve,
    /// The rule recovers views. It obeys `--views` alone, and runs whatever the budget.
    Views,
    Both,
}

pub enum Action {
    /// It looks at one constraint in normal form, and at the domains. It is applied again when they
    /// change.
    Local(fn(&mut Workspace, &mut Constraint) -> Outcome),
    /// It looks at the whole problem, at a cost of about this many passes over it.
    Global { passes: u64, run: fn(&mut Workspace) -> Outcome },
}

impl Rule {
    /// One that keeps every solution.
    pub const fn local(
        name: &'static str,
        apply: fn(&mut Workspace, &mut Constraint) -> Outcome,
    ) -> Self {
        Self {
            name,
            keeps: Keeps::All,
            switch: Switch::Presolve,
            action: Action::Local(apply),
            is_once: false,
        }
    }

    pub const fn global(
        name: &'static str,
        keeps: Keeps,
        passes: u64,
        run: fn(&mut Workspace) -> Outcome,
    ) -> Self {
        Self {
            name,
            keeps,
            switch: Switch::Presolve,
            action: Action::Global { passes, run },
            is_once: false,
        }
    }

    pub const fn once(self) -> Self {
        Self { is_once: true, ..self }
    }

    pub const fn under(self, switch: Switch) -> Self {
        Self { switch, ..self }
    }
}
