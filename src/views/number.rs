//! The integer types that sums are computed in.

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use ethnum::I256;

/// A signed integer type. The operators are for results that are known to fit.
pub trait Number:
    Copy
    + Debug
    + Ord
    + std::hash::Hash
    + From<i64>
    + Into<I256>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + Send
    + 'static
{
    const ZERO: Self;
    const ONE: Self;
    /// What a missing bound reads as: see [`Wide`](super::Wide).
    const INFINITY: Self;

    /// `value`, which must fit.
    fn narrowed(value: I256) -> Self;
    /// The nearest `i64`.
    fn saturated(self) -> i64;
    /// `-self`, saturating.
    fn negated(self) -> Self;
    /// `⌊self / divisor⌋` for a positive divisor.
    fn floor_division(self, divisor: Self) -> Self;
    fn is_product(self, left: Self, right: Self) -> bool;
}

macro_rules! number {
    ($type:ty, $zero:expr, $one:expr, $infinity:expr) => {
        impl Number for $type {
            const ZERO: Self = $zero;
            const ONE: Self = $one;
            const INFINITY: Self = $infinity;

            fn narrowed(value: I256) -> Self {
                Self::try_from(value).unwrap_or(Self::MAX)
            }

            #[inline]
            fn saturated(self) -> i64 {
                i64::try_from(self).unwrap_or(if self < Self::ZERO { i64::MIN } else { i64::MAX })
            }

            #[inline]
            fn negated(self) -> Self {
                self.saturating_neg()
            }

            #[inline]
            fn floor_division(self, divisor: Self) -> Self {
                if divisor == Self::ONE { self } else { self.div_euclid(divisor) }
            }

            #[inline]
            fn is_product(self, left: Self, right: Self) -> bool {
                left.checked_mul(right) == Some(self)
            }
        }
    };
}

number!(i64, 0, 1, crate::engine::LIMIT);
number!(i128, 0, 1, 1 << 96);
number!(I256, I256::ZERO, I256::ONE, I256::from_words(1 << 32, 0));
