//! Products, powers, curves and rounding, and what derives from them.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::engine::{LIMIT, Learning, Lit};
use crate::load::abort::Abort;
use crate::load::loader::Loader;
use crate::problem::Comparison::{Equal, Less, LessEqual};
use crate::problem::{self, Rounding};
use crate::propagators::{Curve, Function, NonlinearTerm, Product};
use crate::ranges::Range;
use crate::views::float::{AnyFloat, EnclosureOps, Form, Interval, IntervalOps, at_least, written};
use crate::views::{AnyView, View};

/// A function that is one branch of another's inverse.
#[derive(Clone, Copy)]
enum Inverse {
    Sqrt,
    Asin,
    Acos,
    Atan,
    Acosh,
}

impl<L: Learning> Loader<'_, L> {
    pub fn float_plus(&mut self, x: AnyFloat, y: AnyFloat, z: AnyFloat) -> Result<(), Abort> {
        self.form_if(Lit::TRUE, &Form::new([(1.0, x), (1.0, y), (-1.0, z)]), Equal)
    }

    pub fn int_as_float(&mut self, x: AnyView, y: AnyFloat) -> Result<(), Abort> {
        self.equate_if(Lit::TRUE, x.into(), y)
    }

    pub fn float_times(&mut self, x: AnyFloat, y: AnyFloat, z: AnyFloat) -> Result<(), Abort> {
        for (x, y) in [(x, y), (y, x)] {
            if let Some(form) =
                x.as_constant().map(|factor| Form::new([(factor, y), ((-1.0).into(), z)]))
                && form.is_finite()
            {
                return self.form_if(Lit::TRUE, &form, Equal);
            }
        }
        if x == y {
            return self.curve(Function::Power(2), x, z);
        }
        match [x, y, z].map(AnyFloat::as_var) {
            [Some(x), Some(y), Some(z)] => self.engine.post(Product { x, y, z }),
            _ => self.engine.post(Product { x, y, z }),
        }
        self.floats.nonlinear_terms.push(NonlinearTerm::Product { x, y, z });
        Ok(())
    }

    /// `x / y = z`. The divisor may be arbitrarily near 0, since `y ≠ 0` is stated exactly on its code.
    pub fn float_divide(&mut self, x: AnyFloat, y: AnyFloat, z: AnyFloat) -> Result<(), Abort> {
        if self.interval(y).contains(0.0) {
            let (code, sides) = (self.float_var(y)?.0, self.choices(Lit::TRUE, 2)?);
            self.imply(sides[0], code.at_most(-1))?;
            self.imply(sides[1], code.at_least(1))?;
        }
        self.float_times(z, y, x)
    }

    /// `y = curve(x)`
    pub fn named_curve(
        &mut self,
        curve: problem::Curve,
        x: AnyFloat,
        y: AnyFloat,
    ) -> Result<(), Abort> {
        use problem::Curve as C;
        match curve {
            C::Exp => self.curve(Function::Exp, x, y),
            C::Ln => self.curve(Function::Exp, y, x),
            C::Log2 => self.logarithm(2.0, x, y),
            C::Log10 => self.logarithm(10.0, x, y),
            C::Sqrt => self.invert(Inverse::Sqrt, x, y),
            C::Sin => self.curve(Function::Sin, x, y),
            C::Cos => self.cosine(x, y),
            C::Tan => self.curve(Function::Tan, x, y),
            C::Asin => self.invert(Inverse::Asin, x, y),
            C::Acos => self.invert(Inverse::Acos, x, y),
            C::Atan => self.invert(Inverse::Atan, x, y),
            C::Sinh => self.curve(Function::Sinh, x, y),
            C::Cosh => self.curve(Function::Cosh, x, y),
            C::Tanh => self.curve(Function::Tanh, x, y),
            C::Asinh => self.curve(Function::Sinh, y, x),
            C::Acosh => self.invert(Inverse::Acosh, x, y),
            C::Atanh => self.curve(Function::Tanh, y, x),
        }
    }

    /// `y = function(x)`
    fn curve(&mut self, function: Function, x: AnyFloat, y: AnyFloat) -> Result<(), Abort> {
        match [x, y].map(AnyFloat::as_var) {
            [Some(x), Some(y)] => self.engine.post(Curve { function, x, y }),
            _ => self.engine.post(Curve { function, x, y }),
        }
        self.floats.nonlinear_terms.push(NonlinearTerm::Curve { function, x, y });
        Ok(())
    }

    fn cosine(&mut self, x: AnyFloat, y: AnyFloat) -> Result<(), Abort> {
        self.curve(Function::Sin, x.mapped(1.0, written(FRAC_PI_2)), y)
    }

    fn logarithm(&mut self, base: f64, x: AnyFloat, y: AnyFloat) -> Result<(), Abort> {
        self.curve(Function::Exp, y.mapped(Interval::from(base).log(), Interval::ZERO), x)
    }

    /// `y = inverse(x)`
    fn invert(&mut self, inverse: Inverse, x: AnyFloat, y: AnyFloat) -> Result<(), Abort> {
        let half_turn = written(FRAC_PI_2).convex_hull(-written(FRAC_PI_2));
        let (branch, function) = match inverse {
            Inverse::Sqrt => (at_least(0.0), Some(Function::Power(2))),
            Inverse::Asin => (half_turn, Some(Function::Sin)),
            Inverse::Acos => (written(PI).convex_hull(Interval::ZERO), None),
            Inverse::Atan => (half_turn, Some(Function::Tan)),
            Inverse::Acosh => (at_least(0.0), Some(Function::Cosh)),
        };
        self.keep_within(Lit::TRUE, y, branch)?;
        match function {
            Some(function) => self.curve(function, y, x),
            None => self.cosine(y, x),
        }
    }

    /// `xʸ = z`. A negative base takes only whole exponents, and `0⁰` is 1.
    pub fn float_power(&mut self, x: AnyFloat, y: AnyFloat, z: AnyFloat) -> Result<(), Abort> {
        let exponents = self.interval(y);
        let whole = exponents.inf().ceil();
        if exponents == Interval::ZERO {
            self.equate_if(Lit::TRUE, z, AnyFloat::constant(1.0))
        } else if exponents == whole.into() && whole.abs() < f64::from(i32::MAX) {
            self.curve(Function::Power(whole as i32), x, z)
        } else if y.as_constant().is_some() && whole > exponents.sup() {
            self.curve(Function::Fractional(exponents), x, z)
        } else if self.interval(x).inf() > 0.0 {
            self.positive_power(x, y, z)
        } else {
            self.power_by_cases(x, y, z)
        }
    }

    fn positive_power(&mut self, x: AnyFloat, y: AnyFloat, z: AnyFloat) -> Result<(), Abort> {
        let [log_x, log_z] = [(); 2].map(|()| self.new_float());
        self.curve(Function::Exp, log_x, x)?;
        self.curve(Function::Exp, log_z, z)?;
        self.float_times(y, log_x, log_z)
    }

    fn power_by_cases(&mut self, x: AnyFloat, y: AnyFloat, z: AnyFloat) -> Result<(), Abort> {
        let [base, power] = [(); 2].map(|()| self.new_float());
        self.positive_power(base, y, power)?;
        let reach = (self.interval(y).mag() as i64).min(LIMIT);
        let half = self.new_int(Range::new(-reach, reach));
        let [zero, one] = [0.0, 1.0].map(AnyFloat::constant);
        let twice = |plus: f64| AnyFloat::from(half).mapped(2.0, plus);
        let cases: [&[_]; 5] = [
            &[(x, base), (z, power), (half.into(), zero)],
            &[(x, -base), (z, power), (y, twice(0.0))],
            &[(x, -base), (z, -power), (y, twice(1.0))],
            &[(x, zero), (z, one), (base, one), (half.into(), zero), (y, zero)],
            &[(x, zero), (z, zero), (base, one), (half.into(), zero)],
        ];
        let choices = self.choices(Lit::TRUE, cases.len())?;
        for (&case, equations) in choices.iter().zip(cases) {
            equations.iter().try_for_each(|&(left, right)| self.equate_if(case, left, right))?;
        }
        let code = self.float_var(base)?.0;
        self.require(code.at_least(1))?;
        self.relate_if(choices[4], zero, Less, y)
    }

    pub fn round(&mut self, rounding: Rounding, x: AnyFloat, result: AnyView) -> Result<(), Abort> {
        let result = AnyFloat::from(result);
        let cases = match rounding {
            Rounding::Down => vec![(Lit::TRUE, x, result, 0.0)],
            Rounding::Up => vec![(Lit::TRUE, -x, -result, 0.0)],
            Rounding::Nearest => {
                let signs = self.choices(Lit::TRUE, 2)?;
                self.limit(signs[0], x, &(0.0..=f64::INFINITY))?;
                self.limit(signs[1], -x, &(0.0..=f64::INFINITY))?;
                vec![(signs[0], x, result, -0.5), (signs[1], -x, -result, -0.5)]
            }
        };
        for (case, x, result, start) in cases {
            let [first, beyond] =
                [start, start + 1.0].map(|offset: f64| result.mapped(1.0, offset));
            self.relate_if(Lit::TRUE, first, LessEqual, x)?;
            self.relate_if(case, x, Less, beyond)?;
        }
        Ok(())
    }
}
