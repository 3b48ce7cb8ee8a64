//! Constraints on floats. Each is posted as propagators, and kept as data for the relaxation.
//!
//! Every choice is a Boolean: the side of a gap or of `≠`, and the operand that is the maximum. So
//! what remains once the discrete variables are fixed is linear wherever it can be.

mod functions;
mod linear;
mod selection;

pub use functions::{Inverse, Rounding};

use super::{Abort, Poster};
use crate::compile::sum::Comparison;
use crate::engine::{Learning, Lit};
use crate::views::float::{AnyFloat, FloatVar, FloatView, Interval};

impl<L: Learning> Poster<'_, L> {
    fn interval(&self, view: AnyFloat) -> Interval {
        view.bounds(&self.engine.store)
    }

    fn new_float(&mut self) -> AnyFloat {
        FloatVar::new(&mut self.engine.store, Interval::ENTIRE).into()
    }

    /// `control → view ∈ allowed`
    fn keep_within(
        &mut self,
        control: Lit,
        view: AnyFloat,
        allowed: Interval,
    ) -> Result<(), Abort> {
        view.confinement(allowed).into_iter().try_for_each(|atom| self.imply(control, atom))
    }

    fn equate_if(&mut self, control: Lit, x: AnyFloat, y: AnyFloat) -> Result<(), Abort> {
        self.relate_if(control, x, Comparison::Equal, y)
    }

    /// A variable that equals `view`, so that constraints on integers can work on its code.
    fn float_var(&mut self, view: AnyFloat) -> Result<FloatVar, Abort> {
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

    /// Literals of which one is true if `control` is. All may be false if it is not.
    fn choices(&mut self, control: Lit, count: usize) -> Result<Vec<Lit>, Abort> {
        let lits: Vec<Lit> = match (control, count) {
            (_, 1) => vec![control],
            (Lit::TRUE, 2) => {
                let first = self.engine.store.new_bool();
                vec![first, !first]
            }
            _ => (0..count).map(|_| self.engine.store.new_bool()).collect(),
        };
        self.clause(lits.iter().copied().chain([!control]))?;
        lits.iter().try_for_each(|&lit| self.imply(lit, control))?;
        Ok(lits)
    }
}
