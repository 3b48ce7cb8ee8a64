//! Integer arithmetic, exact for all 64-bit operands.

use std::cmp::Ordering;

use ethnum::I256;

use super::Arguments;

/// How the weighted sum compares to the right side, over `(coefficients, terms, right side)`.
pub fn linear(a: &Arguments<'_>) -> Ordering {
    compare_sum(a, 0, 1, 2)
}

/// As [`linear`], with the three arguments at the given positions.
pub fn compare_sum(a: &Arguments<'_>, coefficients: usize, terms: usize, right: usize) -> Ordering {
    let pairs = a.ints(coefficients).iter().zip(a.ints(terms).iter());
    let products = pairs.map(|(coefficient, value)| i128::from(coefficient) * i128::from(value));
    match products.clone().try_fold(0, i128::checked_add) {
        Some(sum) => sum.cmp(&a.wide(right)),
        // Fewer than 2³² products of at most 2¹²⁶ each.
        None => products.map(I256::from).sum::<I256>().cmp(&I256::from(a.wide(right))),
    }
}

/// The quotient is truncated toward zero.
pub fn divide(a: &Arguments<'_>) -> bool {
    a.wide(0).checked_div(a.wide(1)) == Some(a.wide(2))
}

/// The remainder has the sign of the dividend.
pub fn modulo(a: &Arguments<'_>) -> bool {
    a.wide(0).checked_rem(a.wide(1)) == Some(a.wide(2))
}

/// A negative exponent means `1 div base^-exponent`, and 0⁰ is 1.
pub fn power(a: &Arguments<'_>) -> bool {
    let power = match (a.int(0), a.int(1)) {
        (_, 0) | (1, _) => Some(1),
        (-1, exponent) => Some(if exponent % 2 == 0 { 1 } else { -1 }),
        (0, ..0) => None,
        (0, _) | (_, ..0) => Some(0),
        (base, exponent) => u32::try_from(exponent).ok().and_then(|small| base.checked_pow(small)),
    };
    power == Some(a.int(2))
}

pub fn maximum(a: &Arguments<'_>) -> bool {
    a.ints(1).iter().max() == Some(a.int(0))
}

pub fn minimum(a: &Arguments<'_>) -> bool {
    a.ints(1).iter().min() == Some(a.int(0))
}
