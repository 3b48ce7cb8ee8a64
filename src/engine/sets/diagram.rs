//! A complete set domain as a reduced ordered binary decision diagram, with a variable for each
//! value of the universe (Hawkins, Lagoon and Stuckey, 2005).

use std::sync::Arc;

use biodivine_lib_bdd::{
    Bdd, BddNode, BddPartialValuation, BddPointer, BddVariable, BddVariableSet,
};

use crate::ranges::{Range, Ranges, contains, difference};

#[derive(Clone, Debug)]
pub struct Diagram {
    universe: Arc<[i64]>,
    sets: Bdd,
    /// The bounds on the cardinality that `sets` has taken in.
    sizes: Range,
}

impl Diagram {
    /// A diagram for one cardinality has up to a quarter of the square of this many nodes.
    pub const MOST_VALUES: i64 = 256;

    /// Every subset of `universe`.
    pub fn new(universe: &[Range]) -> Self {
        let universe: Arc<[i64]> = universe.iter().copied().values().collect();
        let sets = BddVariableSet::new_anonymous(universe.len() as u16).mk_true();
        Self { sizes: Range::new(0, universe.len() as i64), universe, sets }
    }

    /// The sets that have all of `values` (`are_members`), or none. They are of the universe.
    pub fn with_values(&self, values: impl Ranges, are_members: bool) -> Self {
        let variable = |value| self.universe.partition_point(|&other| other < value);
        let values = values.values().map(|value| BddVariable::from_index(variable(value)));
        let selection: Vec<_> = values.map(|variable| (variable, are_members)).collect();
        self.with(self.sets.select(&selection))
    }

    /// The sets that are among `sets`.
    pub fn among(&self, sets: &[&[Range]]) -> Self {
        let universe = || crate::ranges::of_sorted(self.universe.iter().copied());
        let valuation = |set: &&[Range]| {
            let values = self.universe.iter().map(|&value| contains(set, value));
            BddPartialValuation::from_values_iter((0..).map(BddVariable::from_index).zip(values))
        };
        let possible =
            sets.iter().filter(|set| difference(set.iter().copied(), universe()).next().is_none());
        let variables = BddVariableSet::new_anonymous(self.sets.num_vars());
        self.with(self.sets.and(&variables.mk_dnf(&possible.map(valuation).collect::<Vec<_>>())))
    }

    /// The sets whose cardinality lies within `sizes`, unless that is known of all.
    pub fn with_sizes(&self, sizes: Range) -> Option<Self> {
        let mut sets = None;
        if sizes.max < self.sizes.max {
            sets = Some(self.sets.and(&self.at_most(sizes.max as usize)?));
        }
        if sizes.min > self.sizes.min {
            let too_small = self.at_most(sizes.min as usize - 1)?;
            sets = Some(sets.as_ref().unwrap_or(&self.sets).and_not(&too_small));
        }
        Some(Self { sizes, ..self.with(sets?) })
    }

    /// Each value that all the sets have, or all lack, unless there is no set.
    pub fn hull(&self) -> Option<impl Iterator<Item = (i64, bool)> + use<>> {
        let (universe, common) = (self.universe.clone(), self.sets.necessary_clause()?.to_values());
        Some(
            common.into_iter().map(move |(variable, is_in)| (universe[variable.to_index()], is_in)),
        )
    }

    fn with(&self, sets: Bdd) -> Self {
        Self { universe: self.universe.clone(), sets, sizes: self.sizes }
    }

    /// The subsets of at most `most` values, which is fewer than there are.
    fn at_most(&self, most: usize) -> Option<Bdd> {
        let (count, variables) = (self.universe.len(), self.sets.num_vars());
        let mut nodes = vec![BddNode::mk_zero(variables), BddNode::mk_one(variables)];
        // `below[room]` accepts if fewer than `room` of the later values are members.
        let mut below = vec![BddPointer::one(); most + 2];
        below[0] = BddPointer::zero();
        for index in (0..count).rev() {
            for room in (most.saturating_sub(index) + 1..=(most + 1).min(count - index)).rev() {
                let variable = BddVariable::from_index(index);
                nodes.push(BddNode::mk_node(variable, below[room], below[room - 1]));
                below[room] = BddPointer::from_index(nodes.len() - 1);
            }
        }
        let diagram = Bdd::from_nodes(&nodes);
        debug_assert!(diagram.is_ok(), "{diagram:?}");
        diagram.ok()
    }
}
