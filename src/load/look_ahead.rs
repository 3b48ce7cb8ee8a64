//! Asks for the memory that the next constraints will need.
//!
//! In a large model each variable of a constraint costs two waits for memory, first for its image and
//! then for its domain. Asked for in good time, these overlap.

use super::encoding::{Encoding, Image};
use crate::engine::{Learning, Store, prefetch};
use crate::problem::{Constraint, Kind, Var};

/// The variables of a smaller problem stay in the cache.
const FEWEST_VARIABLES: usize = 1 << 15;
/// Domains are asked for this many constraints ahead, and images twice as many.
const DISTANCE: usize = 3;

#[inline]
pub fn look_ahead<L: Learning>(coming: &[Constraint], encoding: &Encoding, store: &Store<L>) {
    if encoding.integers.len() < FEWEST_VARIABLES || coming.len() <= 2 * DISTANCE {
        return;
    }
    visit_vars(&coming[2 * DISTANCE], |var| prefetch(&encoding.integers[var]));
    visit_vars(&coming[DISTANCE], |var| match encoding.integers[var] {
        Image::Int(var) => store.prefetch_bounds(var),
        Image::Bool(lit) => store.prefetch_lit(lit),
        Image::Constant(_) => {}
    });
}

/// Only sums and clauses are numerous and quick enough to matter.
#[inline(always)]
fn visit_vars(constraint: &Constraint, visit: impl Fn(Var)) {
    visit(constraint.control.holds_if.var());
    match &constraint.kind {
        Kind::Linear(linear) => linear.terms.iter().for_each(|term| visit(term.var)),
        Kind::Clause(literals) => literals.iter().for_each(|literal| visit(literal.var())),
        _ => {}
    }
}
