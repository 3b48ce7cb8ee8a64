//! Vantage solves FlatZinc models.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use vantage::{Model, Options, Outcome, Value};
//!
//! let model = Model::parse(
//!     b"var 1..9: x :: output_var;
//!       var 1..9: y;
//!       constraint int_times(x, y, 12);
//!       solve maximize x;",
//! )?;
//! let mut best = None;
//! let report = vantage::solve(&model, &Options::default(), |solution| {
//!     best = solution.objective.clone();
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!((report.outcome, best), (Outcome::Complete, Some(Value::Int(6))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod api;
mod catalogue;
mod engine;
#[cfg(test)]
mod fuzz;
mod load;
mod local;
mod lower;
mod origin;
mod presolve;
mod problem;
mod proof;
mod propagators;
mod ranges;
mod relax;
mod run;
mod search;
mod simplex;
mod subsolvers;
mod table;
mod tuning;
mod views;

pub use api::{
    Bound, Contribution, Culprit, Error, Event, Explanation, LearningMode, Options, Outcome,
    RelaxationMode, Report, SetRepresentation, Solution, Source, Statistics,
};
pub use fzn_lib::{Model, Value};
#[cfg(feature = "mpi")]
#[doc(hidden)]
pub use run::Ranks;
pub use run::{solve, solve_observed};

/// The text of `fzn-vantage propagators`: each implemented propagator, the variants that views
/// derive from it, and their numbers. Only its last line is fixed in form: it ends with the ratio.
pub fn describe_propagators() -> String {
    catalogue::Catalogue::new().to_string()
}
