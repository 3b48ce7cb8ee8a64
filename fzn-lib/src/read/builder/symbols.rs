//! The table of declared names.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Operand, Scalar};
use crate::model::arena::{Span, compact};
use crate::types::{Kinds, Type};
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
    /// What most of the same names mean. This table is small enough for the cache, where the others
    /// are not.
    blocks: Vec<Block>,
    /// Greater numbers are hashed, so that `by_number` stays in proportion to the source.
    number_limit: usize,
    by_hash: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

/// Of [`Block::SIZE`] consecutive numbers, those that name consecutive integer or Boolean variables.
/// The compiler declares its variables in the order of their numbers, so these are nearly all.
#[derive(Clone, Copy, Default)]
struct Block {
    /// A bit for each number that it knows, and for each of those that is a Boolean's.
    is_known: u64,
    is_bool: u64,
    /// The index of the variable with the least of the numbers.
    first: u32,
}

impl Block {
    const SIZE: usize = u64::BITS as usize;

    #[inline]
    fn meaning(&self, number: usize) -> Option<Scalar> {
        let bit = 1 << (number % Self::SIZE);
        let id = VarId(self.first + (self.is_known & (bit - 1)).count_ones());
        let of = if self.is_bool & bit == 0 { Type::Int } else { Type::Bool };
        (self.is_known & bit != 0)
            .then_some(Scalar { term: Term::Var(id), kinds: Kinds::variable(of) })
    }

    /// Takes note of a name, unless it does not continue the block.
    fn offer(&mut self, number: usize, Scalar { term, kinds }: Scalar) {
        let (Term::Var(VarId(index)), bit) = (term, 1 << (number % Self::SIZE)) else { return };
        if self.is_known == 0 {
            self.first = index;
        }
        let is_of = |of| kinds.is_within(Kinds::variable(of));
        let is_next = self.is_known < bit && index == self.first + self.is_known.count_ones();
        if is_next && (is_of(Type::Int) || is_of(Type::Bool)) {
            self.is_known |= bit;
            self.is_bool |= if is_of(Type::Bool) { bit } else { 0 };
        }
    }
}

const UNDECLARED: u32 = u32::MAX;

impl Symbols {
    pub fn new(source_length: usize) -> Self {
        Self {
            names: String::new(),
            symbols: Vec::new(),
            by_number: Vec::new(),
            blocks: Vec::new(),
            number_limit: source_length / 4,
            by_hash: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    #[inline]
    pub fn meaning(&self, name: &str) -> Option<Operand> {
        let in_block = |number: usize| self.blocks.get(number / Block::SIZE)?.meaning(number);
        match self.number(name).and_then(in_block) {
            Some(variable) => Some(variable.into()),
            None => self.get(name).map(|symbol| symbol.meaning),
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
                self.blocks.resize(number / Block::SIZE + 1, Block::default());
            }
            self.by_number[number] = index;
            if let Some(scalar) = meaning.scalar() {
                self.blocks[number / Block::SIZE].offer(number, scalar);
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
