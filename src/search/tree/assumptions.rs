//! Assumptions: decisions that come first in each run, and are never turned round (Eén and
//! Sörensson, 2003).

use super::{Decision, End, Tree};
use crate::engine::{Atom, Learning, State, Variable};
use crate::views::{AnyVar, View};

/// Up to this many values, a variable is fixed by one decision. Beyond, two need no literal.
const FEW_VALUES: u64 = 128;

impl<L: Learning> Tree<L> {
    /// Replaces the assumptions. Unless there were none and are none, the tree is at its root.
    pub(in crate::search) fn assume(&mut self, assumptions: Vec<Atom>) {
        debug_assert!(
            self.decisions.is_empty() || (assumptions.is_empty() && self.assumptions.is_empty())
        );
        self.engine.charge(assumptions.len() + 1);
        self.assumptions = assumptions;
        self.engine.store.set_cell(self.placed, 0);
    }

    pub(in crate::search) fn has_assumptions(&self) -> bool {
        !self.assumptions.is_empty()
    }

    #[inline]
    pub(super) fn next_assumption(&mut self) -> Result<Option<Decision>, End> {
        if self.assumptions.is_empty() {
            return Ok(None);
        }
        let is_lenient = self.is_lenient;
        let rest = self.engine.store.advance(self.placed, &self.assumptions, |&atom, domains| {
            domains.holds(atom) || (is_lenient && domains.holds(!atom))
        });
        let Some(&atom) = rest.first() else { return Ok(None) };
        let place = self.assumptions.len() - rest.len();
        if self.engine.store.holds(!atom) {
            self.find_core(place);
            return Err(End::Refuted);
        }
        Ok(Some(Decision {
            atom,
            is_closed: true,
            is_hidden: false,
            assumption: Some(place as u32),
        }))
    }

    /// At the first conflict below all assumptions, those that were passed over are dropped.
    #[inline]
    pub(super) fn end_leniency(&mut self) {
        let store = &self.engine.store;
        if self.is_lenient && store.cell(self.placed) == self.assumptions.len() {
            self.is_lenient = false;
            self.assumptions
                .iter_mut()
                .filter(|atom| !store.holds(**atom))
                .for_each(|atom| *atom = Atom::TRUE);
        }
    }

    /// The assumption at `place` is false.
    fn find_core(&mut self, place: usize) {
        self.core.clear();
        if !L::ON {
            return;
        }
        let denial = match !self.assumptions[place] {
            Atom::AtLeast(var, _) => Atom::AtLeast(var, self.engine.store.lower(var)),
            denial => denial,
        };
        self.core.push((place, !denial));
        for (level, needed) in self.engine.decisions_behind(denial) {
            let place = self.decisions[level.parent().0 as usize].assumption;
            self.core.extend(place.map(|place| (place as usize, needed)));
        }
    }

    /// Atoms that give a variable its value from the incumbent, if there is one.
    pub(in crate::search) fn as_in_incumbent(&self, variable: Variable) -> Vec<Atom> {
        let (store, targets) = (&self.engine.store, self.branching.targets());
        let value = match variable {
            _ if self.best().is_none() => return Vec::new(),
            Variable::Set(id) => {
                let lits = store.sets.lits(id);
                return lits
                    .flat_map(|lit| self.as_in_incumbent(Variable::Bool(lit.id())))
                    .collect();
            }
            Variable::Bool(id) => self.branching.is_aimed_true(id.lit(), store).map(i64::from),
            Variable::Int(_) => targets.value(variable),
        };
        match (AnyVar::of(variable), value, variable) {
            (Some(var), Some(value), Variable::Int(id)) if store.size(id) > FEW_VALUES => {
                vec![var.at_most(value), var.at_least(value)]
            }
            (Some(var), Some(value), _) => vec![var.equal_to(value)],
            _ => Vec::new(),
        }
    }
}
