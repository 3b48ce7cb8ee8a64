//! One run of one solver on one instance, as a worker process is given it.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::instances::Instance;
use super::record::{Conditions, Limits};
use super::solver::Solver;

#[derive(Debug, Serialize, Deserialize)]
pub struct Task {
    pub instance: Instance,
    pub digest: String,
    pub solver: Solver,
    pub limits: Limits,
    /// This executable.
    pub checker: PathBuf,
    /// MiniZinc's version.
    pub minizinc: String,
}

impl Task {
    pub fn conditions(&self) -> Conditions<'_> {
        let Self { instance, digest, solver, limits, .. } = self;
        Conditions { instance: &instance.name, digest, solver: &solver.entrant, limits: *limits }
    }
}
