//! The table of declared names.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Operand, Scalar};
use crate::model::arena::{Span, compact};
use crate::types::Kinds;
use crate::{Term, VarId};

#[derive(Clone, Copy)]
pub struct Symbol {
    pub name: Span,
    pub meaning: Operand,
}

/// Nearly all names in a large model are the compiler's `X_INTRODUCED_n_`. Indexing these by `n`
/// spares a hash on each use.
pub struct Symbols {
    names: String,
    symbols: Vec<Symbol>,
    /// Indices of symbols, or `UNDECLARED`.
    by_number: Vec<u32>,
    /// What the same names mean if they are variables. This table is small enough for the cache,
    /// where that of the symbols is not.
    variables: Vec<Numbered>,
    /// Greater numbers are hashed, so that `by_number` stays in proportion to the source.
    number_limit: usize,
    by_hash: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Copy)]
enum Numbered {
    Variable(VarId, Kinds),
    Other,
}

const UNDECLARED: u32 = u32::MAX;

impl Symbols {
    pub fn new(source_length: usize) -> Self {
        Self {
            names: String::new(),
            symbols: Vec::new(),
            by_number: Vec::new(),
            variables: Vec::new(),
            number_limit: source_length / 4,
            by_hash: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    #[inline]
    pub fn meaning(&self, name: &str) -> Option<Operand> {
        match self.number(name).and_then(|number| self.variables.get(number)) {
            Some(&Numbered::Variable(id, kinds)) => {
                Some(Scalar { term: Term::Var(id), kinds }.into())
            }
            _ => self.get(name).map(|symbol| symbol.meaning),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Symbol> {
        let index = match self.number(name) {
            Some(number) => self.by_number.get(number)?,
            None => self.by_hash.find(self.hasher.hash_one(name), |&index| {
                self.names.as_bytes()[self.symbols[index as usize].name.positions()]
                    == *name.as_bytes()
            })?,
        };
        self.symbols.get(*index as usize)
    }

    /// Returns where the name is stored, or `None` if it is taken.
    pub fn insert(&mut self, name: &str, meaning: Operand) -> Option<Span> {
        if self.get(name).is_some() {
            return None;
        }
        let index = compact(self.symbols.len());
        let span = Span::new(self.names.len()..self.names.len() + name.len());
        self.names.push_str(name);
        self.symbols.push(Symbol { name: span, meaning });
        if let Some(number) = self.number(name) {
            if number >= self.by_number.len() {
                self.by_number.resize(number + 1, UNDECLARED);
                self.variables.resize(number + 1, Numbered::Other);
            }
            self.by_number[number] = index;
            if let Some(Scalar { term: Term::Var(id), kinds }) = meaning.scalar() {
                self.variables[number] = Numbered::Variable(id, kinds);
            }
        } else {
            self.by_hash.insert_unique(self.hasher.hash_one(name), index, |&index| {
                self.hasher.hash_one(&self.names[self.symbols[index as usize].name.positions()])
            });
        }
        Some(span)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().map(|symbol| &self.names[symbol.name.positions()])
    }

    /// The text that the spans of names refer to.
    pub fn into_names(self) -> String {
        self.names
    }

    /// The `n` of `X_INTRODUCED_n_`. Leading zeros are left to hashing, so no two names share one.
    #[inline]
    fn number(&self, name: &str) -> Option<usize> {
        let digits = name.as_bytes().strip_prefix(b"X_INTRODUCED_")?.strip_suffix(b"_")?;
        if matches!(digits, [] | [b'0', _, ..]) || digits.len() > 9 {
            return None;
        }
        let number = digits.iter().try_fold(0, |number, digit| {
            digit.is_ascii_digit().then(|| 10 * number + usize::from(digit - b'0'))
        })?;
        (number < self.number_limit).then_some(number)
    }
}
