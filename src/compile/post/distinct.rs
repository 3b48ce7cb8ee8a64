//! `all_different`.

use std::collections::HashSet;

use fzn_lib::Strength;

use super::uniform::with_views;
use super::{Abort, Poster};
use crate::engine::{Atom, LIMIT, Learning};
use crate::propagators::{DistinctBounds, DistinctValues};
use crate::views::AnyView;

impl<L: Learning> Poster<'_, L> {
    pub fn all_different(
        &mut self,
        views: &[AnyView],
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let mut seen = HashSet::new();
        if !views.iter().all(|view| seen.insert(view)) {
            return self.require(Atom::FALSE);
        }
        let by_bounds = strength != Some(Strength::Value)
            && views.len() > 2
            && views.iter().all(|&view| self.magnitude(view) < LIMIT - views.len() as i64);
        with_views!(self.uniform(views.iter().copied())?, |views| {
            if by_bounds {
                self.engine.post(DistinctBounds::new(views.clone()));
            }
            let by_values = DistinctValues::new(views, &mut self.engine.store);
            self.engine.post(by_values);
        });
        Ok(())
    }
}
