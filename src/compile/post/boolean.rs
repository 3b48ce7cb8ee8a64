//! Disjunction, from which negated literals give every other connective, and parity.

use super::{Abort, Control, Poster};
use crate::engine::{Learning, Lit};
use crate::propagators::Parity;

impl<L: Learning> Poster<'_, L> {
    pub fn or(&mut self, control: Control, lits: &[Lit]) -> Result<(), Abort> {
        if let (Lit::TRUE, &[a, b]) = (control.holds_if, lits) {
            self.either(a, b)?;
        } else if !self.is_false(control.holds_if) {
            self.clause(lits.iter().copied().chain([!control.holds_if]))?;
        }
        if !self.is_false(control.fails_if) {
            lits.iter().try_for_each(|&lit| self.imply(control.fails_if, !lit))?;
        }
        Ok(())
    }

    /// A literal that is true exactly if one of `lits` is.
    pub(super) fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Result<Lit, Abort> {
        let lits: Vec<Lit> = lits.into_iter().filter(|&lit| !self.is_false(lit)).collect();
        match lits[..] {
            [] => Ok(Lit::FALSE),
            [lit] => Ok(lit),
            _ if lits.iter().any(|&lit| self.is_false(!lit)) => Ok(Lit::TRUE),
            _ => {
                let any = self.engine.store.new_bool();
                self.or(Control::exactly_if(any), &lits)?;
                Ok(any)
            }
        }
    }

    /// An odd number of `lits` are true.
    pub fn odd(&mut self, control: Control, mut lits: Vec<Lit>) -> Result<(), Abort> {
        let mut is_odd = control.holds_if;
        if is_odd != Lit::TRUE && control.fails_if != !is_odd {
            is_odd = self.engine.store.new_bool();
            self.or(control, &[is_odd])?;
        }
        lits.push(!is_odd);
        self.engine.post(Parity { lits: lits.into() });
        Ok(())
    }
}
