//! Arithmetic that is not linear.

use super::statements::Formula;
use super::sum::{Int, Literal, Sum};

/// A factor with up to this many values is split into cases, and a wider one into its binary digits.
const MOST_CASES: u64 = 64;
/// A power is listed for each base, if there are no more than this many.
const MOST_BASES: u64 = 256;
/// Beyond this exponent, only a base from -1 to 1 has a power of 64 bits.
const GREATEST_EXPONENT: i64 = 63;

impl Formula {
    pub(super) fn maximum(&mut self, result: Sum, operands: impl IntoIterator<Item = Sum>) {
        let mut reaches = Vec::new();
        for operand in operands {
            self.at_most(operand.clone() - result.clone());
            reaches.push(self.enforcing(result.clone() - operand));
        }
        self.clause(reaches);
    }

    pub(super) fn minimum(&mut self, result: Int, operands: Vec<Int>) {
        self.maximum(-Sum::from(result), operands.into_iter().map(|operand| -Sum::from(operand)));
    }

    pub(super) fn absolute(&mut self, x: Int, result: Int) {
        let is_natural = self.at_least(x, 0);
        self.zero_if(is_natural, x - result);
        self.zero_if(!is_natural, x + result);
        [x.into(), -Sum::from(x), 0.into()]
            .into_iter()
            .for_each(|less: Sum| self.at_most(less - result));
    }

    fn width(&self, int: Int) -> u64 {
        let (min, max) = self.bounds(int);
        max.abs_diff(min)
    }

    pub(super) fn product(&mut self, x: Int, y: Int, result: Int) {
        let (x, y) = if self.width(x) < self.width(y) { (y, x) } else { (x, y) };
        let ((min, max), width) = (self.bounds(y), self.width(y));
        if width < MOST_CASES {
            for value in min..=max {
                let is_case = self.equals(y, value);
                self.zero_if(is_case, Sum::from(x) * value - result);
            }
            return;
        }
        let (mut digits, mut multiples) = (Sum::from(min), Sum::from(x) * min);
        for place in 0..=width.ilog2() {
            let digit = self.flag();
            let multiple = self.gated(digit, x);
            let scaled = |sum: Sum| sum * (1 << (place / 2)) * (1 << place.div_ceil(2));
            (digits, multiples) = (digits + scaled(digit.into()), multiples + scaled(multiple));
        }
        self.zero(digits - y);
        self.zero(multiples - result);
    }

    /// A new integer whose magnitude is limited to the greatest that `int` can have.
    fn no_larger_than(&mut self, int: Int) -> Int {
        let (min, max) = self.declared_bounds(int);
        match max.max(min.saturating_neg()) {
            i64::MAX => self.declare(i64::MIN, i64::MAX),
            size => self.declare(-size, size),
        }
    }

    /// `x = quotient · y + remainder`, where the remainder has the sign of `x`, and is smaller than `y`.
    pub(super) fn division(
        &mut self,
        x: Int,
        y: Int,
        quotient: Option<Int>,
        remainder: Option<Int>,
    ) {
        let quotient = quotient.unwrap_or_else(|| self.no_larger_than(x));
        let remainder = remainder.unwrap_or_else(|| self.no_larger_than(y));
        let multiple = match y {
            Int::Fixed(divisor) => Sum::from(quotient) * divisor,
            Int::Unknown(_) => {
                let multiple = self.no_larger_than(x);
                self.product(quotient, y, multiple);
                multiple.into()
            }
        };
        self.zero(multiple + remainder - x);
        let [is_natural, is_positive] = [self.at_least(x, 0), self.at_least(y, 1)];
        self.at_most_if(is_natural, -Sum::from(remainder));
        self.at_most_if(!is_natural, remainder.into());
        for size in [Sum::from(remainder), -Sum::from(remainder)] {
            self.at_most_if(is_positive, size.clone() + 1 - y);
            self.at_most_if(!is_positive, size + 1 + y);
        }
        self.nonzero_if(Literal::TRUE, y.into());
    }

    /// A negative exponent means `1 div x^-y`, and 0⁰ is 1.
    pub(super) fn power(&mut self, x: Int, y: Int, result: Int) {
        let (least, most) = self.bounds(y);
        for exponent in least.max(0)..=most.min(GREATEST_EXPONENT) {
            let is_case = self.equals(y, exponent);
            self.fixed_power_if(is_case, x, exponent as u32, result);
        }
        if 0 <= least && most <= GREATEST_EXPONENT {
            return;
        }
        let (half, is_odd) = (self.no_larger_than(y), self.flag());
        self.zero(half + half + is_odd - y);
        let [is_negative, is_huge] =
            [!self.at_least(y, 0), self.at_least(y, GREATEST_EXPONENT + 1)];
        let [is_minus_one, is_zero, is_one] = [-1, 0, 1].map(|value| self.equals(x, value));
        let [gives_minus_one, gives_zero, gives_one] =
            [-1, 0, 1].map(|value| self.equals(result, value));
        for is_case in [is_negative, is_huge] {
            self.clause([!is_case, !is_one, gives_one]);
            self.clause([!is_case, !is_minus_one, is_odd, gives_one]);
            self.clause([!is_case, !is_minus_one, !is_odd, gives_minus_one]);
            self.clause([!is_case, is_minus_one, is_one, gives_zero]);
        }
        self.imply(is_negative, !is_zero);
        self.clause([!is_huge, is_minus_one, is_zero, is_one]);
    }

    fn fixed_power_if(&mut self, condition: Literal, x: Int, exponent: u32, result: Int) {
        if exponent < 2 {
            return self.zero_if(condition, if exponent == 0 { result - 1 } else { result - x });
        }
        let (least, most) = self.bounds(result);
        let root =
            num_integer::Roots::nth_root(&least.unsigned_abs().max(most.unsigned_abs()), exponent)
                as i64;
        self.within_if(condition, x, &[-root..=root]);
        let (min, max) = self.bounds(x);
        let (min, max) = (min.max(-root), max.min(root));
        if min > max || max.abs_diff(min) < MOST_BASES {
            for base in min..=max {
                let clause = [
                    !condition,
                    !self.equals(x, base),
                    self.equals(result, i128::from(base).pow(exponent)),
                ];
                self.clause(clause);
            }
            return;
        }
        let base = self.declare(min, max);
        self.zero_if(condition, base - x);
        let mut power = base;
        for step in 2..=exponent {
            let size = max.max(-min).saturating_pow(step);
            let next = self.declare(-size, size);
            self.product(power, base, next);
            power = next;
        }
        self.zero_if(condition, power - result);
    }
}
