//! The domains of set variables.
//!
//! An interval is kept as two sets that only grow: the known members of `s`, and those of its
//! complement. No operation ever computes a complement, so the complement view costs nothing.

mod diagram;
mod runs;

pub(super) use diagram::Diagram;
pub(super) use runs::Runs;

use either::Either;

use super::literal_index::LiteralIndex;
use super::{Lit, SetId, SetVar, Table};
use crate::ranges::{Range, Ranges, Word, complement, union};

/// How a set variable's domain is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetKind {
    /// An interval whose universe lies within the frame.
    Word,
    /// An interval over any universe, as lists of ranges.
    Runs,
    /// A complete domain, with the least interval around it as lists of ranges.
    Diagram,
}

#[derive(Debug)]
pub(super) struct SetInfo {
    pub kind: SetKind,
    pub universe: Box<[Range]>,
    /// The literal for `v ∈ s` is the value literal of the entry `v`.
    pub lits: LiteralIndex,
    pub diagram: Option<Box<Diagram>>,
}

/// A change that backtracking takes back.
#[derive(Debug)]
pub(super) enum SetChange {
    Word { var: SetVar, old: Word },
    Run { var: SetVar, added: Range },
    Diagram { id: SetId, old: Box<Diagram> },
}

impl SetChange {
    pub fn id(&self) -> SetId {
        match *self {
            Self::Word { var, .. } | Self::Run { var, .. } => var.id(),
            Self::Diagram { id, .. } => id,
        }
    }
}

#[derive(Debug, Default)]
pub struct SetDomains {
    /// The first value of the frame, which all words share.
    pub(super) base: i64,
    pub(super) words: Table<SetVar, Word>,
    /// The values of a word that have a literal.
    pub(super) named: Table<SetId, Word>,
    pub(super) runs: Table<SetVar, Runs>,
    pub(super) info: Table<SetId, SetInfo>,
}

impl SetDomains {
    #[inline]
    pub fn base(&self) -> i64 {
        self.base
    }

    pub fn is_in_frame(&self, universe: &[Range]) -> bool {
        universe.iter().all(|range| self.base <= range.min && range.max < self.base + Word::WIDTH)
    }

    #[inline]
    pub fn kind(&self, id: SetId) -> SetKind {
        self.info[id].kind
    }

    /// The values that the plain variable could have when it was made.
    pub fn universe(&self, id: SetId) -> &[Range] {
        &self.info[id].universe
    }

    /// The known members of a variable of the kind [`SetKind::Word`].
    #[inline(always)]
    pub fn word(&self, var: SetVar) -> Word {
        self.words[var]
    }

    /// The known members of a variable of another kind.
    #[inline]
    pub fn runs(&self, var: SetVar) -> impl Ranges {
        self.runs[var].ranges()
    }

    pub fn members(&self, var: SetVar) -> impl Ranges {
        match self.kind(var.id()) {
            SetKind::Word => Either::Left(self.word(var).ranges(self.base)),
            _ => Either::Right(self.runs(var)),
        }
    }

    /// The values that may yet be in or out.
    pub fn undecided(&self, id: SetId) -> impl Ranges {
        match self.kind(id) {
            SetKind::Word => Either::Left(self.undecided_word(id).ranges(self.base)),
            _ => Either::Right(complement(union(self.runs(id.var()), self.runs(!id.var())))),
        }
    }

    #[inline]
    fn undecided_word(&self, id: SetId) -> Word {
        !(self.word(id.var()) | self.word(!id.var()))
    }

    pub fn undecided_count(&self, id: SetId) -> u64 {
        match self.kind(id) {
            SetKind::Word => self.undecided_word(id).measure() as u64,
            _ => self.undecided(id).measure() as u64,
        }
    }

    pub fn is_fixed(&self, id: SetId) -> bool {
        match self.kind(id) {
            SetKind::Word => self.undecided_word(id).is_empty(),
            _ => self.undecided(id).next().is_none(),
        }
    }

    #[inline]
    pub fn has(&self, var: SetVar, value: i64) -> bool {
        match self.kind(var.id()) {
            SetKind::Word => self.word(var).contains(value, self.base),
            _ => self.runs[var].contains(value),
        }
    }

    /// The literal for `value ∈ var`, if there is one. While learning, each value of the universe
    /// has one.
    #[inline]
    pub fn lit(&self, var: SetVar, value: i64) -> Option<Lit> {
        self.info[var.id()].lits.equal(value).map(|lit| lit.negated_if(var.is_negated()))
    }

    /// All literals for values of the plain variable.
    pub fn lits(&self, id: SetId) -> impl Iterator<Item = Lit> {
        self.info[id].lits.equals_within(Range::ALL)
    }

    pub(super) fn undo(&mut self, change: SetChange) {
        match change {
            SetChange::Word { var, old } => self.words[var] = old,
            SetChange::Run { var, added } => self.runs[var].remove(added),
            SetChange::Diagram { id, old } => self.info[id].diagram = Some(old),
        }
    }
}
