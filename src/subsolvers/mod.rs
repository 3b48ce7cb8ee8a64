//! Subsolvers: ways to search, each of which runs for a budget of work against the shared state.

mod activity;
mod annotation;
mod completion;
mod configuration;
mod cores;
mod fixed;
mod linear;
mod local;
mod neighbourhoods;
mod objective_probing;
mod pool;
mod portfolio;
mod relaxing;
mod scheduler;
mod script;
mod sequencing;
mod turn;

pub use pool::{Entry, SolutionPool};
pub use portfolio::choose;
pub use scheduler::Scheduler;
pub use turn::{Found, Host};
