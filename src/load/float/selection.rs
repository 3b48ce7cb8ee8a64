//! Maximum and element. Codes are ordered as their floats are, so the propagators for integers serve.

use crate::engine::{Learning, Lit};
use crate::load::abort::Abort;
use crate::load::loader::Loader;
use crate::problem::Comparison;
use crate::problem::Strength;
use crate::views::float::{AnyFloat, Form, at_least};
use crate::views::{AnyView, View};

impl<L: Learning> Loader<'_, L> {
    fn codes(&mut self, views: &[AnyFloat]) -> Result<Vec<AnyView>, Abort> {
        views.iter().map(|&view| Ok(AnyView::of(self.float_var(view)?.0))).collect()
    }

    pub fn float_maximum(&mut self, operands: &[AnyFloat], result: AnyFloat) -> Result<(), Abort> {
        for (is_greatest, &operand) in
            self.choices(Lit::TRUE, operands.len())?.into_iter().zip(operands)
        {
            self.relate_if(Lit::TRUE, operand, Comparison::LessEqual, result)?;
            self.relate_if(is_greatest, result, Comparison::LessEqual, operand)?;
        }
        let (operands, result) = (self.codes(operands)?, self.float_var(result)?);
        self.maximum(&operands, AnyView::of(result.0))
    }

    pub fn float_absolute(&mut self, x: AnyFloat, result: AnyFloat) -> Result<(), Abort> {
        self.keep_within(Lit::TRUE, result, at_least(0.0))?;
        self.float_maximum(&[x, -x], result)
    }

    pub fn float_element(
        &mut self,
        index: AnyView,
        entries: &[AnyFloat],
        result: AnyFloat,
    ) -> Result<(), Abort> {
        let (codes, code) = (self.codes(entries)?, self.float_var(result)?);
        self.element(index, 1, &codes, AnyView::of(code.0), Some(Strength::Bounds))?;
        for (choice, &entry) in (1..).zip(entries) {
            if entry.as_constant().is_some() {
                let (is_chosen, form) =
                    (index.equal_to(choice), Form::new([(1.0, entry), (-1.0, result)]));
                self.floats.note_limit(is_chosen, -&form);
                self.floats.note_limit(is_chosen, form);
            } else {
                let is_chosen = self.lit(index.equal_to(choice));
                self.equate_if(is_chosen, entry, result)?;
            }
        }
        Ok(())
    }
}
