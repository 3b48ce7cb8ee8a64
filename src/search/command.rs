//! What a model asks for through MiniZinc's `on_restart`.

use crate::engine::Atom;
use crate::ranges::Range;
use crate::views::{AnyView, View};

#[derive(Clone, Copy, Debug)]
pub enum Command {
    Assign {
        to: AnyView,
        from: Source,
    },
    /// The search is complete once a solution or a restart's assumptions make this marker 1.
    Complete(AnyView),
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Status,
    /// The value in the latest solution.
    Solution(AnyView),
    /// The value that it last had.
    LastValue(AnyView),
    Uniform(Range),
}

impl Command {
    pub fn marker(self) -> Option<AnyView> {
        if let Self::Complete(marker) = self { Some(marker) } else { None }
    }
}

/// The value that a command gives its variable in one run.
#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    /// The command's place in the script.
    pub command: usize,
    pub value: i64,
}

impl Assignment {
    /// The assumption, in the engine that `commands` were compiled for.
    pub fn atom(self, commands: &[Command]) -> Option<Atom> {
        let Command::Assign { to, .. } = commands[self.command] else { return None };
        Some(to.equal_to(self.value))
    }
}
