//! A known solution, against which a debug build checks all that the engine concludes.
//!
//! While every decision on the branch holds in the witness, so must every inference. Reasons and
//! nogoods are checked on any branch. The checks end once the search has a solution that is as
//! good, since the bound on the objective then rightly rules the witness out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::atom::{Atom, IntId, IntVar, Lit, SetId, Variable};
use crate::ranges::{Range, contains};
use crate::table::Table;

/// A release build has none of the checks.
pub const AUDITS: bool = cfg!(debug_assertions);

/// What the witnesses in all engines of one run have in common.
#[derive(Debug, Default)]
pub struct Audit {
    is_over: AtomicBool,
    checks: [AtomicU64; 4],
}

/// What is checked against a witness.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Inference,
    Reason,
    Nogood,
    /// A row or a cut of the linear relaxation.
    Row,
}

impl Audit {
    /// Ends the checks in all engines. This must precede sharing the solution that is the cause.
    pub fn end(&self) {
        self.is_over.store(true, Ordering::SeqCst);
    }

    pub fn is_over(&self) -> bool {
        self.is_over.load(Ordering::SeqCst)
    }

    pub fn checks(&self, subject: Subject) -> u64 {
        self.checks[subject as usize].load(Ordering::Relaxed)
    }
}

/// The values may be partial: floats have none, and nor has what depends on them.
#[derive(Debug)]
pub struct Witness {
    /// Those of the integers, and of the Booleans that stand for no atom.
    pub(super) numbers: Table<Variable, Option<i64>>,
    pub(super) sets: Table<SetId, Option<Vec<Range>>>,
    /// Those of the floats, which are not exact and serve only for rows.
    pub(super) reals: Table<IntId, Option<f64>>,
    /// The depth of the first decision on the branch that is not known to hold in the witness.
    pub(super) departure: Option<usize>,
    audit: Arc<Audit>,
}

impl Witness {
    pub(super) fn new(audit: Arc<Audit>) -> Self {
        Self {
            numbers: Table::default(),
            sets: Table::default(),
            reals: Table::default(),
            departure: None,
            audit,
        }
    }

    pub(super) fn value(&self, var: IntVar) -> Option<i64> {
        self.numbers.value(Variable::Int(var.id())).map(|value| var.orient(value))
    }

    /// For an atom that is not the literal of another.
    pub(super) fn truth(&self, atom: Atom) -> Option<bool> {
        Some(match atom {
            Atom::Lit(lit) if lit.id() == Lit::TRUE.id() => lit == Lit::TRUE,
            Atom::Lit(lit) => (self.numbers.value(atom.variable())? == 1) != lit.is_negated(),
            Atom::AtLeast(var, bound) => self.value(var)? >= bound,
            Atom::Equal(var, value) => self.value(var)? == value,
            Atom::NotEqual(var, value) => self.value(var)? != value,
            Atom::In(var, value) => {
                contains(self.sets.get(var.id())?.as_ref()?, value) != var.is_negated()
            }
        })
    }

    /// Panics if all of `atoms`, of which the engine claims that they cannot hold together, do.
    pub(super) fn check(&self, subject: Subject, atoms: impl Iterator<Item = Atom> + Clone) {
        if self.audit.is_over() {
            return;
        }
        self.audit.checks[subject as usize].fetch_add(1, Ordering::Relaxed);
        assert!(
            atoms.clone().any(|atom| self.truth(atom) != Some(true)),
            "audit: a faulty {subject:?} removes the known solution, which has {:?}",
            Vec::from_iter(atoms)
        );
    }
}
