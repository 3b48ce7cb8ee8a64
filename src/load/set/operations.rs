//! Sets that are functions of other variables, and the least and the greatest member of a set.

use super::operand::{Set, unpack, with_sets};
use crate::engine::{Learning, Lit};
use crate::load::abort::Abort;
use crate::load::control::Control;
use crate::load::loader::Loader;
use crate::problem::{Comparison, Domain, Strength};
use crate::propagators::{Covered, ElementSubset, Intersection, Subset};
use crate::ranges::{Range, Ranges, difference};
use crate::views::set::{SetView, UpFrom};
use crate::views::{AnyView, Offset, View};

impl<L: Learning> Loader<'_, L> {
    pub fn cardinality(&mut self, set: &Set, size: AnyView) -> Result<(), Abort> {
        self.equal_if(Lit::TRUE, set.size(), size)
    }

    /// `⋂ sets = result`. Under complements it is the union.
    pub fn intersection(&mut self, sets: &[Set], result: &Set) -> Result<(), Abort> {
        if let [x, y] = sets {
            with_sets!(self.uniform_sets([x, y, result])?, |sets| {
                let [x, y, z] = unpack(&sets);
                self.engine.post(Intersection { x, y, z });
            });
            return Ok(());
        }
        sets.iter().try_for_each(|set| self.subset_if(Lit::TRUE, result, set))?;
        self.cover(&!result, &sets.iter().map(|set| !set).collect::<Vec<_>>())
    }

    pub fn union(&mut self, sets: &[Set], result: &Set) -> Result<(), Abort> {
        self.intersection(&sets.iter().map(|set| !set).collect::<Vec<_>>(), &!result)?;
        if sets.len() == 2 {
            Ok(())
        } else {
            self.compare_sizes(result.size(), Comparison::LessEqual, sets)
        }
    }

    /// No value is in just one of the three sets, or in all of them.
    pub fn symmetric_difference(&mut self, x: Set, y: Set, z: Set) -> Result<(), Abort> {
        self.cover(&x, &[!&y, !&z])?;
        for (whole, parts) in [(&x, [&y, &z]), (&y, [&x, &z]), (&z, [&x, &y])] {
            let parts = parts.map(Set::clone);
            self.cover(whole, &parts)?;
            self.compare_sizes(whole.size(), Comparison::LessEqual, &parts)?;
        }
        Ok(())
    }

    /// `whole ⊆ ⋃ parts`
    fn cover(&mut self, whole: &Set, parts: &[Set]) -> Result<(), Abort> {
        with_sets!(self.uniform_sets([whole].into_iter().chain(parts))?, |sets| {
            let [whole] = unpack(&sets);
            self.engine.post(Covered::new(whole, sets[1..].into()));
        });
        Ok(())
    }

    /// Compares `count` with the sum of the sets' cardinalities.
    pub fn compare_sizes(
        &mut self,
        count: AnyView,
        comparison: Comparison,
        sets: &[Set],
    ) -> Result<(), Abort> {
        self.compare(sets.iter().map(|set| (-1, set.size())).chain([(1, count)]), comparison)
    }

    /// The first entry has the index 1.
    pub fn set_element(
        &mut self,
        index: AnyView,
        entries: &[Set],
        result: &Set,
    ) -> Result<(), Abort> {
        let position = self.position(index, 1, entries.len())?;
        let constants =
            self.values(position).into_iter().map(|choice| match &entries[choice as usize] {
                Set::Constant(members) => Some(&members[..]),
                Set::Variable(_) => None,
            });
        let sizes: Vec<_> = entries.iter().map(Set::size).collect();
        if let (Set::Variable(variable), Some(constants)) =
            (result, constants.collect::<Option<Vec<_>>>())
        {
            let id = variable.var.id();
            self.engine.store.keep_sets(id, &constants)?;
            let universe = self.engine.store.sets.universe(id).to_vec();
            let pairs =
                (constants.len() as u64).saturating_mul(Domain::from_iter(universe.clone()).size());
            if L::ON && usize::try_from(pairs).is_ok_and(|pairs| self.may_encode(pairs)) {
                self.encode_constant_sets(position, entries, result, &universe)?;
                return self.element(index, 1, &sizes, result.size(), Some(Strength::Bounds));
            }
        }
        let position = self.shifted(position)?;
        with_sets!(self.uniform_sets([result].into_iter().chain(entries))?, |sets| {
            for sets in [sets.iter().cloned().map(SetView::complement).collect(), sets] {
                let [result] = unpack(&sets);
                self.engine.post(ElementSubset::new(position, sets[1..].into(), result));
            }
        });
        self.element(index, 1, &sizes, result.size(), Some(Strength::Bounds))
    }

    /// The same as clauses, where each entry that can be chosen is a constant.
    fn encode_constant_sets(
        &mut self,
        position: AnyView,
        entries: &[Set],
        result: &Set,
        universe: &[Range],
    ) -> Result<(), Abort> {
        let choices = self.values(position);
        for &choice in &choices {
            let members = self.possible(&entries[choice as usize]);
            if difference(members.into_iter(), universe.iter().copied()).next().is_some() {
                self.require(!position.equal_to(choice))?;
            }
        }
        for value in universe.iter().copied().values() {
            for is_member in [true, false] {
                let agrees =
                    |choice: &&i64| entries[**choice as usize].has(value) == is_member.into();
                let supports = choices.iter().filter(agrees).map(|&at| position.equal_to(at));
                self.tie_to_supports(result.has(value).negated_if(!is_member), supports)?;
            }
        }
        Ok(())
    }

    pub fn least_member(&mut self, set: &Set, least: AnyView) -> Result<(), Abort> {
        self.set_member(Control::ALWAYS, least, set)?;
        let (x, y) = (self.any_set(set), UpFrom(self.shifted(least)?));
        self.engine.post(Subset { control: Lit::TRUE, x, y });
        Ok(())
    }

    pub fn greatest_member(&mut self, set: &Set, greatest: AnyView) -> Result<(), Abort> {
        self.set_member(Control::ALWAYS, greatest, set)?;
        let Offset { view, offset } = self.shifted(greatest)?;
        let above = UpFrom(Offset { view, offset: offset + 1 });
        let x = self.any_set(set);
        self.engine.post(Subset { control: Lit::TRUE, x, y: above.complement() });
        Ok(())
    }
}
