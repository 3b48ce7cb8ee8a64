//! Rows for constraints on how often values are taken.

use std::collections::BTreeMap;

use super::builder::Builder;
use crate::engine::Learning;
use crate::problem::{Affine, Comparison, Domain, Indexed};
use crate::ranges::Range;
use crate::relax::sum::Sum;
use crate::views::View;

impl<L: Learning> Builder<'_, L> {
    /// For each value, the items that may take it.
    fn takers(&mut self, items: &[Affine]) -> Option<BTreeMap<i64, Vec<Affine>>> {
        let mut takers = BTreeMap::<i64, Vec<Affine>>::new();
        for (&item, values) in items.iter().zip(self.all_values(items)?) {
            values.into_iter().for_each(|value| takers.entry(value).or_default().push(item));
        }
        Some(takers)
    }

    fn occurrences(&mut self, items: &[Affine], value: i64) -> Sum {
        items.iter().map(|&item| self.equals(item, value)).sum()
    }

    /// With no more values than items, each value is taken.
    pub(super) fn all_different(&mut self, items: &[Affine], exempt: &Domain) -> Option<()> {
        let Some(takers) = self.takers(items) else {
            if exempt.is_empty() {
                self.spread(items);
            }
            return None;
        };
        let least = i64::from(exempt.is_empty() && takers.len() <= items.len());
        for (value, takers) in takers.into_iter().filter(|(value, _)| !exempt.contains(*value)) {
            let occurrences = self.occurrences(&takers, value);
            self.within_if(&Sum::constant(1), occurrences, Range::new(least, 1));
        }
        Some(())
    }

    /// Distinct items add up to no less than the least values do, and to no more than the greatest.
    fn spread(&mut self, items: &[Affine]) {
        let count = items.len() as i128;
        for sign in [1, -1] {
            let sums = Vec::from_iter(items.iter().map(|&item| self.int(item) * sign));
            if let Some(Some(min)) = sums.iter().map(|sum| sum.min(&self.columns)).min() {
                self.at_least(
                    sums.into_iter().sum(),
                    Sum::constant(min) * count + count * (count - 1) / 2,
                );
            }
        }
    }

    /// `forward[i] = j` and `backward[j] = i` are one column where they can be.
    pub(super) fn inverse(
        &mut self,
        forward: &Indexed<Affine>,
        backward: &Indexed<Affine>,
    ) -> Option<()> {
        for ((&item, index), values) in forward.entries().zip(self.all_values(&forward.items)?) {
            for value in
                values.into_iter().filter(|value| backward.indices().values().contains(value))
            {
                let (there, other) =
                    (self.equals(item, value), backward.items[(value - backward.base) as usize]);
                let (atom, is_negated) = self.plain(self.encoding.view(other).equal_to(index));
                if !is_negated && self.root_truth(atom).is_none() {
                    self.atom_column(atom, there.as_column());
                }
                let back = self.equals(other, index);
                self.equal(there, back);
            }
        }
        self.all_different(&forward.items, &Domain::default())
    }

    pub(super) fn value_count(&mut self, items: &[Affine], count: Affine) -> Option<()> {
        let (mut used, encoding) = (Vec::new(), self.encoding);
        for (value, takers) in self.takers(items)? {
            let lacks = takers.iter().map(|&item| !encoding.view(item).equal_to(value));
            let is_used = self.conjunction(lacks).complement();
            let takes = Vec::from_iter(takers.iter().map(|&item| self.equals(item, value)));
            self.at_most(is_used.clone(), takes.iter().sum::<Sum>());
            takes.into_iter().for_each(|takes| self.at_most(takes, &is_used));
            used.push(is_used);
        }
        let count = self.int(count);
        self.equal(used.into_iter().sum(), count);
        Some(())
    }

    pub(super) fn count(
        &mut self,
        items: &[Affine],
        value: i64,
        sign: i64,
        comparison: Comparison,
        count: Affine,
    ) -> Option<()> {
        let allowed = Some(comparison.with_zero()).filter(Domain::is_interval)?;
        let difference = (self.occurrences(items, value) - self.int(count)) * sign;
        self.within_if(&Sum::constant(1), difference, allowed.hull());
        Some(())
    }

    pub(super) fn among(&mut self, items: &[Affine], set: &Domain, count: Affine) -> Option<()> {
        let members = self.takers(items)?.into_iter().filter(|(value, _)| set.contains(*value));
        let total: Sum = members.map(|(value, takers)| self.occurrences(&takers, value)).sum();
        let count = self.int(count);
        self.equal(total, count);
        Some(())
    }

    pub(super) fn cardinality(
        &mut self,
        items: &[Affine],
        cover: &[i64],
        counts: &[Affine],
    ) -> Option<()> {
        self.has_room(3 * items.len() * cover.len()).then_some(())?;
        cover
            .iter()
            .zip(counts)
            .try_for_each(|(&value, &count)| self.count(items, value, 1, Comparison::Equal, count))
    }

    pub(super) fn bounded_cardinality(
        &mut self,
        items: &[Affine],
        cover: &[i64],
        lows: &[i64],
        ups: &[i64],
    ) -> Option<()> {
        self.has_room(3 * items.len() * cover.len()).then_some(())?;
        for (&value, (&low, &up)) in cover.iter().zip(lows.iter().zip(ups)) {
            let occurrences = self.occurrences(items, value);
            self.within_if(&Sum::constant(1), occurrences, Range::new(low, up));
        }
        Some(())
    }

    pub(super) fn sliding_sum(
        &mut self,
        items: &[Affine],
        length: usize,
        bounds: Range,
    ) -> Option<()> {
        (length > 0 && self.has_room(items.len().saturating_mul(length))).then_some(())?;
        for window in items.windows(length) {
            let sum = window.iter().map(|&item| self.int(item)).sum();
            self.within_if(&Sum::constant(1), sum, bounds);
        }
        Some(())
    }

    pub(super) fn bin_packing(
        &mut self,
        loads: &Indexed<Affine>,
        bins: &[Affine],
        weights: &[i64],
    ) -> Option<()> {
        self.has_room(3 * loads.items.len() * bins.len()).then_some(())?;
        for (&load, bin) in loads.entries() {
            let contents = bins
                .iter()
                .zip(weights)
                .map(|(&item, &weight)| self.equals(item, bin) * weight)
                .sum();
            let load = self.int(load);
            self.equal(contents, load);
        }
        Some(())
    }
}
