//! The two operations of a sum's inner loop, rounded in a chosen direction.
//!
//! The processor rounds to the nearest float, and the error of that can be computed exactly. Its
//! sign tells whether to step to the next float. That is many times as fast as the general interval
//! operations.

/// Below this, the error of a product may itself be rounded.
const TINY: f64 = 1e-290;

/// A float that is at most `a · b`. Zero times infinity is zero.
#[inline]
pub fn product_down(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        return 0.0;
    }
    let product = a * b;
    let is_too_great = a.mul_add(b, -product) < 0.0 || product.abs() < TINY;
    if is_too_great { product.next_down() } else { product }
}

/// The least float that is at least `a + b`, for finite terms (Dekker, 1971).
#[inline]
pub fn sum_up(a: f64, b: f64) -> f64 {
    let (sum, (large, small)) = (a + b, if a.abs() >= b.abs() { (a, b) } else { (b, a) });
    if small > sum - large { sum.next_up() } else { sum }
}

#[cfg(test)]
mod tests {
    use maryada::{Interval, IntervalOps};

    use super::*;

    #[test]
    fn they_agree_with_interval_arithmetic() {
        let random = &mut fastrand::Rng::with_seed(0);
        let mut number = || match random.u8(..4) {
            0 => f64::from(random.i8(..)),
            1 => f64::from(random.i8(..)) / 10.0,
            2 => random.choice([f64::MAX, f64::MIN, f64::MIN_POSITIVE, -5e-324]).unwrap(),
            _ => Some(f64::from_bits(random.u64(..)))
                .filter(|value| value.is_finite())
                .unwrap_or(0.0),
        };
        for _ in 0..100_000 {
            let (a, b) = (number(), number());
            let least = (Interval::from(a) * b).inf();
            assert!(
                product_down(a, b) == least || (product_down(a, b) < least && least.abs() < TINY)
            );
            assert_eq!(sum_up(a, b), (Interval::from(a) + b).sup(), "{a} + {b}");
        }
    }
}
