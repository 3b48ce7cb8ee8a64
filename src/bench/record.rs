//! One run, as it is stored. Files of version 1 must open in every later release: a field may be
//! added if it is optional, and any other change takes a new version.

use std::fmt;
use std::num::NonZeroU32;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::objective::{Goal, Objective};

pub const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// It comes first, so that the start of a torn line can be recognised.
    pub version: u64,
    pub instance: String,
    pub digest: String,
    pub solver: Entrant,
    pub limits: Limits,
    pub minizinc: String,
    pub host: Option<String>,
    pub goal: Option<Goal>,
    pub status: Status,
    pub objective: Option<Objective>,
    pub trace: Vec<(Milliseconds, Option<Objective>)>,
    pub compiled_ms: Option<Milliseconds>,
    /// The time of the proof, or of the first solution if the model has no objective.
    pub finished_ms: Option<Milliseconds>,
    pub elapsed_ms: Milliseconds,
    pub peak_memory_mib: u64,
    pub fault: Option<Fault>,
    /// `None` without a solution.
    pub check: Option<Check>,
}

/// What must agree between runs that are compared.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub instance: &'a str,
    pub digest: &'a str,
    pub solver: &'a Entrant,
    pub limits: Limits,
}

/// A solver with its flags.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entrant {
    pub label: String,
    /// As given to MiniZinc's `--solver`.
    pub name: String,
    pub flags: Vec<String>,
    pub id: String,
    pub version: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limits {
    pub time_ms: Milliseconds,
    pub memory_mib: Option<NonZeroU32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Milliseconds(pub u64);

/// What the solver had claimed by the time limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Optimal,
    Satisfied,
    Unsatisfiable,
    Unbounded,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub kind: FaultKind,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FaultKind {
    CompileError,
    CompileTimeout,
    Crash,
    /// The solver hung, or it or MiniZinc was slow to end: from outside these look the same.
    Overrun,
    OutOfMemory,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Check {
    Right,
    Wrong { reason: String, solution: String },
    Unchecked { reason: String },
}

impl Record {
    pub fn conditions(&self) -> Conditions<'_> {
        let Self { instance, digest, solver, limits, .. } = self;
        Conditions { instance, digest, solver, limits: *limits }
    }

    pub fn has_solution(&self) -> bool {
        !self.trace.is_empty()
    }

    pub fn is_wrong(&self) -> bool {
        matches!(self.check, Some(Check::Wrong { .. }))
    }
}

impl Check {
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Right => None,
            Self::Wrong { reason, .. } | Self::Unchecked { reason } => Some(reason),
        }
    }

    pub fn verdict(&self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong { .. } => "wrong",
            Self::Unchecked { .. } => "unchecked",
        }
    }
}

/// The word that stands for a status, a goal or a kind of fault in the stored form.
pub fn word(value: impl Serialize) -> String {
    match serde_json::to_value(value) {
        Ok(serde_json::Value::String(word)) => word,
        _ => String::new(),
    }
}

impl Milliseconds {
    pub fn of(duration: Duration) -> Self {
        Self(duration.as_millis().try_into().unwrap_or(u64::MAX))
    }

    pub fn duration(self) -> Duration {
        Duration::from_millis(self.0)
    }

    pub fn seconds(self) -> f64 {
        self.0 as f64 / 1000.0
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} s and ", self.time_ms.seconds())?;
        match self.memory_mib {
            Some(limit) => write!(f, "{limit} MiB"),
            None => write!(f, "no memory limit"),
        }
    }
}

impl fmt::Display for Entrant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let command = shell_words::join([&self.name].into_iter().chain(&self.flags));
        write!(f, "{command} ({} {})", self.id, self.version)
    }
}
