//! `entries[index] = result`.

use super::abort::Abort;
use super::loader::Loader;
use super::membership::restrict;
use super::uniform::{Shifted, with_views};
use crate::engine::{LIMIT, Learning, Lit};
use crate::problem::Strength;
use crate::propagators::{ElementAtMost, ElementDomain, SMALL_DOMAIN};
use crate::ranges::{Cache, Range, of_sorted, union};
use crate::views::{AnyView, BoolAsInt, Constant, IntView, View};

/// Without an annotation or learning, a result of up to this many values is kept domain consistent.
/// With learning, that saves fewer conflicts than it costs.
const NARROW_RESULT: u64 = 64;

/// The union of the entries' domains is given up beyond this many ranges.
const MOST_RANGES: usize = 256;

impl<L: Learning> Loader<'_, L> {
    /// The first entry has the index `base`.
    pub fn element(
        &mut self,
        index: AnyView,
        base: i64,
        entries: &[AnyView],
        result: AnyView,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let index = self.position(index, base, entries.len())?;
        let choices = self.values(index);
        let entry = |choice: i64| entries[choice as usize];
        if let [choice] = choices[..] {
            return self.equal_if(Lit::TRUE, entry(choice), result);
        }
        let constants: Option<Vec<_>> =
            choices.iter().map(|&choice| Some((self.fixed(entry(choice))?, choice))).collect();
        if let Some(mut pairs) = constants {
            pairs.sort_unstable();
            restrict(
                result,
                of_sorted(pairs.iter().map(|&(value, _)| value)),
                &mut self.engine.store,
            )?;
            if self.needs_justification || self.may_encode(pairs.len()) {
                return self.encode_constants(index, &pairs, result);
            }
            let values = entries.iter().map(|&entry| self.bounds(entry).min).collect::<Vec<_>>();
            let index = self.shifted(index)?;
            for (sign, result) in [(1, result), (-1, -result)] {
                let entries = values.iter().map(|value| Constant(sign * value)).collect();
                let result = self.affine(result)?;
                self.element_at_most(index, entries, result);
            }
            return Ok(());
        }
        self.restrict_to_union(result, choices.iter().map(|&choice| entry(choice)))?;
        let index = self.shifted(index)?;
        self.variable_element(index, entries, result, strength)
    }

    fn element_at_most(
        &mut self,
        index: Shifted,
        entries: Box<[impl IntView]>,
        result: impl IntView,
    ) {
        let propagator = ElementAtMost::new(index, entries, result, &mut self.engine.store);
        self.engine.post(propagator);
    }

    /// Gives `result` only the values of `entries`, so that its domain is as small as it will get.
    fn restrict_to_union(
        &mut self,
        result: AnyView,
        entries: impl Iterator<Item = AnyView>,
    ) -> Result<(), Abort> {
        let (mut values, mut grown) = (Cache::default(), Cache::default());
        for entry in entries {
            let Range { min, max } = self.bounds(entry);
            if min == -LIMIT || max == LIMIT || values.ranges().count() > MOST_RANGES {
                return Ok(());
            }
            match self.size(entry) <= SMALL_DOMAIN {
                true => grown.fill(union(values.ranges(), entry.ranges(&self.engine.store))),
                false => grown.fill(union(values.ranges(), std::iter::once(Range::new(min, max)))),
            }
            std::mem::swap(&mut values, &mut grown);
        }
        Ok(restrict(result, values.ranges(), &mut self.engine.store)?)
    }

    /// Domain consistency by clauses, given the (value, index) pairs in order.
    fn encode_constants(
        &mut self,
        index: AnyView,
        pairs: &[(i64, i64)],
        result: AnyView,
    ) -> Result<(), Abort> {
        self.name_values(index);
        self.name_values(result);
        for supports in pairs.chunk_by(|a, b| a.0 == b.0) {
            let has_value = result.equal_to(supports[0].0);
            let chosen = supports.iter().map(|&(_, choice)| index.equal_to(choice));
            self.tie_to_supports(has_value, chosen)?;
        }
        Ok(())
    }

    fn variable_element(
        &mut self,
        index: Shifted,
        entries: &[AnyView],
        result: AnyView,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let views = std::iter::once(result).chain(entries.iter().copied());
        if let Some(lits) = self.as_booleans(views.clone()) {
            for negate in [false, true] {
                let views: Vec<_> =
                    lits.iter().map(|lit| BoolAsInt(lit.negated_if(negate))).collect();
                self.element_at_most(index, views[1..].into(), views[0]);
            }
            return Ok(());
        }
        let widest = match strength {
            Some(Strength::Domain) => SMALL_DOMAIN,
            Some(_) => 0,
            None if L::ON => 0,
            None => NARROW_RESULT,
        };
        let by_values = self.bounds(result).size() <= widest
            && entries.iter().all(|&entry| self.size(entry) <= SMALL_DOMAIN);
        // With learning, the bounds propagators are posted in any case, for their better reasons.
        if L::ON || !by_values {
            for views in
                [self.uniform(views.clone())?, self.uniform(views.clone().map(|view| -view))?]
            {
                with_views!(views, |views| self.element_at_most(
                    index,
                    views[1..].into(),
                    views[0]
                ));
            }
        }
        if by_values {
            with_views!(self.uniform(views)?, |views| {
                let store = &mut self.engine.store;
                let propagator = ElementDomain::new(index, views[1..].into(), views[0], store);
                self.engine.post(propagator);
            });
        }
        Ok(())
    }
}
