//! The linear relaxation: rows and cuts for a problem, and what the simplex makes of them.
//!
//! Rows have integer coefficients, and hold in every solution that is still wanted. The simplex
//! only proposes multipliers for them. What prunes is their exact combination, so rounding can cost
//! strength but never an answer.

#[cfg(test)]
mod check;
mod columns;
mod combination;
mod cuts;
mod deduction;
mod fact;
mod goal;
mod inequality;
mod pool;
mod program;
mod row;
mod rows;
mod structure;
mod sum;

#[cfg(test)]
pub use cuts::SEPARATORS;
pub use fact::{Derivation, Fact, Parents, Terms};
pub use program::{Relaxation, WORK_PER_UNIT};
pub use rows::{Source, TooLarge};
