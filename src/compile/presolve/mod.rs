//! Presolve, for free search. It keeps every solution.
//!
//! Before posting, [`polarity`] weakens and drops definitions. During posting, [`pool`] merges and
//! tightens constraints. After the root fixpoint, [`probing`] finds more that is fixed or equal, and
//! if that is much, the model is compiled once more with those [`Facts`].

mod cliques;
mod facts;
pub mod polarity;
pub mod pool;
pub mod probing;
mod repair;

pub use facts::Facts;
pub use repair::Repairs;
