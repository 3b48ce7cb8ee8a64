//! What a tree and its subsolvers are made from.

use crate::api::Options;
use crate::load::Encoding;
use crate::problem::Problem;

#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub problem: &'a Problem,
    /// The problem's variables in the tree's engine.
    pub encoding: &'a Encoding,
    pub options: &'a Options,
    pub seed: u64,
    pub role: Role,
}

/// How one tree takes part in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Alone,
    /// One of several that each search the whole problem in their own way. They count from 0.
    Portfolio(usize),
    /// One of several that divide the search space among them.
    WorkStealing,
    /// It searches a neighbourhood for another tree.
    SmallModel,
}

impl Setup<'_> {
    pub fn enumerates(self) -> bool {
        self.options.all_solutions && !self.problem.is_optimisation()
    }
}
