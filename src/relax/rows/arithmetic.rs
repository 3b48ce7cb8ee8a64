//! Rows for maxima, absolute values, products and quotients.

use super::builder::Builder;
use crate::engine::Learning;
use crate::problem::Affine;
use crate::relax::sum::Sum;

/// A square gets so many tangents at most.
const TANGENTS: i128 = 16;

impl<L: Learning> Builder<'_, L> {
    /// The result is at least each operand. It is at most the greatest of their minima, plus the
    /// amounts by which they exceed their minima.
    pub(super) fn maximum(&mut self, operands: &[Affine], result: Affine) -> Option<()> {
        let (operands, result) =
            (Vec::from_iter(operands.iter().map(|&view| self.int(view))), self.int(result));
        operands.iter().for_each(|operand| self.at_most(operand.clone(), &result));
        let minima: Vec<i128> =
            operands.iter().map(|operand| operand.min(&self.columns)).collect::<Option<_>>()?;
        let surplus: Sum =
            operands.into_iter().zip(&minima).map(|(operand, &min)| operand - min).sum();
        self.at_most(result, surplus + *minima.iter().max()?);
        Some(())
    }

    /// The result is at least `x` and `-x`, and lies below the chord between the bounds of `x`.
    pub(super) fn absolute(&mut self, x: Affine, result: Affine) -> Option<()> {
        let (x, result) = (self.int(x), self.int(result));
        self.at_most(x.clone(), &result);
        self.at_most(-x.clone(), &result);
        let (min, max) = self.range(&x)?;
        self.at_most((result - min.abs()) * (max - min), (x - min) * (max.abs() - min.abs()));
        Some(())
    }

    /// The distances from two bounds have a product of known sign (McCormick, 1976).
    pub(super) fn product(&mut self, x: Affine, y: Affine, result: Affine) -> Option<()> {
        let (is_square, x, y, result) = (x == y, self.int(x), self.int(y), self.int(result));
        let ((x_min, x_max), (y_min, y_max)) = (self.range(&x)?, self.range(&y)?);
        let plane = |a: i128, b: i128| x.clone() * b + y.clone() * a - Sum::constant(a) * b;
        self.at_least(result.clone(), plane(x_min, y_min));
        self.at_least(result.clone(), plane(x_max, y_max));
        self.at_most(result.clone(), plane(x_min, y_max));
        self.at_most(result.clone(), plane(x_max, y_min));
        if is_square {
            // No integer lies between two neighbours, so the line through their squares is below all others.
            let step = usize::try_from((x_max - x_min) / TANGENTS + 1).ok()?;
            (x_min..x_max)
                .step_by(step)
                .for_each(|at| self.at_least(result.clone(), plane(at, at + 1)));
        }
        (x_max - x_min <= 1 || y_max - y_min <= 1).then_some(())
    }

    /// The remainder is smaller in magnitude than the divisor, and is not negative if `x` never is.
    pub(super) fn quotient(&mut self, x: Affine, divisor: i64, result: Affine) -> Option<()> {
        let x = self.int(x);
        let (left, most) = (x.clone() - self.int(result) * divisor, i128::from(divisor).abs() - 1);
        let is_natural = x.min(&self.columns).is_some_and(|min| min >= 0);
        self.at_least(left.clone(), if is_natural { 0 } else { -most });
        self.at_most(left, most);
        is_natural.then_some(())
    }
}
