//! Disjunction, from which negated literals give every other connective, and parity.

use hashbrown::HashSet;

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use crate::engine::{BoolId, Learning, Lit};
use crate::problem::Domain;
use crate::propagators::{Parity, ParitySystem};
use crate::views::AnyView;

/// The most rows times columns of a system of parity constraints.
const LARGEST_PARITY_SYSTEM: usize = 1 << 20;

impl<L: Learning> Loader<'_, L> {
    pub fn or(&mut self, control: Control, lits: &[Lit]) -> Result<(), Abort> {
        if !self.is_false(control.holds_if) {
            self.clause(lits.iter().copied().chain([!control.holds_if]))?;
        }
        if !self.is_false(control.fails_if) {
            lits.iter().try_for_each(|&lit| self.imply(control.fails_if, !lit))?;
        }
        Ok(())
    }

    /// Few literals are cheaper as a clause for each pair than as a sum.
    pub fn at_most_one(&mut self, lits: &[Lit]) -> Result<(), Abort> {
        if lits.len() >= self.engine.tuning.smallest_exclusive_clique {
            let terms = lits.iter().map(|&lit| (1, AnyView::of(lit)));
            return self.sum_within(Control::ALWAYS, terms, &Domain::at_most(1), None);
        }
        for (index, &lit) in lits.iter().enumerate() {
            lits[..index].iter().try_for_each(|&other| self.imply(lit, !other))?;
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

    /// `count` literals, of which at least one is true if `control` is, and none if it is not.
    pub fn choices(&mut self, control: Lit, count: usize) -> Result<Vec<Lit>, Abort> {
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

    /// An odd number of `lits` are true.
    pub fn odd(&mut self, control: Control, mut lits: Vec<Lit>) -> Result<(), Abort> {
        let mut is_odd = control.holds_if;
        if is_odd != Lit::TRUE && control.fails_if != !is_odd {
            is_odd = self.engine.store.new_bool();
            self.or(control, &[is_odd])?;
        }
        lits.push(!is_odd);
        self.gathered.parities.push(lits.as_slice().into());
        self.engine.post(Parity { lits: lits.into() });
        Ok(())
    }

    /// Joins all parity constraints into one system, unless that would be too large to eliminate in.
    pub fn post_parity_system(&mut self) {
        let parities = std::mem::take(&mut self.gathered.parities);
        let variables = HashSet::<BoolId>::from_iter(parities.iter().flatten().map(|lit| lit.id()));
        let are_linked = variables.len() < parities.iter().map(|lits| lits.len()).sum();
        let fits = parities.len().saturating_mul(variables.len()) <= LARGEST_PARITY_SYSTEM;
        if parities.len() > 1 && are_linked && fits && !self.needs_justification {
            self.engine.post_redundant(ParitySystem::new(&parities));
        }
    }
}
