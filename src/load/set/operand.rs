//! Sets as the arguments of constraints, and the choice between words and range iterators.

use std::ops::Not;

use super::variables::new_set;
use crate::engine::{Atom, IntVar, Learning, SetKind, StoredReason};
use crate::load::abort::Abort;
use crate::load::loader::Loader;
use crate::problem::{Domain, Indexed};
use crate::ranges::{Range, Ranges, complement, contains};
use crate::views::AnyView;
use crate::views::set::{AnySet, ConstantSet, SetVariable, SetView, WordSet};

/// A finite set, as arguments are, or the complement of one among all integers, which is `!set`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Set {
    Variable(SetVariable),
    Constant(Vec<Range>),
}

impl Set {
    pub const EMPTY: Self = Self::Constant(Vec::new());

    pub fn indices<T>(array: &Indexed<T>) -> Self {
        Self::Constant(Domain::from(array.indices()).as_slice().to_vec())
    }

    pub fn has(&self, value: i64) -> Atom {
        match self {
            Self::Variable(variable) => Atom::In(variable.var, value),
            Self::Constant(members) => contains(members, value).into(),
        }
    }

    /// Its [measure](Ranges::measure).
    pub fn size(&self) -> AnyView {
        match self {
            Self::Variable(variable) => AnyView::of(variable.size),
            Self::Constant(members) => AnyView::constant(members.iter().copied().measure()),
        }
    }
}

impl Not for &Set {
    type Output = Set;

    fn not(self) -> Set {
        match self {
            Set::Variable(variable) => Set::Variable(!*variable),
            Set::Constant(members) => Set::Constant(complement(members.iter().copied()).collect()),
        }
    }
}

pub enum UniformSets {
    Words(Box<[WordSet]>),
    Any(Box<[AnySet]>),
}

/// Instantiates `$body` for each view type of a [`UniformSets`].
macro_rules! with_sets {
    ($uniform:expr, |$sets:ident| $body:expr) => {
        match $uniform {
            super::operand::UniformSets::Words($sets) => $body,
            super::operand::UniformSets::Any($sets) => $body,
        }
    };
}
pub(super) use with_sets;

impl<L: Learning> Loader<'_, L> {
    pub fn uniform_sets<'s>(
        &mut self,
        sets: impl IntoIterator<Item = &'s Set> + Clone,
    ) -> Result<UniformSets, Abort> {
        let domains = &self.engine.store.sets;
        let is_word = |set: &Set| match set {
            Set::Variable(variable) => domains.kind(variable.var.id()) == SetKind::Word,
            Set::Constant(members) => domains.is_in_frame(&finite_side(members).0),
        };
        Ok(if sets.clone().into_iter().all(is_word) {
            UniformSets::Words(
                sets.into_iter().map(|set| self.word(set)).collect::<Result<_, _>>()?,
            )
        } else {
            UniformSets::Any(sets.into_iter().map(|set| self.any_set(set)).collect())
        })
    }

    pub fn any_set(&mut self, set: &Set) -> AnySet {
        match set {
            Set::Variable(variable) => AnySet::of(*variable, &self.engine.store),
            Set::Constant(members) => {
                AnySet::Constant(ConstantSet::new(members, self.fixed_size(members)))
            }
        }
    }

    /// A constant becomes a fixed variable, so that one instantiation serves all words.
    fn word(&mut self, set: &Set) -> Result<WordSet, Abort> {
        let (members, is_complement) = match set {
            Set::Variable(variable) => return Ok(WordSet(*variable)),
            Set::Constant(members) => finite_side(members),
        };
        let fixed = match self.constant_sets.get(&members) {
            Some(&fixed) => fixed,
            None => {
                let size = self.fixed_size(&members);
                let store = &mut self.engine.store;
                let fixed =
                    WordSet(SetVariable { var: store.new_set(&members, SetKind::Word), size });
                fixed.known().include(store, fixed.known().possible(), StoredReason::FACT)?;
                self.constant_sets.insert(members, fixed);
                fixed
            }
        };
        Ok(if is_complement { fixed.complement() } else { fixed })
    }

    fn fixed_size(&mut self, members: &[Range]) -> IntVar {
        self.constant(members.iter().copied().measure())
    }

    /// The values that a set has or may yet have.
    pub fn possible(&self, set: &Set) -> Vec<Range> {
        match set {
            Set::Variable(variable) => {
                complement(self.engine.store.sets.members(!variable.var)).collect()
            }
            Set::Constant(members) => members.clone(),
        }
    }

    pub fn new_set(&mut self, universe: &[Range]) -> Result<Set, Abort> {
        Ok(Set::Variable(new_set(self.engine, universe, None, self.set_representation)?))
    }
}

/// A set or its complement, whichever is finite, and whether that is the complement.
fn finite_side(set: &[Range]) -> (Vec<Range>, bool) {
    let is_complement = set.first().is_some_and(|first| first.min == i64::MIN);
    (
        if is_complement { complement(set.iter().copied()).collect() } else { set.to_vec() },
        is_complement,
    )
}

/// The first `N` views.
pub fn unpack<S: Clone, const N: usize>(sets: &[S]) -> [S; N] {
    std::array::from_fn(|index| sets[index].clone())
}
