//! The global constraints on sets.

use super::operand::{Set, with_sets};
use crate::engine::{Learning, Lit};
use crate::load::abort::Abort;
use crate::load::control::Control;
use crate::load::loader::Loader;
use crate::problem::Comparison;
use crate::problem::Indexed;
use crate::propagators::{AllDisjoint, Covered, Subset};
use crate::ranges::{Range, intersection, union};
use crate::views::set::{BoolsAsSet, Singleton};
use crate::views::{AnyView, View};

fn pairs(sets: &[Set]) -> impl Iterator<Item = [Set; 2]> {
    let before = |(index, y): (usize, &Set)| {
        let y = y.clone();
        sets[..index].iter().map(move |x| [x.clone(), y.clone()])
    };
    sets.iter().enumerate().flat_map(before)
}

impl<L: Learning> Loader<'_, L> {
    pub fn all_disjoint(&mut self, sets: &[Set]) -> Result<(), Abort> {
        let variables: Vec<_> = sets.iter().filter(|set| matches!(set, Set::Variable(_))).collect();
        let is_many = variables.len() > 2;
        if is_many {
            with_sets!(self.uniform_sets(variables.iter().copied())?, |sets| self
                .engine
                .post(AllDisjoint(sets)));
            let values = sets.iter().fold(Vec::new(), |values, set| {
                union(values.into_iter(), self.possible(set).into_iter()).collect()
            });
            let room = values.iter().map(|range| i128::from(range.size())).sum::<i128>();
            if let Ok(room) = i64::try_from(room) {
                let sizes = sets.iter().map(|set| (1, set.size()));
                self.compare(sizes.chain([(-room, AnyView::constant(1))]), Comparison::LessEqual)?;
            }
        }
        if is_many && variables.len() == sets.len() {
            return Ok(());
        }
        let is_covered =
            |pair: &[Set; 2]| is_many && matches!(pair, [Set::Variable(_), Set::Variable(_)]);
        pairs(sets)
            .filter(|pair| !is_covered(pair))
            .try_for_each(|pair| self.intersection(&pair, &Set::EMPTY))
    }

    pub fn partition(&mut self, sets: &[Set], whole: &Set) -> Result<(), Abort> {
        self.union(sets, whole)?;
        self.all_disjoint(sets)?;
        self.compare_sizes(whole.size(), Comparison::Equal, sets)
    }

    /// Any two of the sets have at most one common member.
    pub fn at_most_one_common(&mut self, sets: &[Set]) -> Result<(), Abort> {
        for pair in pairs(sets) {
            let [x, y] = pair.each_ref().map(|set| self.possible(set).into_iter());
            let common = self.new_set(&intersection(x, y).collect::<Vec<_>>())?;
            self.require(common.size().at_most(1))?;
            self.intersection(&pair, &common)?;
        }
        Ok(())
    }

    pub fn all_different_sets(&mut self, sets: &[Set]) -> Result<(), Abort> {
        pairs(sets).try_for_each(|[x, y]| self.sets_equal(!Control::ALWAYS, &x, &y))
    }

    /// `ints[i] = j` exactly if `i ∈ sets[j]`.
    pub fn int_set_channel(
        &mut self,
        ints: &Indexed<AnyView>,
        sets: &Indexed<Set>,
    ) -> Result<(), Abort> {
        for (&x, index) in ints.entries() {
            self.position(x, sets.base, sets.items.len())?;
            sets.entries().try_for_each(|(set, value)| {
                self.imply_both_ways(x.equal_to(value), set.has(index))
            })?;
        }
        self.confine_sets(&sets.items, &Set::indices(ints))?;
        self.compare_sizes(Set::indices(ints).size(), Comparison::Equal, &sets.items)
    }

    /// `j ∈ forward[i]` exactly if `i ∈ backward[j]`.
    pub fn inverse_sets(
        &mut self,
        forward: &Indexed<Set>,
        backward: &Indexed<Set>,
    ) -> Result<(), Abort> {
        self.confine_sets(&forward.items, &Set::indices(backward))?;
        self.confine_sets(&backward.items, &Set::indices(forward))?;
        for (from, i) in forward.entries() {
            backward
                .entries()
                .try_for_each(|(to, j)| self.imply_both_ways(from.has(j), to.has(i)))?;
        }
        Ok(())
    }

    pub fn link_to_booleans(&mut self, set: &Set, booleans: Indexed<Lit>) -> Result<(), Abort> {
        let booleans = BoolsAsSet { lits: booleans.items.into(), base: booleans.base };
        let set = self.any_set(set);
        self.engine.post(Subset { control: Lit::TRUE, x: booleans.clone(), y: set.clone() });
        self.engine.post(Subset { control: Lit::TRUE, x: set, y: booleans });
        Ok(())
    }

    /// `image = {ints[i] | i ∈ places}`
    pub fn range(
        &mut self,
        ints: &Indexed<AnyView>,
        places: &Set,
        image: &Set,
    ) -> Result<(), Abort> {
        self.confine_sets([places], &Set::indices(ints))?;
        let hull =
            self.possible(image).into_iter().reduce(|first, last| Range::new(first.min, last.max));
        let mut parts = Vec::new();
        for (&x, index) in ints.entries() {
            let is_chosen = self.lit(places.has(index));
            self.set_member(Control::only_if(is_chosen), x, image)?;
            if let Some(Range { min, max }) = hull
                && !self.is_false(is_chosen)
            {
                // It is `x` if that is chosen, and otherwise a value that the image cannot have.
                let contribution = self.new_int(Range::new(min - 1, max));
                self.imply_both_ways(is_chosen.into(), contribution.at_least(min))?;
                self.equal_if(is_chosen, contribution, x)?;
                parts.push(Singleton(self.shifted(contribution)?));
            }
        }
        let whole = self.any_set(image);
        self.engine.post(Covered::new(whole, parts.into()));
        self.compare_sizes(image.size(), Comparison::LessEqual, std::slice::from_ref(places))
    }

    /// `places = {i | ints[i] ∈ values}`
    pub fn roots(
        &mut self,
        ints: &Indexed<AnyView>,
        places: &Set,
        values: &Set,
    ) -> Result<(), Abort> {
        self.confine_sets([places], &Set::indices(ints))?;
        for (&x, index) in ints.entries() {
            let is_root = self.lit(places.has(index));
            self.set_member(Control::exactly_if(is_root), x, values)?;
        }
        Ok(())
    }

    /// The two sides take the same values: each singleton lies within the union of the other side.
    pub fn same_values(&mut self, left: &[AnyView], right: &[AnyView]) -> Result<(), Abort> {
        let mut singletons = |views: &[AnyView]| {
            Ok::<Box<[_]>, Abort>(
                self.all_shifted(views.iter().copied())?.into_iter().map(Singleton).collect(),
            )
        };
        let (left, right) = (singletons(left)?, singletons(right)?);
        for (wholes, parts) in [(&left, &right), (&right, &left)] {
            wholes.iter().for_each(|&whole| self.engine.post(Covered::new(whole, parts.clone())));
        }
        Ok(())
    }

    /// `total` is the weight of those of `values` that are in the set.
    pub fn weigh_members(
        &mut self,
        values: &[i64],
        weights: &[i64],
        set: &Set,
        total: AnyView,
    ) -> Result<(), Abort> {
        let members: Vec<_> =
            values.iter().map(|&value| AnyView::of(self.lit(set.has(value)))).collect();
        self.compare(weights.iter().copied().zip(members).chain([(-1, total)]), Comparison::Equal)
    }

    /// A proper prefix comes before the longer sequence.
    pub fn lex_of_sets(
        &mut self,
        left: &[Set],
        right: &[Set],
        is_strict: bool,
    ) -> Result<(), Abort> {
        let mut is_settled = Lit::FALSE;
        for (x, y) in left.iter().zip(right) {
            self.set_order(Control::only_if(!is_settled), x, y, false)?;
            let is_less = self.engine.store.new_bool();
            self.set_order(Control::exactly_if(is_less), x, y, true)?;
            is_settled = self.any([is_settled, is_less])?;
        }
        let may_tie = left.len() < right.len() || (left.len() == right.len() && !is_strict);
        self.clause([is_settled, may_tie.into()])
    }

    /// The first set that has just one of the two values has `first`.
    pub fn member_precede(&mut self, first: i64, second: i64, sets: &[Set]) -> Result<(), Abort> {
        let mut is_settled = Lit::FALSE;
        for set in sets {
            let [has_first, has_second] = [first, second].map(|value| self.lit(set.has(value)));
            self.clause([is_settled, has_first, !has_second])?;
            let settles = !self.any([!has_first, has_second])?;
            is_settled = self.any([is_settled, settles])?;
        }
        Ok(())
    }

    fn confine_sets<'s>(
        &mut self,
        sets: impl IntoIterator<Item = &'s Set>,
        bound: &Set,
    ) -> Result<(), Abort> {
        sets.into_iter().try_for_each(|set| self.subset_if(Lit::TRUE, set, bound))
    }
}
