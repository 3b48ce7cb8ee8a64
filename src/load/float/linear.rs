//! Linear constraints on floats, and membership in ranges.

use std::ops::RangeInclusive;

use num_traits::Signed;

use super::variables::interval;
use crate::engine::{Atom, Learning, Lit};
use crate::load::abort::Abort;
use crate::load::control::Control;
use crate::load::loader::Loader;
use crate::problem::{Comparison, Domain};
use crate::propagators::{FloatSum, Row, Sense};
use crate::views::float::{
    AnyFloat, Constant, EnclosureOps, Ends, FloatView, Form, IntAsFloat, Interval, IntervalOps,
    WholeForm, at_most,
};
use crate::views::{AnyView, Either};

impl<L: Learning> Loader<'_, L> {
    /// `Σ weights · views` compared with `right`.
    pub fn float_sum(
        &mut self,
        control: Control,
        weights: &[f64],
        views: &[AnyFloat],
        comparison: Comparison,
        right: AnyFloat,
    ) -> Result<(), Abort> {
        let terms = weights.iter().copied().map(Constant::written).zip(views.iter().copied());
        let form = Form::new(terms.chain([((-1.0).into(), right)]));
        if weights.iter().any(|weight| weight.abs() > 1e300)
            || form.terms_and_residues().any(|term| !term.factor.is_finite())
        {
            return Err(self.unsupported("a coefficient is too large: the limit is 1e300"));
        }
        self.form_if(control.holds_if, &form, comparison)?;
        match comparison {
            Comparison::Less => self.form_if(control.fails_if, &-&form, Comparison::LessEqual),
            Comparison::LessEqual => self.form_if(control.fails_if, &-&form, Comparison::Less),
            Comparison::Equal => self.form_if(control.fails_if, &form, Comparison::NotEqual),
            Comparison::NotEqual => self.form_if(control.fails_if, &form, Comparison::Equal),
        }
    }

    pub fn relate_if(
        &mut self,
        control: Lit,
        x: AnyFloat,
        comparison: Comparison,
        y: AnyFloat,
    ) -> Result<(), Abort> {
        self.form_if(control, &Form::new([(1.0, x), (-1.0, y)]), comparison)
    }

    pub fn form_if(
        &mut self,
        control: Lit,
        form: &Form,
        comparison: Comparison,
    ) -> Result<(), Abort> {
        let row = |form: &Form, sense| Row { control, form: form.clone(), sense };
        match comparison {
            _ if self.is_false(control) => Ok(()),
            Comparison::Less => self.float_row(row(form, Sense::Below)),
            Comparison::LessEqual => self.float_row(row(form, Sense::AtMost)),
            Comparison::Equal => [form, &-form]
                .into_iter()
                .try_for_each(|form| self.float_row(row(form, Sense::Equal))),
            Comparison::NotEqual => {
                let sides = self.choices(control, 2)?;
                sides
                    .into_iter()
                    .zip([form, &-form])
                    .try_for_each(|(side, form)| self.form_if(side, form, Comparison::Less))
            }
        }
    }

    fn float_row(&mut self, row: Row) -> Result<(), Abort> {
        let (control, terms, bound) = (row.control, row.form.views(), -row.form.constant.inf());
        let ends = if row.sense == Sense::Below { Ends::Open } else { Ends::Closed };
        match terms[..] {
            [] if ends == Ends::Open => {
                let may_hold =
                    row.form.constant.exact().map_or(bound > 0.0, |value| value.is_negative());
                return self.imply(control, may_hold);
            }
            [] => return self.imply(control, bound >= 0.0),
            [view] => {
                view.within(at_most(bound), ends)
                    .into_iter()
                    .try_for_each(|atom| self.imply(control, atom))?;
                if control == Lit::TRUE && ends == Ends::Closed {
                    self.floats.note_limit(Atom::TRUE, row.form);
                    return Ok(());
                }
            }
            _ if let Some((terms, most)) = over_integers(&row) => {
                self.sum_within(
                    Control::only_if(control),
                    terms.into_iter(),
                    &Domain::at_most(most),
                    None,
                )?;
            }
            _ => match terms.iter().map(|term| term.as_var()).collect() {
                Some(terms) => self.engine.post(FloatSum { control, terms, bound, ends }),
                None => self.engine.post(FloatSum { control, terms: terms.into(), bound, ends }),
            },
        }
        self.floats.rows.push(row);
        Ok(())
    }

    /// Adds a clause for each pair of opposite comparisons, such as `x < y` and `y ≤ x`. Bounds
    /// reasoning cannot show that they exclude each other.
    pub fn exclude_opposites(&mut self) -> Result<(), Abort> {
        self.floats
            .opposites()
            .into_iter()
            .try_for_each(|[first, second]| self.imply(first, !second))
    }

    /// `control → x ∈ range`
    pub fn limit(
        &mut self,
        control: Lit,
        x: AnyFloat,
        range: &RangeInclusive<f64>,
    ) -> Result<(), Abort> {
        let ends = [(-1.0, *range.start()), (1.0, *range.end())];
        for (sign, end) in ends.into_iter().filter(|(_, end)| end.is_finite()) {
            let form = Form::new([(sign, x), (-sign, AnyFloat::constant(Constant::written(end)))]);
            self.floats.note_limit(control.into(), form);
        }
        self.keep_within(control, x, interval(range))
    }

    /// `x ∈ ranges`, which may overlap and come in any order.
    pub fn float_member(
        &mut self,
        control: Control,
        x: AnyFloat,
        ranges: &[RangeInclusive<f64>],
    ) -> Result<(), Abort> {
        let ranges: Vec<_> = ranges.iter().filter(|range| range.start() <= range.end()).collect();
        let ends = |range: &RangeInclusive<f64>| {
            [range.start(), range.end()].map(|&end| AnyFloat::constant(Constant::written(end)))
        };
        if !self.is_false(control.holds_if) {
            let hull =
                ranges.iter().copied().map(interval).fold(Interval::EMPTY, Interval::convex_hull);
            self.keep_within(control.holds_if, x, hull)?;
            for (choice, range) in
                self.choices(control.holds_if, ranges.len())?.into_iter().zip(&ranges)
            {
                self.limit(choice, x, range)?;
            }
        }
        if control.fails_if == Lit::FALSE {
            return Ok(());
        }
        for range in ranges {
            let (sides, [min, max]) = (self.choices(control.fails_if, 2)?, ends(range));
            self.relate_if(sides[0], x, Comparison::Less, min)?;
            self.relate_if(sides[1], max, Comparison::Less, x)?;
        }
        Ok(())
    }
}

/// A row over integers whose numbers are short decimals, as weighted terms and their greatest sum.
fn over_integers(row: &Row) -> Option<(Vec<(i64, AnyView)>, i64)> {
    let views = row.form.terms_and_residues().map(|term| match term.view {
        Either::Right(IntAsFloat(var)) => Some(AnyView::of(var)),
        Either::Left(_) => None,
    });
    let views: Vec<_> = views.collect::<Option<_>>()?;
    let WholeForm { coefficients, multiple } = row.form.whole()?;
    let is_short = |number: &i128| number.unsigned_abs() < 1 << 40;
    let constant =
        row.form.constant.fraction().filter(|it| is_short(it.numer()) && is_short(it.denom()))?;
    let bound = -constant * i128::from(multiple);
    let most =
        if row.sense == Sense::Below { bound.ceil() - 1 } else { bound.floor() }.to_integer();
    Some((coefficients.into_iter().zip(views).collect(), is_short(&most).then_some(most as i64)?))
}
