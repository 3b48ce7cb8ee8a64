//! Linear constraints on floats, and membership in ranges.

use std::ops::RangeInclusive;

use crate::Error;
use crate::compile::floats::interval;
use crate::compile::post::{Abort, Control, Poster};
use crate::compile::presolve::polarity::Body;
use crate::compile::sum::{Comparison, Relation, Sum};
use crate::engine::{Learning, Lit};
use crate::propagators::FloatSum;
use crate::search::Row;
use crate::views::AnyView;
use crate::views::float::{
    AnyFloat, EnclosureOps, Form, Interval, IntervalOps, at_most, enclose, written,
};

/// The margin of a strict inequality, beside the precision and beside its constant.
const MARGIN: f64 = 0.01;
/// The least margin of a strict inequality, beside its numbers. It is well above their rounding.
const LEAST_MARGIN: f64 = 1e-12;
/// Discrete constraints join the relaxation until it has this many rows.
const MOST_ROWS: usize = 5000;

/// `control → form < 0`
pub(super) struct Strict {
    row: Row,
    /// How large its terms could be when it was posted.
    size: f64,
}

impl<L: Learning> Poster<'_, L> {
    /// `Σ weights · views` compared with `right`.
    pub fn float_sum(
        &mut self,
        control: Control,
        weights: &[f64],
        views: &[AnyFloat],
        comparison: Comparison,
        right: AnyFloat,
    ) -> Result<(), Abort> {
        let terms = weights.iter().copied().map(written).zip(views.iter().copied());
        let form = Form::new(terms.chain([((-1.0).into(), right)]));
        if weights.iter().any(|weight| weight.abs() > 1e300)
            || form.terms.iter().any(|term| !term.factor.is_bounded())
        {
            return Err(Error::unsupported(
                self.location,
                "a coefficient is too large: the limit is 1e300".to_owned(),
            )
            .into());
        }
        self.form_if(control.holds_if, &form, comparison)?;
        match comparison {
            Comparison::Less => self.form_if(control.fails_if, &-&form, Comparison::LessEqual),
            Comparison::LessEqual => self.form_if(control.fails_if, &-&form, Comparison::Less),
            Comparison::Equal => self.form_if(control.fails_if, &form, Comparison::NotEqual),
            Comparison::NotEqual => self.form_if(control.fails_if, &form, Comparison::Equal),
        }
    }

    pub(super) fn relate_if(
        &mut self,
        control: Lit,
        x: AnyFloat,
        comparison: Comparison,
        y: AnyFloat,
    ) -> Result<(), Abort> {
        self.form_if(control, &Form::new([(1.0, x), (-1.0, y)]), comparison)
    }

    pub(super) fn form_if(
        &mut self,
        control: Lit,
        form: &Form,
        comparison: Comparison,
    ) -> Result<(), Abort> {
        let row = |control, form: &Form| Row::new(control, form.clone());
        match comparison {
            _ if self.is_false(control) => Ok(()),
            Comparison::LessEqual => self.float_row(row(control, form)),
            Comparison::Equal => {
                [form, &-form].into_iter().try_for_each(|form| self.float_row(row(control, form)))
            }
            Comparison::NotEqual => {
                let sides = self.choices(control, 2)?;
                sides
                    .into_iter()
                    .zip([form, &-form])
                    .try_for_each(|(side, form)| self.form_if(side, form, Comparison::Less))
            }
            Comparison::Less => {
                let size = form.parts().map(|part| self.interval(part).mag()).fold(0.0, f64::max);
                self.continuous.strict.push(Strict { row: row(control, form), size });
                if control == Lit::TRUE { self.enforce_row(&row(control, form)) } else { Ok(()) }
            }
        }
    }

    /// Posts the strict inequalities, with a margin that is small beside the room that they have.
    /// Tells whether there were any.
    pub fn release_strict(&mut self) -> Result<bool, Abort> {
        let strict = std::mem::take(&mut self.continuous.strict);
        let margin = |Strict { row, size }: &Strict| {
            let least = row
                .form
                .parts()
                .map(|part| self.interval(part).mig())
                .fold(size.min(1.0), f64::max);
            let room = (-row.form.range(&self.engine.store).inf()).clamp(0.0, 1.0);
            let constant = Some(row.form.constant.mig()).filter(|&size| size > 0.0).unwrap_or(1.0);
            let margin = (self.continuous.precision * MARGIN * room).min(constant * MARGIN);
            margin.max(LEAST_MARGIN * least).max(f64::MIN_POSITIVE)
        };
        let margins: Vec<f64> = strict.iter().map(margin).collect();
        for (Strict { mut row, .. }, &margin) in strict.into_iter().zip(&margins) {
            (row.form.constant, row.margin) = (row.form.constant + margin, Some(margin));
            self.float_row(row)?;
        }
        Ok(!margins.is_empty())
    }

    fn float_row(&mut self, row: Row) -> Result<(), Abort> {
        self.enforce_row(&row)?;
        if row.form.terms.len() > usize::from(row.control == Lit::TRUE) {
            self.continuous.relaxation.rows.push(row);
        }
        Ok(())
    }

    fn enforce_row(&mut self, row: &Row) -> Result<(), Abort> {
        let (control, terms, bound) = (row.control, &row.form.terms, -row.form.constant.inf());
        match terms[..] {
            [] => self.imply(control, bound >= 0.0)?,
            [view] => self.keep_within(
                control,
                AnyFloat { view, offset: Interval::ZERO },
                at_most(bound),
            )?,
            _ => match terms.iter().map(|term| term.as_var()).collect() {
                Some(terms) => self.engine.post(FloatSum { control, terms, bound }),
                None => self.engine.post(FloatSum { control, terms: terms[..].into(), bound }),
            },
        }
        Ok(())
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
            [range.start(), range.end()].map(|&end| AnyFloat::constant(written(end)))
        };
        if !self.is_false(control.holds_if) {
            let hull =
                ranges.iter().copied().map(interval).fold(Interval::EMPTY, Interval::convex_hull);
            self.keep_within(control.holds_if, x, hull)?;
            for (choice, range) in
                self.choices(control.holds_if, ranges.len())?.into_iter().zip(&ranges)
            {
                self.keep_within(choice, x, interval(range))?;
            }
        }
        for range in ranges.into_iter().filter(|_| control.fails_if != Lit::FALSE) {
            let (sides, [min, max]) = (self.choices(control.fails_if, 2)?, ends(range));
            self.relate_if(sides[0], x, Comparison::Less, min)?;
            self.relate_if(sides[1], max, Comparison::Less, x)?;
        }
        Ok(())
    }

    /// Tells the relaxation of a discrete constraint, which is posted elsewhere.
    pub fn relax(&mut self, control: Control, body: &Body) {
        let truth = |lit: Lit| AnyFloat::from(AnyView::of(lit));
        match body {
            _ if self.continuous.relaxation.rows.len() >= MOST_ROWS => {}
            Body::Sum(sum) => {
                self.relax_sum(control.holds_if, sum);
                self.relax_sum(control.fails_if, &sum.clone().negated());
            }
            Body::Or(lits) if control.holds_if != Lit::FALSE => {
                let form = Form::new(
                    lits.iter()
                        .map(|&lit| (-1.0, truth(lit)))
                        .chain([(1.0, truth(control.holds_if))]),
                );
                self.continuous.relaxation.rows.push(Row::new(Lit::TRUE, form));
            }
            Body::Or(_) => {}
        }
    }

    fn relax_sum(&mut self, control: Lit, sum: &Sum) {
        let Ok(constant) = i128::try_from(sum.constant) else { return };
        let terms =
            sum.terms.iter().map(|term| (enclose(term.factor), AnyView::of(term.var).into()));
        let form = Form::new(terms.chain([(-enclose(constant), AnyFloat::constant(1.0))]));
        let forms = match sum.relation {
            _ if self.is_false(control) => Vec::new(),
            Relation::AtMost => vec![form],
            Relation::Equal => vec![-&form, form],
            Relation::NotEqual => Vec::new(),
        };
        self.continuous
            .relaxation
            .rows
            .extend(forms.into_iter().map(|form| Row::new(control, form)));
    }
}
