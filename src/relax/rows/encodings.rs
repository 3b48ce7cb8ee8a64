//! The rows that tie the columns of an integer's atoms to each other, and to the integer's own.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::builder::{AtomColumns, Builder};
use crate::engine::{IntId, Key, Learning};
use crate::problem::Domain;
use crate::ranges::Range;
use crate::relax::columns::Meaning;
use crate::relax::sum::Sum;
use crate::simplex::Column;
use crate::views::Either;

impl<L: Learning> Builder<'_, L> {
    pub(super) fn link_encodings(&mut self) {
        for (index, AtomColumns { equal, at_least }) in std::mem::take(&mut self.atoms) {
            let var = IntId::from_index(index).var();
            let domain = self.domain(var);
            let others =
                domain.intersection(&Domain::of_values(equal.keys().copied()).complement());
            // Unless each value has a column, only the integer's column links `x = v` with `x ≥ v`.
            let is_needed = !others.is_empty() && !equal.is_empty() && !at_least.is_empty();
            let own = match is_needed {
                true => Some(self.column(Meaning::Discrete(Either::Left(var)))),
                false => self.existing_column(var),
            };
            self.link_values(own, &others, &equal);
            if others.is_empty() {
                self.link_bounds_to_values(&at_least, &equal);
            } else {
                self.link_bounds(own, domain.hull(), &at_least);
            }
        }
    }

    /// The integer takes one value: one that has a column, or else one of the `others`.
    fn link_values(&mut self, own: Option<Column>, others: &Domain, equal: &BTreeMap<i64, Column>) {
        let Some(&first) = equal.keys().next() else { return };
        let taken: Sum = equal.values().copied().sum();
        // The integer's value, taken to be `rest` where all these columns are 0.
        let value_with = |rest: i64| -> Sum {
            let distances = equal.iter().map(|(&value, &column)| {
                Sum::from(column) * (i128::from(value) - i128::from(rest))
            });
            distances.sum::<Sum>() + rest
        };
        if others.is_empty() {
            self.equal(taken, 1);
            own.into_iter().for_each(|own| self.equal(value_with(first), own));
            return;
        }
        self.at_most(taken, 1);
        if let Some(own) = own.filter(|&own| self.columns.root[own].width().is_finite()) {
            self.at_most(value_with(others.hull().min), own);
            self.at_least(value_with(others.hull().max), own);
        }
    }

    /// Where each value has a column, `x ≥ v` equals the next bound's column plus the values before it.
    fn link_bounds_to_values(
        &mut self,
        at_least: &BTreeMap<i64, Column>,
        equal: &BTreeMap<i64, Column>,
    ) {
        let (mut next, mut above) = (Bound::Unbounded, Sum::constant(0));
        for (&bound, &column) in at_least.iter().rev() {
            let between: Sum =
                equal.range((Bound::Included(bound), next)).map(|(_, &value)| value).sum();
            self.equal(between + above, column);
            (next, above) = (Bound::Excluded(bound), column.into());
        }
    }

    /// Each bound implies the one below it. The steps between the bounds that hold add up to a lower
    /// and an upper bound on the integer.
    fn link_bounds(&mut self, own: Option<Column>, hull: Range, at_least: &BTreeMap<i64, Column>) {
        for (&lower, &higher) in at_least.values().zip(at_least.values().skip(1)) {
            self.at_most(higher.into(), lower);
        }
        let (Some(own), Some(&first)) = (own, at_least.keys().next()) else { return };
        let bounds = || at_least.keys().map(|&bound| i128::from(bound));
        let climb = |steps: &mut dyn Iterator<Item = i128>| -> Sum {
            at_least.values().zip(steps).map(|(&column, step)| Sum::from(column) * step).sum()
        };
        let root = self.columns.root[own];
        if root.lower.is_finite() {
            let mut steps = bounds()
                .zip([hull.min.into()].into_iter().chain(bounds()))
                .map(|(to, from)| to - from);
            self.at_most(climb(&mut steps) + hull.min, own);
        }
        if root.upper.is_finite() {
            let mut steps = bounds()
                .skip(1)
                .chain([i128::from(hull.max) + 1])
                .zip(bounds())
                .map(|(to, from)| to - from);
            self.at_least(climb(&mut steps) + first - 1, own);
        }
    }
}
