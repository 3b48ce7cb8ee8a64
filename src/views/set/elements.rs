//! Expressions over sets. One is evaluated only when it is read or written, on words if all its
//! operands are words, and otherwise by range iterators. Neither way stores anything in between.

use crate::engine::Domains;
use crate::ranges::{Range, Ranges, Word, complement, intersection, union};

pub trait Elements: Copy {
    /// Whether [`Self::word`] may be called.
    const IS_WORD: bool;

    fn ranges(self, domains: &Domains) -> impl Ranges;
    fn word(self, domains: &Domains) -> Word;

    #[inline(always)]
    fn and(self, other: impl Elements) -> impl Elements {
        Both(self, other)
    }

    #[inline(always)]
    fn or(self, other: impl Elements) -> impl Elements {
        EitherOf(self, other)
    }

    /// All the integers that are not among these.
    #[inline(always)]
    fn others(self) -> impl Elements {
        Others(self)
    }

    #[inline(always)]
    fn without(self, other: impl Elements) -> impl Elements {
        self.and(other.others())
    }

    #[inline(always)]
    fn is_empty(self, domains: &Domains) -> bool {
        self.first(domains).is_none()
    }

    /// An element, unless there is none. For a finite set it is the least.
    #[inline(always)]
    fn first(self, domains: &Domains) -> Option<i64> {
        match Self::IS_WORD {
            true => self.word(domains).values(domains.sets.base()).next(),
            false => self.ranges(domains).next().map(|range| range.min),
        }
    }

    /// See [`Ranges::measure`].
    #[inline(always)]
    fn measure(self, domains: &Domains) -> i64 {
        if Self::IS_WORD { self.word(domains).measure() } else { self.ranges(domains).measure() }
    }

    /// How many elements of a finite set are less than `value`.
    #[inline]
    fn rank(self, value: i64, domains: &Domains) -> i64 {
        intersection(self.ranges(domains), [Range::new(i64::MIN, value - 1)].into_iter()).measure()
    }
}

#[derive(Clone, Copy)]
struct Both<A, B>(A, B);

impl<A: Elements, B: Elements> Elements for Both<A, B> {
    const IS_WORD: bool = A::IS_WORD && B::IS_WORD;

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Ranges {
        intersection(self.0.ranges(domains), self.1.ranges(domains))
    }

    #[inline(always)]
    fn word(self, domains: &Domains) -> Word {
        self.0.word(domains) & self.1.word(domains)
    }
}

#[derive(Clone, Copy)]
struct EitherOf<A, B>(A, B);

impl<A: Elements, B: Elements> Elements for EitherOf<A, B> {
    const IS_WORD: bool = A::IS_WORD && B::IS_WORD;

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Ranges {
        union(self.0.ranges(domains), self.1.ranges(domains))
    }

    #[inline(always)]
    fn word(self, domains: &Domains) -> Word {
        self.0.word(domains) | self.1.word(domains)
    }
}

#[derive(Clone, Copy)]
struct Others<A>(A);

impl<A: Elements> Elements for Others<A> {
    const IS_WORD: bool = A::IS_WORD;

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Ranges {
        complement(self.0.ranges(domains))
    }

    #[inline(always)]
    fn word(self, domains: &Domains) -> Word {
        !self.0.word(domains)
    }
}
