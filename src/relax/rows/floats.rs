//! Rows for constraints on floats. Their coefficients become integers too.
//!
//! Short decimals are multiplied up exactly. Other numbers are rounded, and the root bounds make
//! up for that.

use super::builder::Builder;
use crate::engine::{Learning, State};
use crate::propagators::FloatConstraints;
use crate::relax::columns::Meaning;
use crate::relax::sum::Sum;
use crate::views::Either;
use crate::views::float::{
    EnclosureOps, FloatView, Form, IntAsFloat, Interval, IntervalOps, Root, Scale, WholeForm,
    enclose,
};

/// The greatest coefficient has about so many bits.
const BITS: i32 = 44;
/// Exact coefficients are multiplied by this, so that the constant loses nothing to its rounding.
const FINENESS: i128 = 1 << 40;

impl<L: Learning> Builder<'_, L> {
    pub(super) fn floats(&mut self, floats: &FloatConstraints) {
        for row in &floats.rows {
            let condition = self.atom(row.control.into());
            self.form_if(&condition, &row.form);
        }
        for term in &floats.nonlinear_terms {
            term.envelope(&self.store.root())
                .iter()
                .for_each(|form| self.form_if(&Sum::constant(1), form));
        }
    }

    /// `condition → form ≤ 0`
    fn form_if(&mut self, condition: &Sum, form: &Form) {
        let terms = Vec::from_iter(form.terms_and_residues());
        if !form.is_finite() || !self.has_room(terms.len()) {
            return;
        }
        let root = self.store.root();
        if let Some((coefficients, constant)) =
            exactly(form).or_else(|| rounded(&terms, form, &root))
            && constant.inf().abs() < 1e29
        {
            let weighted = terms
                .iter()
                .zip(coefficients)
                .map(|(term, coefficient)| self.root_sum(term.view) * coefficient);
            let sum = weighted.sum::<Sum>() + constant.inf().floor() as i128;
            self.at_most_if(condition, sum, 0);
        }
    }

    fn root_sum(&mut self, root: Root) -> Sum {
        match root {
            Either::Left(var) => self.column(Meaning::Real(var)).into(),
            Either::Right(IntAsFloat(var)) => self.var(var),
        }
    }
}

/// The coefficients and the constant of a multiple of the form, if its fractions are small.
fn exactly(form: &Form) -> Option<(Vec<i128>, Interval)> {
    let WholeForm { coefficients, multiple } = form.whole()?;
    let fine = |number: i64| i128::from(number) * FINENESS;
    Some((coefficients.into_iter().map(fine).collect(), *form.constant * enclose(fine(multiple))))
}

/// The same for a sum that is nowhere above a multiple of the form.
fn rounded(terms: &[Scale<Root>], form: &Form, root: &impl State) -> Option<(Vec<i128>, Interval)> {
    let greatest = terms.iter().map(|term| term.factor.mag()).reduce(f64::max)?;
    let scale = Some((f64::from(BITS) - greatest.log2().ceil()).exp2())
        .filter(|scale| scale.is_normal())?;
    let (mut coefficients, mut constant) = (Vec::new(), *form.constant * scale);
    for term in terms {
        let (factor, bounds) = (*term.factor * scale, term.view.bounds(root));
        let whole = match (bounds.inf().is_finite(), bounds.sup().is_finite()) {
            (true, true) => factor.mid().round(),
            (true, false) => factor.inf().floor(),
            (false, _) => factor.sup().ceil(),
        };
        constant += (factor - whole) * bounds;
        coefficients.push(whole as i128);
    }
    Some((coefficients, constant))
}
