//! Float arithmetic, within a tolerance.
//!
//! The tolerance favours the solution. `=` and `≤` are lenient where it says that they hold, and
//! exact where it says that they do not. Their negations `≠` and `<` are thus the other way round.

use std::ops::RangeInclusive;

use super::Arguments;

/// Absolute up to a magnitude of 1, and relative beyond.
const TOLERANCE: f64 = 1e-6;

/// The two sides of a comparison.
#[derive(Clone, Copy)]
pub struct Sides {
    left: f64,
    right: f64,
    /// The largest number that went into either side.
    magnitude: f64,
    claim: bool,
}

impl Sides {
    fn new(left: f64, right: f64, claim: bool) -> Self {
        Self { left, right, magnitude: left.abs().max(right.abs()), claim }
    }

    pub fn equal(self) -> bool {
        self.left == self.right || (self.claim && self.are_close())
    }

    pub fn at_most(self) -> bool {
        self.left < self.right || self.equal()
    }

    pub fn differ(self) -> bool {
        !Self { claim: !self.claim, ..self }.equal()
    }

    pub fn less(self) -> bool {
        self.left < self.right && self.differ()
    }

    fn are_close(self) -> bool {
        let distance = (self.left - self.right).abs();
        distance.is_finite() && distance <= TOLERANCE * self.magnitude.max(1.0)
    }
}

/// The sides of `(left, right)`.
pub fn pair(a: &Arguments<'_>) -> Sides {
    Sides::new(a.float(0), a.float(1), a.claim)
}

/// The sides of `(coefficients, terms, right)`.
pub fn linear(a: &Arguments<'_>) -> Sides {
    let mut sides = Sides::new(0.0, a.float(2), a.claim);
    for (coefficient, value) in a.floats(0).iter().zip(a.floats(1).iter()) {
        let product = coefficient * value;
        sides.left += product;
        sides.magnitude = sides.magnitude.max(product.abs());
    }
    sides
}

/// NaN, the result of a function outside its domain, is close to nothing.
pub fn close(left: f64, right: f64) -> bool {
    Sides::new(left, right, true).equal()
}

fn between(low: f64, value: f64, high: f64, claim: bool) -> bool {
    Sides::new(low, value, claim).at_most() && Sides::new(value, high, claim).at_most()
}

pub fn nearly_contains(set: &[RangeInclusive<f64>], value: f64) -> bool {
    set.iter().any(|range| between(*range.start(), value, *range.end(), true))
}

pub fn unary(a: &Arguments<'_>, function: fn(f64) -> f64) -> bool {
    close(function(a.float(0)), a.float(1))
}

pub fn binary(a: &Arguments<'_>, function: fn(f64, f64) -> f64) -> bool {
    close(function(a.float(0), a.float(1)), a.float(2))
}

/// The first argument is what `pick` leaves of the array.
pub fn extremum(a: &Arguments<'_>, pick: fn(f64, f64) -> f64) -> bool {
    a.floats(1).iter().reduce(pick).is_some_and(|extremum| close(extremum, a.float(0)))
}

pub fn from_int(a: &Arguments<'_>) -> bool {
    close(a.int(0) as f64, a.float(1))
}

/// A value that lies within the tolerance of a step may count as lying on it.
pub fn to_int(a: &Arguments<'_>, round: fn(f64) -> f64) -> bool {
    let (value, step) = (a.float(0), (2.0 * a.float(0)).round() / 2.0);
    // The cast is exact within 64 bits, and saturates only far outside them.
    round(value) as i128 == a.wide(1)
        || ((value - step).abs() <= TOLERANCE && round(step) as i128 == a.wide(1))
}

/// Over `(value, low, high)`.
pub fn in_range(a: &Arguments<'_>) -> bool {
    between(a.float(1), a.float(0), a.float(2), a.claim)
}

/// Over `(value, [low, high, low, high, ...])`.
pub fn in_ranges(a: &Arguments<'_>) -> bool {
    let bounds = a.floats(1).iter();
    let mut ranges = bounds.clone().zip(bounds.skip(1)).step_by(2);
    ranges.any(|(low, high)| between(low, a.float(0), high, a.claim))
}

pub fn in_set(a: &Arguments<'_>) -> bool {
    a.float_set(1).iter().any(|range| between(*range.start(), a.float(0), *range.end(), a.claim))
}
