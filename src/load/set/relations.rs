//! Membership, inclusion, equality and order.

use super::operand::{Set, unpack, with_sets};
use crate::engine::{Learning, Lit};
use crate::load::abort::Abort;
use crate::load::control::Control;
use crate::load::loader::Loader;
use crate::problem::Comparison;
use crate::propagators::{Overlap, SetOrder, Subset};
use crate::views::set::Singleton;
use crate::views::{AnyView, View};

impl<L: Learning> Loader<'_, L> {
    /// `x ∈ set`, which is `{x} ⊆ set`. Its negation is `{x} ⊆ ¬set`.
    pub fn set_member(&mut self, control: Control, x: AnyView, set: &Set) -> Result<(), Abort> {
        for (control, set) in [(control.holds_if, set), (control.fails_if, &!set)] {
            if self.is_false(control) {
                continue;
            } else if let Some(value) = self.fixed(x) {
                self.imply(control, set.has(value))?;
                continue;
            }
            self.member(Control::only_if(control), x, &self.possible(set))?;
            if let Set::Variable(_) = set {
                let (x, y) = (Singleton(self.shifted(x)?), self.any_set(set));
                self.engine.post(Subset { control, x, y });
            }
        }
        self.imply(control.holds_if, set.size().at_least(1))
    }

    pub fn subset(&mut self, control: Control, x: &Set, y: &Set) -> Result<(), Abort> {
        self.subset_if(control.holds_if, x, y)?;
        self.overlap_if(control.fails_if, &[x, &!y])
    }

    pub fn sets_equal(&mut self, control: Control, x: &Set, y: &Set) -> Result<(), Abort> {
        self.subset_if(control.holds_if, x, y)?;
        self.subset_if(control.holds_if, y, x)?;
        self.overlap_if(control.fails_if, &[x, &!y, &!x, y])
    }

    /// `x ≤ y`, or `x < y`, as ascending lists.
    pub fn set_order(
        &mut self,
        control: Control,
        x: &Set,
        y: &Set,
        is_strict: bool,
    ) -> Result<(), Abort> {
        for (control, pair, is_strict) in
            [(control.holds_if, [x, y], is_strict), (control.fails_if, [y, x], !is_strict)]
        {
            if x == y {
                self.imply(control, Lit::from(!is_strict))?;
            } else if !self.is_false(control) {
                with_sets!(self.uniform_sets(pair)?, |sets| {
                    let [x, y] = unpack(&sets);
                    self.engine.post(SetOrder { control, x, y, is_strict });
                });
            }
        }
        Ok(())
    }

    /// Both sets are finite, or both are complements.
    pub fn subset_if(&mut self, control: Lit, x: &Set, y: &Set) -> Result<(), Abort> {
        if self.is_false(control) || x == y {
            return Ok(());
        }
        with_sets!(self.uniform_sets([x, y])?, |sets| {
            let [x, y] = unpack(&sets);
            self.engine.post(Subset { control, x, y });
        });
        let sizes = [(1, x.size()), (-1, y.size())];
        self.linear(Control::only_if(control), sizes, Comparison::LessEqual, None)
    }

    /// The sets come in pairs.
    fn overlap_if(&mut self, control: Lit, sets: &[&Set]) -> Result<(), Abort> {
        if sets.chunks(2).all(|pair| *pair[0] == !pair[1]) {
            self.clause([!control])?;
        } else if !self.is_false(control) {
            with_sets!(self.uniform_sets(sets.iter().copied())?, |sets| {
                self.engine.post(Overlap { control, pairs: sets.as_chunks().0.into() });
            });
        }
        Ok(())
    }
}
