//! The global constraints that have too many rows to list. Their cuts are separated on demand.

use super::sum::Sum;

#[derive(Default)]
pub struct Structures {
    pub tours: Vec<Tour>,
    pub resources: Vec<Resource>,
}

/// A `subcircuit`, whose nodes count from 0.
pub struct Tour {
    /// For each node, 1 if the tour leaves it out.
    pub skips: Vec<Sum>,
    pub arcs: Vec<Arc>,
}

pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub is_taken: Sum,
}

/// Tasks that are sure to be present, each at its least duration and usage.
pub struct Resource {
    pub tasks: Vec<Task>,
    pub capacity: i64,
}

pub struct Task {
    pub start: Sum,
    pub duration: i64,
    pub usage: i64,
}
