//! `circuit` and `subcircuit`.

use super::abort::Abort;
use super::loader::Loader;
use crate::engine::Learning;
use crate::problem::Strength;
use crate::propagators::{CircuitPrevent, CircuitScc};
use crate::views::{AnyView, View};

impl<L: Learning> Loader<'_, L> {
    /// A subcircuit that leaves no node out. The first node is `base`.
    pub fn circuit(
        &mut self,
        successors: &[AnyView],
        base: i64,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        (base..).zip(successors).try_for_each(|(node, view)| self.require(!view.equal_to(node)))?;
        self.subcircuit(successors, base, strength)
    }

    pub fn subcircuit(
        &mut self,
        successors: &[AnyView],
        base: i64,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let successors = self.positions(successors, base)?;
        self.all_different(&successors, &[], strength.or(Some(Strength::Value)))?;
        let successors = self.all_shifted(successors)?;
        if strength != Some(Strength::Value) {
            let components = CircuitScc::new(successors.clone(), &mut self.engine.store);
            self.post_redundant(components);
        }
        let chains = CircuitPrevent::new(successors, &mut self.engine.store);
        self.engine.post(chains);
        Ok(())
    }
}
