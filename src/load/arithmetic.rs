//! Maximum, products and powers, and what derives from them.

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use super::uniform::with_views;
use crate::engine::{LIMIT, Learning, Lit};
use crate::problem::Comparison;
use crate::propagators::{Maximum, Power, Times};
use crate::ranges::Range;
use crate::views::{AnyView, View};

impl<L: Learning> Loader<'_, L> {
    pub fn maximum(&mut self, operands: &[AnyView], result: AnyView) -> Result<(), Abort> {
        let views = std::iter::once(result).chain(operands.iter().copied());
        if let Some(lits) = self.as_booleans(views.clone()) {
            return self.or(Control::exactly_if(lits[0]), &lits[1..]);
        }
        with_views!(self.uniform(views)?, |views| match views[..] {
            [result, x, y] => self.engine.post(Maximum { operands: [x, y], result }),
            _ => self
                .engine
                .post(Maximum { operands: Box::<[_]>::from(&views[1..]), result: views[0] }),
        });
        Ok(())
    }

    pub fn absolute(&mut self, x: AnyView, result: AnyView) -> Result<(), Abort> {
        self.require(result.at_least(0))?;
        match self.absolute_by_sign(x) {
            Some(absolute) => self.equal_if(Lit::TRUE, absolute, result),
            None => self.maximum(&[x, -x], result),
        }
    }

    fn absolute_by_sign(&self, x: AnyView) -> Option<AnyView> {
        [x, -x].into_iter().find(|&view| self.bounds(view).min >= 0)
    }

    /// A view that is `|x|`.
    fn absolute_of(&mut self, x: AnyView) -> Result<AnyView, Abort> {
        if let Some(absolute) = self.absolute_by_sign(x) {
            return Ok(absolute);
        }
        let absolute = self.new_int(Range::new(0, self.magnitude(x)));
        self.absolute(x, absolute)?;
        Ok(absolute)
    }

    pub fn times(&mut self, x: AnyView, y: AnyView, z: AnyView) -> Result<(), Abort> {
        if x == y && self.bounds(x).size() > 2 {
            return self.power(x, AnyView::constant(2), z);
        }
        for (x, y) in [(x, y), (y, x)] {
            if let Some(factor) = self.fixed(x) {
                return self.compare([(factor, y), (-1, z)], Comparison::Equal);
            }
        }
        for (x, y, z) in [(x, y, z), (y, x, z), (x, -y, -z), (y, -x, -z)] {
            if self.bounds(x) == Range::new(0, 1) && self.bounds(y).min >= 0 {
                let switch = self.lit(x.at_least(1));
                return self.switched(switch, y, z);
            }
        }
        with_views!(self.uniform([x, y, z])?, |views| self.engine.post(Times {
            x: views[0],
            y: views[1],
            z: views[2]
        }));
        Ok(())
    }

    /// `result` is `value` if the switch is on, and 0 otherwise, for `value ≥ 0`.
    fn switched(&mut self, switch: Lit, value: AnyView, result: AnyView) -> Result<(), Abort> {
        self.require(result.at_least(0))?;
        self.imply(!switch, result.at_most(0))?;

        self.compare([(1, result), (-1, value)], Comparison::LessEqual)?;
        self.linear(
            Control::only_if(switch),
            [(1, value), (-1, result)],
            Comparison::LessEqual,
            None,
        )
    }

    pub fn power(&mut self, x: AnyView, y: AnyView, z: AnyView) -> Result<(), Abort> {
        with_views!(self.uniform([x, y, z])?, |views| self.engine.post(Power {
            x: views[0],
            y: views[1],
            z: views[2]
        }));
        Ok(())
    }

    /// `x = y · quotient + remainder`, where the remainder is smaller than `y` and has the sign of
    /// `x`. A variable is made for the result that is not given.
    pub fn divide(
        &mut self,
        x: AnyView,
        y: AnyView,
        quotient: Option<AnyView>,
        remainder: Option<AnyView>,
    ) -> Result<(), Abort> {
        self.require(!y.equal_to(0))?;
        let (bounds, magnitude) = (self.bounds(x), self.magnitude(x));
        let towards_zero = Range::new(bounds.min.min(0), bounds.max.max(0));
        let quotient = quotient.unwrap_or_else(|| self.new_int(Range::new(-magnitude, magnitude)));
        let remainder = remainder.unwrap_or_else(|| self.new_int(towards_zero));
        let multiple = match self.fixed(y) {
            Some(divisor) => (divisor, quotient),
            None => {
                let product = self.new_int(towards_zero);
                self.times(y, quotient, product)?;
                self.share_sign(x, product)?;
                (1, product)
            }
        };
        self.share_sign(x, remainder)?;
        let divisor = self.absolute_of(y)?;
        for (remainder, quotient) in [(remainder, quotient), (-remainder, -quotient)] {
            self.compare([(1, remainder), (-1, divisor)], Comparison::Less)?;
            if magnitude < LIMIT {
                self.require(quotient.at_most(magnitude))?;
            }
        }
        self.compare([multiple, (1, remainder), (-1, x)], Comparison::Equal)
    }

    /// `part` is 0 or has the sign of `whole`.
    fn share_sign(&mut self, whole: AnyView, part: AnyView) -> Result<(), Abort> {
        self.imply(whole.at_least(0), part.at_least(0))?;
        self.imply(whole.at_most(0), part.at_most(0))
    }
}
