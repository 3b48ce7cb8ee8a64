//! Constraints on the order of values, which one scan from the left decides.

use fastrand::Rng;
use hashbrown::HashMap;

use super::measure::{Measure, Wish};

pub enum Order {
    /// The first `left` arguments come before the others.
    Lex { left: usize, is_strict: bool },
    /// A value that has a rank occurs only after that of the rank before. Ranks count from 1.
    Chain { ranks: HashMap<i64, i64> },
    /// The same, where each positive value is its own rank.
    Sequence,
}

impl Order {
    /// The items that come too early.
    fn early<'a>(&'a self, items: &'a [i64]) -> impl Iterator<Item = usize> + 'a {
        let mut highest = 0;
        (0..items.len()).filter(move |&slot| {
            let rank = match self {
                Self::Chain { ranks } => ranks.get(&items[slot]).copied().unwrap_or(0),
                _ => items[slot],
            };
            highest += i64::from(rank == highest + 1);
            rank > highest
        })
    }
}

fn first_difference(arguments: &[i64], left: usize) -> Option<usize> {
    let (left, right) = arguments.split_at(left);
    left.iter().zip(right).position(|(left, right)| left != right)
}

impl Measure for Order {
    fn violation(&mut self, arguments: &[i64]) -> u64 {
        let Self::Lex { left, is_strict } = *self else {
            return self.early(arguments).count() as u64;
        };
        let (left, right) = arguments.split_at(left);
        (if is_strict { left >= right } else { left > right }).into()
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let Self::Lex { left, .. } = *self else {
            return self.early(arguments).next().map(Wish::any);
        };
        let slot = random.usize(..=first_difference(arguments, left)?);
        Some(match random.bool() {
            true => Wish::to(slot, arguments[left + slot] - 1),
            false => Wish::to(left + slot, arguments[slot] + 1),
        })
    }

    fn cost(&self, arity: usize) -> usize {
        1 + arity / if matches!(self, Self::Lex { .. }) { 16 } else { 2 }
    }
}
