//! Float arithmetic, within a tolerance.
//!
//! `=` and `≤` are checked with the tolerance where the solution claims that they hold, and exactly
//! where it claims that they do not. For their negations `≠` and `<`, it is the other way round.
//!
//! The tolerance grows with the constant side of a comparison, but not with the values of
//! variables, or else huge terms that nearly cancel would meet any constraint. Those values only
//! add the error that rounding them to 64 bits can cause.

use std::ops::RangeInclusive;

use super::Arguments;

/// Absolute, or relative to the constant side of a comparison if its magnitude is above 1.
const TOLERANCE: f64 = 1e-6;
/// The error of rounding, as a share of each term. MiniZinc writes coefficients with 16 digits.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The two sides of a comparison.
#[derive(Clone, Copy)]
pub struct Sides {
    left: f64,
    right: f64,
    /// How far apart they may be and still count as equal.
    allowance: f64,
    claim: bool,
}

fn tolerance(constant: f64) -> f64 {
    TOLERANCE * constant.abs().max(1.0)
}

fn rounding(terms: &[f64]) -> f64 {
    terms.iter().map(|term| ROUNDING * term.abs()).sum()
}

impl Sides {
    /// The tolerance is relative to `constant`: the constant side, or 0 if there is none.
    fn new(left: f64, right: f64, constant: f64, claim: bool) -> Self {
        Self { left, right, allowance: tolerance(constant) + rounding(&[left, right]), claim }
    }

    /// If a side is NaN, the result is the opposite of the claim, so the check fails either way.
    pub fn equal(self) -> bool {
        let distance = (self.left - self.right).abs();
        match self.claim {
            _ if self.left == self.right => true,
            true => distance.is_finite() && distance <= self.allowance,
            false => distance.is_nan(),
        }
    }

    pub fn at_most(self) -> bool {
        self.left < self.right || self.equal()
    }

    pub fn differ(self) -> bool {
        !Self { claim: !self.claim, ..self }.equal()
    }

    pub fn less(self) -> bool {
        !Self { left: self.right, right: self.left, claim: !self.claim, ..self }.at_most()
    }
}

/// The sides of `(left, right)`.
pub fn pair(a: &Arguments<'_>) -> Sides {
    let constant = (0..2).find(|&side| a.is_constant(side)).map_or(0.0, |side| a.float(side));
    Sides::new(a.float(0), a.float(1), constant, a.claim)
}

/// The sides of `(coefficients, terms, right)`.
pub fn linear(a: &Arguments<'_>) -> Sides {
    let (mut sum, mut lost, mut error) = (0.0_f64, 0.0, 0.0);
    for (coefficient, value) in a.floats(0).iter().zip(a.floats(1).iter()) {
        let term = coefficient * value;
        let (large, small) = if sum.abs() >= term.abs() { (sum, term) } else { (term, sum) };
        sum = large + small;
        lost += large - sum + small;
        error += rounding(&[term]);
    }
    // Compensated summation (Neumaier, 1974): `lost` is what rounding dropped from the sum. After
    // an overflow, `left` is NaN.
    let left = if lost.abs() <= TOLERANCE { sum } else { sum + lost };
    // The allowance for rounding is at most half the constant, so that the constant still matters.
    let right = a.float(2);
    let error = if right.abs() > TOLERANCE { error.min(right.abs() / 2.0) } else { error };
    Sides { left, right, allowance: tolerance(right) + error, claim: a.claim }
}

/// Equality within the tolerance. It is false for NaN, the result of a function outside its domain.
pub fn close(left: f64, right: f64) -> bool {
    Sides::new(left, right, 0.0, true).equal()
}

fn between(low: f64, value: f64, high: f64, claim: bool) -> bool {
    Sides::new(low, value, low, claim).at_most() && Sides::new(value, high, high, claim).at_most()
}

pub fn nearly_contains(set: &[RangeInclusive<f64>], value: f64) -> bool {
    set.iter().any(|range| between(*range.start(), value, *range.end(), true))
}

/// A non-linear function can magnify the rounding error of its argument, so the tolerance is
/// relative to the function's value.
fn is_on_curve(value: f64, result: f64) -> bool {
    Sides::new(value, result, value, true).equal()
}

pub fn unary(a: &Arguments<'_>, function: fn(f64) -> f64) -> bool {
    is_on_curve(function(a.float(0)), a.float(1))
}

pub fn power(a: &Arguments<'_>) -> bool {
    is_on_curve(a.float(0).powf(a.float(1)), a.float(2))
}

pub fn absolute(a: &Arguments<'_>) -> bool {
    close(a.float(0).abs(), a.float(1))
}

pub fn plus(a: &Arguments<'_>) -> bool {
    let [x, y, z] = [0, 1, 2].map(|position| a.float(position));
    Sides { left: x + y, right: z, allowance: TOLERANCE + rounding(&[x, y, z]), claim: true }
        .equal()
}

pub fn binary(a: &Arguments<'_>, function: fn(f64, f64) -> f64) -> bool {
    close(function(a.float(0), a.float(1)), a.float(2))
}

/// Over `(extremum, values)`. `pick` is the minimum or the maximum of two values.
pub fn extremum(a: &Arguments<'_>, pick: fn(f64, f64) -> f64) -> bool {
    a.floats(1).iter().reduce(pick).is_some_and(|extremum| close(extremum, a.float(0)))
}

pub fn from_int(a: &Arguments<'_>) -> bool {
    close(a.int(0) as f64, a.float(1))
}

/// `round` jumps only at multiples of ½. A value within the tolerance of one may be rounded as if
/// it were that multiple.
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
