//! Claims that come from `all_different`.
//!
//! Whichever rule made the claim, its case has some items with fewer values between them than they
//! need (Hall, 1935), and a search for a matching finds those. That each takes one of the values, and
//! that no value is taken twice, add up to a contradiction (Elffers, Gocht, McCreesh and Nordström, 2020).

use ethnum::I256;

use crate::proof::formula::{Group, Int, Literal};
use crate::proof::prover::{Prover, Refutation, Unjustified};
use crate::proof::script::Combination;

/// The item matched to each value, from the least value on. It is kept from one claim to the next.
#[derive(Default)]
pub struct Matching(Vec<Option<usize>>);

/// Items, and all the values that they can take, which are too few.
struct Violator {
    items: Vec<usize>,
    values: Vec<usize>,
}

impl Prover<'_> {
    pub fn refute_all_different(
        &mut self,
        group: &Group,
        items: &[Int],
        first: i64,
        premises: &[Literal],
        matching: &mut Matching,
    ) -> Result<Refutation, Unjustified> {
        if self.has_equal_pair(premises) {
            return Ok(Refutation::Propagates);
        }
        matching.0.resize(group.statements.len(), None);
        let violator = self.find_violator(items, first, matching).ok_or(Unjustified)?;
        let mut sum = Combination::default();
        for &value in &violator.values {
            sum.add(self.line_of(group.statements.start + value), I256::ONE);
        }
        for &item in &violator.items {
            let Int::Unknown(int) = items[item] else { continue };
            let values = Vec::from_iter(self.values(items[item]));
            let choices = Vec::from_iter(
                values.iter().map(|&value| self.atoms.equals(int, value, self.script)),
            );
            if !choices.contains(&Literal::TRUE) {
                sum.add(self.clause_lemma(premises, &[int], &choices), I256::ONE);
            }
        }
        self.lemma(&sum);
        Ok(Refutation::Conflicts)
    }

    /// Whether the premises fix two items to the same value, which unit propagation refutes.
    fn has_equal_pair(&self, premises: &[Literal]) -> bool {
        let subjects = || premises.iter().map(|premise| self.atoms.subject(premise.unknown));
        let Some((x, y)) = subjects().min().zip(subjects().max()) else { return false };
        x != y && self.bounds(x).size() == 1 && self.bounds(x) == self.bounds(y)
    }

    fn values(&self, item: Int) -> impl Iterator<Item = i64> {
        self.bounds_of(item).values().filter(move |&value| self.can_take(item, value))
    }

    fn can_take(&self, item: Int, value: i64) -> bool {
        match item {
            Int::Fixed(own) => own == value,
            Int::Unknown(int) => self.contains(int, value),
        }
    }

    /// Looks for an augmenting path from each item that has no value.
    fn find_violator(
        &self,
        items: &[Int],
        first: i64,
        Matching(owners): &mut Matching,
    ) -> Option<Violator> {
        let mut own_values = vec![None; items.len()];
        for (place, owner) in owners.iter_mut().enumerate() {
            *owner = owner.filter(|&item| self.can_take(items[item], first + place as i64));
            owner.iter().for_each(|&item| own_values[item] = Some(place));
        }
        let mut reached_from = vec![None; owners.len()];
        'items: for start in 0..items.len() {
            if own_values[start].is_some() {
                continue;
            }
            let (mut seen, mut next) = (Violator { items: vec![start], values: Vec::new() }, 0);
            while let Some(&item) = seen.items.get(next) {
                next += 1;
                for place in self.values(items[item]).map(|value| value.abs_diff(first) as usize) {
                    if reached_from[place].is_some() {
                        continue;
                    }
                    reached_from[place] = Some(item);
                    seen.values.push(place);
                    if let Some(owner) = owners[place] {
                        seen.items.push(owner);
                        continue;
                    }
                    let mut free = Some(place);
                    while let Some((place, item)) =
                        free.and_then(|place| Some((place, reached_from[place]?)))
                    {
                        owners[place] = Some(item);
                        free = own_values[item].replace(place);
                    }
                    seen.values.iter().for_each(|&place| reached_from[place] = None);
                    continue 'items;
                }
            }
            return Some(seen);
        }
        None
    }
}
