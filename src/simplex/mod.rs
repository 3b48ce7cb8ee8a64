//! A sparse dual simplex with bounds, after Koberstein (2005). It knows nothing of the solver.
//!
//! It keeps its basis while bounds change and rows come and go. It computes in floating point, so
//! its points and multipliers are only proposals.

mod answers;
mod column;
mod dual;
mod elimination;
mod factor;
mod pivot;
mod probe;
mod program;
mod ratio_test;
mod scaling;
mod sparse;

pub use column::{Bounds, Column};
pub use dual::{Limits, Status};
pub use program::Simplex;
pub use scaling::units;
