//! Counting. A count is the sum of literals, which are atoms where the counted value is a constant.
//! Against a constant, that sum is a watched cardinality constraint.

use std::collections::BTreeMap;

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use super::membership::restrict;
use crate::engine::{Atom, Learning, Lit};
use crate::problem::Comparison;
use crate::problem::Strength;
use crate::ranges::{Range, of_sorted};
use crate::views::{AnyView, View};

impl<L: Learning> Loader<'_, L> {
    /// Compares `sign · (occurrences of value - count)` with 0.
    pub fn count(
        &mut self,
        views: &[AnyView],
        value: AnyView,
        sign: i64,
        comparison: Comparison,
        count: AnyView,
    ) -> Result<(), Abort> {
        let mut terms = vec![(-sign, count)];
        for &view in views {
            terms.push((sign, AnyView::of(self.is_equal(view, value)?)));
        }
        self.compare(terms, comparison)
    }

    pub(super) fn count_true(&mut self, lits: Vec<Lit>, count: AnyView) -> Result<(), Abort> {
        self.compare(
            lits.into_iter().map(|lit| (1, AnyView::of(lit))).chain([(-1, count)]),
            Comparison::Equal,
        )
    }

    pub fn among(&mut self, views: &[AnyView], set: &[Range], count: AnyView) -> Result<(), Abort> {
        let mut members = Vec::new();
        for &view in views {
            members.push(match *set {
                [Range { min, max }] if min == max => self.lit(view.equal_to(min)),
                _ => {
                    let is_member = self.engine.store.new_bool();
                    self.member(Control::exactly_if(is_member), view, set)?;
                    is_member
                }
            });
        }
        self.count_true(members, count)
    }

    /// A new count variable for each pair of a lower and an upper bound, confined to `0..=most`.
    pub fn counts_within(
        &mut self,
        lows: &[i64],
        ups: &[i64],
        most: usize,
    ) -> Result<Vec<AnyView>, Abort> {
        let count = |(&low, &up): (&i64, &i64)| {
            let bounds = Range::new(low.max(0), up.min(most as i64));
            self.require(Atom::from(!bounds.is_empty()))?;
            Ok(self.new_int(bounds))
        };
        lows.iter().zip(ups).map(count).collect()
    }

    /// Each value of the cover occurs as often as its count says.
    pub fn global_cardinality(
        &mut self,
        views: &[AnyView],
        cover: &[i64],
        counts: &[AnyView],
        is_closed: bool,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let mut count_of = BTreeMap::new();
        for (&value, &count) in cover.iter().zip(counts) {
            self.confine(count, Range::new(0, views.len() as i64))?;
            let first = *count_of.entry(value).or_insert(count);
            self.equal_if(Lit::TRUE, first, count)?;
        }
        let covered = || of_sorted(count_of.keys().copied());
        if is_closed {
            views.iter().try_for_each(|&view| restrict(view, covered(), &mut self.engine.store))?;
        }
        for (&value, &count) in &count_of {
            self.count(views, AnyView::constant(value), 1, Comparison::Equal, count)?;
        }

        let is_covered = |&view: &AnyView| {
            self.size(view) <= count_of.len() as u64
                && self.values(view).iter().all(|value| count_of.contains_key(value))
        };
        let comparison =
            if views.iter().all(is_covered) { Comparison::Equal } else { Comparison::LessEqual };
        let total = AnyView::constant(views.len() as i64);
        self.compare(count_of.values().map(|&count| (1, count)).chain([(-1, total)]), comparison)?;

        if matches!(strength, Some(Strength::Bounds | Strength::Domain)) {
            let limits: BTreeMap<i64, Range> =
                count_of.iter().map(|(&value, &count)| (value, self.bounds(count))).collect();
            self.flow(views, |value| {
                limits.get(&value).copied().unwrap_or(Range::new(0, views.len() as i64))
            })?;
        }
        Ok(())
    }

    /// The sum of each `length` consecutive views lies within `bounds`.
    pub fn sliding_sum(
        &mut self,
        views: &[AnyView],
        length: usize,
        bounds: Range,
    ) -> Result<(), Abort> {
        for window in views.windows(length) {
            for (sign, bound) in [(1, bounds.max), (-1, bounds.min)] {
                let terms = window
                    .iter()
                    .map(|&view| (sign, view))
                    .chain([(-sign, AnyView::constant(bound))]);
                self.compare(terms, Comparison::LessEqual)?;
            }
        }
        Ok(())
    }
}
