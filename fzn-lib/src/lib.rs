//! Reads FlatZinc, as text or as JSON, into a typed [`Model`], and checks and prints its solutions.
//!
//! Reading resolves every name and checks every type, so a solver can take each argument of a
//! [`Constraint`] to be what its [`Predicate`] declares. The checker evaluates constraints by their
//! plain definitions and knows no solver.
//!
//! ```
//! use fzn_lib::{Model, Value};
//!
//! let model = Model::parse(
//!     b"var 1..3: x :: output_var;
//!       constraint int_lt(2, x);
//!       solve satisfy;",
//! )?;
//! assert!(model.check(&[Value::Int(2)]).is_err());
//!
//! let solution = [Value::Int(3)];
//! model.check(&solution)?;
//! let mut text = Vec::new();
//! model.write_solution(&solution, &mut text);
//! assert_eq!(text, b"x = 3;\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod check;
mod location;
mod model;
mod predicates;
mod print;
mod ranges;
mod read;
mod types;

pub use check::Violation;
pub use location::Location;
pub use model::{
    Annotation, Constraint, Domain, FloatSetId, Goal, Model, Reification, SetId, Strength, Term,
    Value, VarId, Variable,
};
pub use predicates::Predicate;
pub use read::ParseError;
