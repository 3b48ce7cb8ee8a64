//! Writing FlatZinc: solutions for MiniZinc to read, and excerpts for people.

mod excerpt;
mod solution;

pub(crate) use excerpt::{ShownConstraint, ShownDomain, ShownValue};
