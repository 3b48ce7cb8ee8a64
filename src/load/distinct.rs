//! `all_different` and its relatives.

use std::collections::BTreeSet;

use hashbrown::HashSet;

use super::abort::Abort;
use super::loader::{Loader, MODEST};
use super::membership::restrict;
use super::uniform::with_views;
use crate::engine::{LIMIT, Learning, Lit};
use crate::problem::Strength;
use crate::propagators::{
    Channel, DisjointIntervals, DistinctBounds, DistinctValues, Flow, SMALL_DOMAIN,
};
use crate::ranges::{Range, contains};
use crate::views::{AnyView, View};

/// Up to this many views of a permutation, learning is told that each value must be taken.
const LARGEST_PERMUTATION: usize = 256;

impl<L: Learning> Loader<'_, L> {
    /// No two views take one value, unless that is `exempt`.
    pub fn all_different(
        &mut self,
        views: &[AnyView],
        exempt: &[Range],
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let mut seen = HashSet::new();
        for &repeated in views.iter().filter(|&view| !seen.insert(view)) {
            restrict(repeated, exempt.iter().copied(), &mut self.engine.store)?;
        }
        with_views!(self.uniform(views.iter().copied())?, |views| {
            let by_values = DistinctValues::new(views, exempt, &mut self.engine.store);
            self.engine.post(by_values);
        });
        let is_permutation =
            self.hull(views.iter().copied()).filter(|hull| hull.size() == views.len() as u64);
        if let Some(hull) = is_permutation
            && L::ON
            && exempt.is_empty()
            && views.len() <= LARGEST_PERMUTATION
        {
            hull.values()
                .try_for_each(|value| self.clause(views.iter().map(|view| view.equal_to(value))))?;
        }
        self.count_distinct(views, exempt, strength.unwrap_or(Strength::Bounds))
    }

    /// What `all_different` infers beyond single values.
    fn count_distinct(
        &mut self,
        views: &[AnyView],
        exempt: &[Range],
        strength: Strength,
    ) -> Result<(), Abort> {
        if views.len() <= 2 || strength == Strength::Value {
            return Ok(());
        }
        let most = |value| if contains(exempt, value) { views.len() as i64 } else { 1 };
        if strength == Strength::Domain && self.flow(views, |value| Range::new(0, most(value)))? {
            return Ok(());
        }
        if exempt.is_empty()
            && views.iter().all(|&view| self.magnitude(view) < LIMIT - views.len() as i64)
        {
            with_views!(self.uniform(views.iter().copied())?, |views| self
                .post_redundant(DistinctBounds::new(views)));
        }
        Ok(())
    }

    /// Keeps the number of views that take each value within its `limits`, domain consistent. That
    /// is done only if there are few values, and this tells whether it was.
    pub(super) fn flow(
        &mut self,
        views: &[AnyView],
        limits: impl Fn(i64) -> Range,
    ) -> Result<bool, Abort> {
        if views.is_empty() || views.iter().any(|&view| self.size(view) > SMALL_DOMAIN) {
            return Ok(false);
        }
        let values = BTreeSet::from_iter(views.iter().flat_map(|&view| self.values(view)));
        let values = Vec::from_iter(values);
        let hull = Range::new(values[0], values[values.len() - 1]);
        let is_dense = hull.size() <= SMALL_DOMAIN && hull.min.abs() < MODEST;
        let values = if is_dense { hull.values().collect() } else { values };
        if values.len() as u64 > SMALL_DOMAIN {
            return Ok(false);
        }
        let constants: Vec<AnyView> =
            values.iter().map(|&value| AnyView::constant(value)).collect();
        let mut ranks = Vec::new();
        for &view in views {
            ranks.push(if is_dense {
                self.position(view, hull.min, values.len())?
            } else {
                let rank = self.new_int(Range::new(0, values.len() as i64 - 1));
                self.element(rank, 0, &constants, view, None)?;
                rank
            });
        }
        let ranks = self.all_shifted(ranks)?;
        self.post_redundant(Flow::new(ranks, values.into_iter().map(limits).collect()));
        Ok(true)
    }

    /// `forward[i] = j` exactly if `backward[j] = i`, for arrays of one length that start at their
    /// bases. Clauses propagate values, and that each value is taken. Where they would be too many,
    /// only fixed values propagate.
    pub fn inverse(
        &mut self,
        forward: &[AnyView],
        forward_base: i64,
        backward: &[AnyView],
        backward_base: i64,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let forward = self.positions(forward, backward_base)?;
        let backward = self.positions(backward, forward_base)?;
        let pairs = forward.iter().chain(&backward).map(|&view| self.size(view) as usize).sum();
        let has_clauses = strength != Some(Strength::Value) && self.may_encode(pairs);
        for (from, to) in [(&forward, &backward), (&backward, &forward)] {
            if !has_clauses {
                self.all_different(from, &[], Some(Strength::Value))?;
                let (from, to) = (self.all_shifted(from.clone())?, self.all_shifted(to.clone())?);
                self.engine.post(Channel { from, to });
                continue;
            }
            for (index, &view) in (0..).zip(from) {
                for value in self.values(view) {
                    self.imply(view.equal_to(value), to[value as usize].equal_to(index))?;
                }
            }
        }
        self.count_distinct(&forward, &[], strength.unwrap_or(Strength::Value))
    }

    /// Views that index an array as long as their own, which starts at `base`, counted from 0.
    pub(super) fn positions(
        &mut self,
        views: &[AnyView],
        base: i64,
    ) -> Result<Vec<AnyView>, Abort> {
        views.iter().map(|&view| self.position(view, base, views.len())).collect()
    }

    /// The views take `count` different values. It counts the values that are taken, or, where
    /// those are many, the views that are the first to take theirs.
    pub fn count_values(&mut self, views: &[AnyView], count: AnyView) -> Result<(), Abort> {
        let mut counted = Vec::new();
        let pairs = (views.len() as u64).saturating_pow(2);
        if views.iter().fold(0_u64, |sum, &view| sum.saturating_add(self.size(view)))
            <= pairs.saturating_mul(4)
        {
            let mut choices: Vec<(i64, AnyView)> = views
                .iter()
                .flat_map(|&view| self.values(view).into_iter().map(move |value| (value, view)))
                .collect();
            choices.sort_by_key(|&(value, _)| value);
            for takers in choices.chunk_by(|a, b| a.0 == b.0) {
                let takes: Vec<Lit> =
                    takers.iter().map(|&(value, view)| self.lit(view.equal_to(value))).collect();
                counted.push(self.any(takes)?);
            }
        } else {
            for (index, &view) in views.iter().enumerate() {
                let repeats = views[..index]
                    .iter()
                    .map(|&earlier| self.is_equal(earlier, view))
                    .collect::<Result<Vec<_>, _>>()?;
                counted.push(!self.any(repeats)?);
            }
        }
        self.confine(count, Range::new(0, views.len() as i64))?;
        self.count_true(counted, count)?;
        let (views, count) = (self.all_shifted(views.iter().copied())?, self.shifted(count)?);
        self.post_redundant(DisjointIntervals::new(views, count));
        Ok(())
    }
}
