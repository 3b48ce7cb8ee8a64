//! Rows for `circuit` and `subcircuit`: one arc leaves each node, and one enters it.

use super::builder::Builder;
use crate::engine::Learning;
use crate::problem::{Affine, Domain, Indexed};
use crate::relax::structure::{Arc, Tour};
use crate::relax::sum::Sum;

/// A longer tour gets no subtour cuts, since seeking them takes a number for each pair of nodes.
const MOST_NODES: usize = 1000;

impl<L: Learning> Builder<'_, L> {
    pub(super) fn tour(&mut self, successors: &Indexed<Affine>, may_skip: bool) -> Option<()> {
        let all_values = self.all_values(&successors.items)?;
        self.all_different(&successors.items, &Domain::default())?;
        (successors.items.len() <= MOST_NODES).then_some(())?;
        let mut tour = Tour { skips: Vec::new(), arcs: Vec::new() };
        for (from, ((&successor, node), values)) in successors.entries().zip(all_values).enumerate()
        {
            tour.skips.push(if may_skip { self.equals(successor, node) } else { Sum::constant(0) });
            for value in values {
                if value != node && successors.indices().values().contains(&value) {
                    let to = (value - successors.base) as usize;
                    tour.arcs.push(Arc { from, to, is_taken: self.equals(successor, value) });
                }
            }
        }
        self.structures.tours.push(tour);
        Some(())
    }
}
