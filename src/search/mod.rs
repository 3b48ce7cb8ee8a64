//! One search tree: branching, restarts, assumptions and the objective. Subsolvers steer it.

mod activity;
mod annotations;
mod bisection;
mod branching;
mod candidate;
mod floats;
mod heap;
mod hook;
mod linear;
mod mode;
mod objective;
mod phase;
mod projection;
mod restarts;
mod selection;
mod sequence;
mod sequencing;
mod setup;
mod tournament;
mod tree;
mod usefulness;
mod value_choice;

pub use hook::{Hook, Node};
pub use linear::{Rule, Usage};
pub use mode::Mode;
pub use objective::Resolution;
pub use restarts::{Lead, Restarts};
pub use setup::{Role, Setup};
pub use tree::{AfterSolution, CoreMember, End, Nogood, Policy, SharingLimits, Stop, Tree};
