//! How each row, cut and sum of the relaxation follows from the problem, for a proof.
//!
//! Every step may also use the bounds of the root, which are not listed: whatever a sum has beyond
//! the terms that are wanted is cancelled by them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::columns::{Columns, Discrete, Term};
use crate::origin::Origin;

/// `Σ coefficient · view ≤ bound`
#[derive(Debug)]
pub struct Fact {
    pub terms: Terms,
    pub bound: i128,
    /// What the proof calls it, once it has been written.
    pub number: OnceLock<u64>,
    derivation: Mutex<Option<Derivation>>,
}

pub type Terms = Vec<(i128, Discrete)>;

/// Facts that are to be added up, each with a multiplier that is not negative.
pub type Parents = Vec<(i128, Arc<Fact>)>;

#[derive(Debug)]
pub enum Derivation {
    /// The fact restates one side of a constraint. Its condition has the coefficient `big_m`, which is 0
    /// if the constraint is known to be enforced.
    Given { origin: Origin, big_m: i128 },
    /// A Chvátal–Gomory step: the sum is divided, and its bound rounded down.
    Division { parents: Parents, divisor: i128 },
    /// A proof by contradiction. The negated fact and `first` are added up and divided, which
    /// bounds the `split` terms. `weight` times that, the negated fact and `second` add up to 0 < 0.
    Split { first: Parents, divisor: i128, split: Terms, weight: i128, second: Parents },
}

impl Fact {
    pub(super) fn new(terms: Terms, bound: i128, derivation: Derivation) -> Arc<Self> {
        let derivation = Mutex::new(Some(derivation));
        Arc::new(Self { terms, bound, number: OnceLock::new(), derivation })
    }

    /// The derivation can be taken only once, so that the parent facts can be freed.
    pub fn take_derivation(&self) -> Option<Derivation> {
        self.derivation.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// The terms over views. Rows that have facts have only discrete columns.
pub fn over_views(terms: &[Term<i128>], columns: &Columns) -> Terms {
    let viewed = |term: &Term<i128>| Some((term.coefficient, columns.discrete(term.column)?));
    terms.iter().filter_map(viewed).collect()
}
