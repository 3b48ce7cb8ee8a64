//! Real functions of one argument, on intervals.

use std::f64::consts::PI;

use crate::views::float::{EnclosureOps, Interval, IntervalOps, at_least, written};

/// A bound of a periodic function's argument is not narrowed if its magnitude exceeds this.
const FARTHEST_PERIOD: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Exp,
    Sin,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    /// The exponent is neither 0 nor `i32::MIN`.
    Power(i32),
    /// The exponent is no integer, so the base is not negative.
    Fractional(Interval),
}

impl Function {
    pub fn image(self, x: Interval) -> Interval {
        match self {
            Self::Exp => x.exp(),
            Self::Sin => x.sin(),
            Self::Tan => x.tan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Power(exponent) => x.pown(exponent),
            Self::Fractional(exponent) => x.pow(exponent),
        }
    }

    /// Encloses the part of `x` that it maps into `y`.
    pub fn preimage(self, y: Interval, x: Interval) -> Interval {
        let either = |right: Interval, left: Interval| {
            right.intersection(x).convex_hull((-left).intersection(x))
        };
        match self {
            Self::Exp => y.log(),
            Self::Sin => periodic(y.asin(), -y.asin(), x),
            Self::Tan => periodic(y.atan(), y.atan(), x),
            Self::Sinh => y.asinh(),
            Self::Cosh => either(y.acosh(), y.acosh()),
            Self::Tanh => y.atanh(),
            Self::Power(exponent) => {
                either(root(y, exponent), root(if exponent % 2 == 0 { y } else { -y }, exponent))
            }
            Self::Fractional(exponent) => y.pow(exponent.recip()),
        }
    }

    /// Encloses its derivative. That is unbounded wherever `x` holds a pole.
    pub fn slope(self, x: Interval) -> Interval {
        match self {
            Self::Exp => x.exp(),
            Self::Sin => x.cos(),
            Self::Tan => 1.0 + x.tan().sqr(),
            Self::Sinh => x.cosh(),
            Self::Cosh => x.sinh(),
            Self::Tanh => x.cosh().sqr().recip(),
            Self::Power(exponent) => f64::from(exponent) * x.pown(exponent - 1),
            Self::Fractional(exponent) => exponent * x.pow(exponent - 1.0),
        }
    }

    pub fn is_convex(self) -> bool {
        matches!(self, Self::Exp | Self::Cosh)
            || matches!(self, Self::Power(exponent @ 1..) if exponent % 2 == 0)
    }
}

/// The bases that are not negative and have a power in `y`.
fn root(y: Interval, exponent: i32) -> Interval {
    let y = y.intersection(at_least(0.0));
    let y = if exponent < 0 { y.recip() } else { y };
    match exponent.unsigned_abs() {
        1 => y,
        2 => y.sqrt(),
        degree => y.pow(Interval::from(f64::from(degree)).recip()),
    }
}

/// The hull of `x` within the branches `k·π + even` and `k·π + odd`, for even and odd `k`.
fn periodic(even: Interval, odd: Interval, x: Interval) -> Interval {
    let infimum = |even: Interval, odd: Interval, x: Interval| {
        if x.inf().abs() > FARTHEST_PERIOD {
            return x.inf();
        }
        // Each branch lies within a quarter turn of `k·π`, so one of these is the first.
        let near = (x.inf() / PI).floor() as i64;
        let branch = |k: i64| k as f64 * written(PI) + if k % 2 == 0 { even } else { odd };
        (near - 1..=near + 2).map(|k| branch(k).intersection(x).inf()).fold(f64::INFINITY, f64::min)
    };
    let (min, max) = (infimum(even, odd, x), -infimum(-even, -odd, -x));
    if even.is_empty() || min > max { Interval::EMPTY } else { Interval::new(min, max) }
}
