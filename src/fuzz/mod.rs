//! Test code: a seeded fuzzer for whole models, with random options, and with tiny thresholds as well as the
//! shipped ones. It lives in the crate so that it can audit reasons. A failing model is shrunk.
//!
//! `VANTAGE_FUZZ=100` runs a hundred times as many models.

mod brute_force;
mod floats;
mod formulas;
mod generate;
mod globals;
mod goals;
mod justified;
mod local;
mod objectives;
mod presolve;
mod proofs;
#[cfg(feature = "mpi")]
mod ranks;
mod relaxation;
mod runner;
mod runs;
mod sets;
mod shapes;
mod simplex;
mod subsolvers;

pub use runner::rounds;
