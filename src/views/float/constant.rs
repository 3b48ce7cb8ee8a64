//! The constants in views and forms.

use std::ops::{Add, Deref, Div, Mul, Neg};

use num_rational::{BigRational, Ratio};
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, One, Zero};

use super::{EnclosureOps, Interval, IntervalOps};

/// MiniZinc writes 16 digits, of values that it has computed with rounding.
const WRITING_ERROR: f64 = 8.0 * f64::EPSILON;

type Fraction = Ratio<i128>;

/// A real number. Propagation reads it as the interval that encloses it. Intervals cannot show that
/// two numbers are equal, so it also keeps its exact value for as long as that fits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constant {
    enclosure: Interval,
    fraction: Option<Fraction>,
}

/// The reals that a constant of the model may stand for. Whole numbers and short binary fractions
/// are exact.
pub fn written(value: f64) -> Interval {
    match short_binary(value) {
        Some(_) => value.into(),
        None => {
            Interval::from(value.clamp(f64::MIN, f64::MAX))
                * Interval::new(1.0 - WRITING_ERROR, 1.0 + WRITING_ERROR)
        }
    }
}

/// `value` as an exact fraction, if it is a whole number or a multiple of 1/1024, and not huge.
fn short_binary(value: f64) -> Option<Fraction> {
    let whole = |value: f64| (value.fract() == 0.0 && value.abs() < 9e15).then_some(value as i128);
    let in_1024ths = || Some(Fraction::new(whole(value * 1024.0)?, 1024));
    whole(value).map(Fraction::from).or_else(in_1024ths)
}

/// The shortest decimal that is read as `value`.
fn decimal(value: f64) -> Option<Fraction> {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: i128 = format!("{whole}{places}").parse().ok()?;
    let exponent = exponent.parse::<i32>().ok()? - places.len() as i32;
    let power = 10_i128.checked_pow(exponent.unsigned_abs())?;
    match exponent < 0 {
        true => Some(Fraction::new(digits, power)),
        false => digits.checked_mul(power).map(Fraction::from),
    }
}

impl Constant {
    pub const ZERO: Self =
        Self { enclosure: Interval::ZERO, fraction: Some(Fraction::new_raw(0, 1)) };

    /// A constant of the model. Its exact value is the decimal that was written.
    pub fn written(value: f64) -> Self {
        Self { enclosure: written(value), fraction: short_binary(value).or_else(|| decimal(value)) }
    }

    pub fn exact(self) -> Option<BigRational> {
        match self.fraction.map(Fraction::into_raw) {
            Some((above, below)) => Some(BigRational::new_raw(above.into(), below.into())),
            None if self.is_singleton() => BigRational::from_float(self.inf()),
            None => None,
        }
    }

    /// Its exact value, if that is known as a fraction.
    pub fn fraction(self) -> Option<Ratio<i128>> {
        self.fraction
    }

    pub fn is_exact(self) -> bool {
        self.fraction.is_some() || self.is_singleton()
    }

    pub fn is_zero(self) -> bool {
        self.enclosure == Interval::ZERO || self.fraction.is_some_and(|value| value.is_zero())
    }

    /// Whether it is a number that has not overflowed.
    pub fn is_finite(self) -> bool {
        self.inf().is_finite() && self.sup().is_finite()
    }

    fn combine(
        self,
        other: Self,
        enclosure: Interval,
        exactly: fn(&Fraction, &Fraction) -> Option<Fraction>,
    ) -> Self {
        let fraction = self.fraction.zip(other.fraction).and_then(|(a, b)| exactly(&a, &b));
        // The least integer could not be negated.
        Self { enclosure, fraction: fraction.filter(|value| *value.numer() != i128::MIN) }
    }
}

impl Deref for Constant {
    type Target = Interval;

    fn deref(&self) -> &Interval {
        &self.enclosure
    }
}

impl From<Interval> for Constant {
    fn from(enclosure: Interval) -> Self {
        let fraction = if enclosure.is_singleton() { short_binary(enclosure.inf()) } else { None };
        Self { enclosure, fraction }
    }
}

impl From<f64> for Constant {
    fn from(value: f64) -> Self {
        Interval::from(value).into()
    }
}

impl Neg for Constant {
    type Output = Self;

    fn neg(self) -> Self {
        Self { enclosure: -self.enclosure, fraction: self.fraction.map(Neg::neg) }
    }
}

impl Add for Constant {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (zero, sum) | (sum, zero) if zero.enclosure == Interval::ZERO => sum,
            _ => self.combine(other, *self + *other, Fraction::checked_add),
        }
    }
}

impl Mul for Constant {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let is_one = |factor: Self| {
            factor.is_singleton() && factor.fraction.is_some_and(|value| value.is_one())
        };
        match (self, other) {
            (one, product) | (product, one) if is_one(one) => product,
            (zero, _) | (_, zero) if zero.enclosure == Interval::ZERO => Self::ZERO,
            _ => self.combine(other, *self * *other, Fraction::checked_mul),
        }
    }
}

impl Div for Constant {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.combine(other, *self / *other, Fraction::checked_div)
    }
}
