//! Local search on the problem. It keeps a value for each variable, and moves to lessen a weighted
//! sum of the constraints' violations.
//!
//! It proves nothing, and what it finds is checked like any solution.

mod assignment;
mod bottleneck;
mod builder;
mod definitions;
mod groups;
mod integers;
mod measures;
mod network;
mod node;
mod repair;
mod serial;
mod sets;
mod walk;

#[cfg(test)]
pub use assignment::Assignment;
pub use network::Network;
pub use walk::{Start, Walk};
