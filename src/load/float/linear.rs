//! Linear constraints on floats, and membership in ranges.

use std::ops::RangeInclusive;

use num_traits::Signed;

use super::variables::interval;
use crate::engine::{Atom, Learning, Lit};
use crate::load::abort::Abort;
use crate::load::control::Control;
use crate::load::loader::Loader;
use crate::load::sum::{Relation, Sum};
use crate::problem::Comparison;
use crate::propagators::{FloatSum, Row, Sense};
use crate::views::AnyView;
use crate::views::float::{
    AnyFloat, Constant, EnclosureOps, Ends, FloatView, Form, Interval, IntervalOps, at_most,
    enclose,
};

/// Discrete constraints join the relaxation until it has this many rows.
const MOST_ROWS: usize = 5000;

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
                    self.relaxation.note_limit(Atom::TRUE, row.form);
                    return Ok(());
                }
            }
            _ => match terms.iter().map(|term| term.as_var()).collect() {
                Some(terms) => self.engine.post(FloatSum { control, terms, bound, ends }),
                None => self.engine.post(FloatSum { control, terms: terms.into(), bound, ends }),
            },
        }
        self.relaxation.rows.push(row);
        Ok(())
    }

    /// Tells the clauses of comparisons that rule each other out, which bounds cannot show.
    pub fn exclude_opposites(&mut self) -> Result<(), Abort> {
        self.relaxation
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
            self.relaxation.note_limit(control.into(), form);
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
        for range in ranges.into_iter().filter(|_| control.fails_if != Lit::FALSE) {
            let (sides, [min, max]) = (self.choices(control.fails_if, 2)?, ends(range));
            self.relate_if(sides[0], x, Comparison::Less, min)?;
            self.relate_if(sides[1], max, Comparison::Less, x)?;
        }
        Ok(())
    }

    fn takes_discrete_rows(&self) -> bool {
        self.has_floats && self.relaxation.rows.len() < MOST_ROWS
    }

    /// Tells the relaxation of a clause, which is posted elsewhere.
    #[inline]
    pub fn relax_clause(&mut self, control: Control, lits: &[Lit]) {
        let truth = |lit: Lit| AnyFloat::from(AnyView::of(lit));
        if self.takes_discrete_rows() && control.holds_if != Lit::FALSE {
            let terms = lits.iter().map(|&lit| (-1.0, truth(lit)));
            let form = Form::new(terms.chain([(1.0, truth(control.holds_if))]));
            self.relaxation.rows.push(Row::new(Lit::TRUE, form));
        }
    }

    /// The same for a sum of integers.
    #[inline]
    pub fn relax_sum(&mut self, control: Control, sum: &Sum) {
        if self.takes_discrete_rows() {
            self.relax_sum_if(control.holds_if, sum);
            self.relax_sum_if(control.fails_if, &sum.clone().negated());
        }
    }

    fn relax_sum_if(&mut self, control: Lit, sum: &Sum) {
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
        self.relaxation.rows.extend(forms.into_iter().map(|form| Row::new(control, form)));
    }
}
