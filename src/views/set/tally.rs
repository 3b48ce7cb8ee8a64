//! A buffer for the union of any number of sets. An [`Elements`] expression has a fixed number of
//! operands, and so cannot express that.

use std::marker::PhantomData;

use either::Either;

use super::{Elements, SetView};
use crate::engine::Domains;
use crate::ranges::{Cache, Ranges, Word, union};

/// The union is kept as a word if the sides of `S` are words, and then only words may be added.
pub struct Tally<S> {
    word: Word,
    ranges: Cache,
    spare: Cache,
    view: PhantomData<S>,
}

impl<S> Default for Tally<S> {
    fn default() -> Self {
        Self {
            word: Word::EMPTY,
            ranges: Cache::default(),
            spare: Cache::default(),
            view: PhantomData,
        }
    }
}

impl<S: SetView> Tally<S> {
    #[inline]
    pub fn clear(&mut self) {
        self.word = Word::EMPTY;
        self.ranges.fill(std::iter::empty());
    }

    #[inline]
    pub fn add(&mut self, values: impl Elements, domains: &Domains) {
        if S::IS_WORD {
            self.word = self.word | values.word(domains);
        } else {
            self.spare.fill(union(self.ranges.ranges(), values.ranges(domains)));
            std::mem::swap(&mut self.ranges, &mut self.spare);
        }
    }
}

impl<S: SetView> Elements for &Tally<S> {
    const IS_WORD: bool = S::IS_WORD;

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Ranges {
        match S::IS_WORD {
            true => Either::Left(self.word.ranges(domains.sets.base())),
            false => Either::Right(self.ranges.ranges()),
        }
    }

    #[inline(always)]
    fn word(self, _: &Domains) -> Word {
        self.word
    }
}
