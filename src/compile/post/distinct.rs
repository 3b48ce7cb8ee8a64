//! `all_different` and its relatives.

use std::collections::HashSet;

use fzn_lib::Strength;

use super::uniform::with_views;
use super::{Abort, Poster, restrict};
use crate::engine::{LIMIT, Learning, Lit};
use crate::propagators::{DisjointIntervals, DistinctBounds, DistinctValues, Flow, SMALL_DOMAIN};
use crate::ranges::{Range, contains};
use crate::views::{AnyView, View};

/// Up to this many views of a permutation, learning is told that each value must be taken.
const LARGEST_PERMUTATION: usize = 256;

impl<L: Learning> Poster<'_, L> {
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
                .engine
                .post(DistinctBounds::new(views)));
        }
        Ok(())
    }

    /// Keeps the number of views that take each value within its `limits`, domain consistent. That
    /// is done only for a small range of values, and this tells whether it was.
    pub(super) fn flow(
        &mut self,
        views: &[AnyView],
        limits: impl Fn(i64) -> Range,
    ) -> Result<bool, Abort> {
        let Some(hull) = self
            .hull(views.iter().copied())
            .filter(|hull| hull.size() <= SMALL_DOMAIN && hull.min.abs() < 1 << 60)
        else {
            return Ok(false);
        };
        let limits: Box<[Range]> = hull.values().map(limits).collect();
        let positions = views
            .iter()
            .map(|&view| self.position(view, hull.min, limits.len()))
            .collect::<Result<Vec<_>, _>>()?;
        let positions = self.all_shifted(positions)?;
        self.engine.post(Flow::new(positions, limits));
        Ok(true)
    }

    /// `forward[i] = j` exactly if `backward[j] = i`, for arrays of one length that start at their
    /// bases. The clauses propagate values, and that each value is taken.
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
        for (from, to) in [(&forward, &backward), (&backward, &forward)] {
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

    /// View recovery has usually made these one variable already.
    pub fn all_equal(&mut self, views: &[AnyView]) -> Result<(), Abort> {
        views.windows(2).try_for_each(|pair| self.equal_if(Lit::TRUE, pair[0], pair[1]))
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
        self.engine.post(DisjointIntervals::new(views, count));
        Ok(())
    }
}
