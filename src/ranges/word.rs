//! A set within a small frame of values, as the bits of one word.

use std::ops::{BitAnd, BitOr, Not};

use super::range::{Range, Ranges};

/// Bit `i` stands for the value `base + i`, where the base is kept elsewhere. The top bit stands
/// for all values outside the frame, so that the complement of a word is a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word(u128);

impl Word {
    /// The number of values in a frame.
    pub const WIDTH: i64 = 127;
    pub const EMPTY: Self = Self(0);

    #[inline]
    pub fn single(value: i64, base: i64) -> Self {
        Self(1 << Self::place(value, base))
    }

    /// Each range must lie within the frame.
    pub fn of(set: impl Ranges, base: i64) -> Self {
        Self(set.fold(0, |bits, range| bits | ((1 << range.size()) - 1) << (range.min - base)))
    }

    #[inline]
    fn place(value: i64, base: i64) -> u64 {
        (value.wrapping_sub(base) as u64).min(Self::WIDTH as u64)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    pub fn contains(self, value: i64, base: i64) -> bool {
        self.0 >> Self::place(value, base) & 1 == 1
    }

    /// See [`Ranges::measure`].
    #[inline]
    pub fn measure(self) -> i64 {
        i64::from(self.0.count_ones()) - (self.0 >> Self::WIDTH << 7) as i64
    }

    /// The members, and one value for all those outside the frame.
    #[inline]
    pub fn values(mut self, base: i64) -> impl Iterator<Item = i64> {
        std::iter::from_fn(move || {
            let place = (self.0 != 0).then(|| self.0.trailing_zeros())?;
            self.0 &= self.0 - 1;
            Some(base + i64::from(place))
        })
    }

    #[inline]
    pub fn ranges(self, base: i64) -> impl Ranges {
        let outside = self.0 >> Self::WIDTH;
        let mut edges = Self(self.0 ^ (self.0 << 1 | outside)).values(base);
        let mut start = (outside == 1).then_some(i64::MIN);
        std::iter::from_fn(move || {
            let min = start.take().or_else(|| edges.next())?;
            Some(Range::new(min, edges.next().map_or(i64::MAX, |edge| edge - 1)))
        })
    }
}

impl BitAnd for Word {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Word {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Word {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(!self.0)
    }
}
