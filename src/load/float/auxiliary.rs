//! What the encodings of floats share. Each constraint is posted as propagators, and kept as data for
//! the relaxation.
//!
//! Every choice is a Boolean: the side of a gap or of `≠`, and the operand that is the maximum. So
//! what remains once the discrete variables are fixed is linear wherever it can be.

use crate::engine::{Learning, Lit};
use crate::load::abort::Abort;
use crate::load::loader::Loader;
use crate::problem::Comparison;
use crate::views::float::{AnyFloat, FloatVar, FloatView, Interval};

impl<L: Learning> Loader<'_, L> {
    pub fn interval(&self, view: AnyFloat) -> Interval {
        view.bounds(&self.engine.store)
    }

    pub fn new_float(&mut self) -> AnyFloat {
        FloatVar::new(&mut self.engine.store, Interval::ENTIRE).into()
    }

    /// `control → view ∈ allowed`
    pub fn keep_within(
        &mut self,
        control: Lit,
        view: AnyFloat,
        allowed: Interval,
    ) -> Result<(), Abort> {
        view.confinement(allowed).into_iter().try_for_each(|atom| self.imply(control, atom))
    }

    pub fn equate_if(&mut self, control: Lit, x: AnyFloat, y: AnyFloat) -> Result<(), Abort> {
        self.relate_if(control, x, Comparison::Equal, y)
    }

    /// A variable that equals `view`, so that constraints on integers can work on its code.
    pub fn float_var(&mut self, view: AnyFloat) -> Result<FloatVar, Abort> {
        if let Some(var) = view.as_var() {
            return Ok(var);
        }
        let bounds = self.interval(view);
        let var = FloatVar::new(&mut self.engine.store, bounds);
        if view.as_constant().is_none() {
            self.equate_if(Lit::TRUE, var.into(), view)?;
        }
        Ok(var)
    }
}
