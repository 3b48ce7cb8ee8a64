//! `all_different`, which tours use too.

use std::collections::HashSet;

use fzn_lib::Strength;

use super::statements::{Formula, Shape, Statement, pairs};
use super::sum::{Int, Literal, Sum};

/// `all_different` is stated value by value if it spans up to about this many values for each item,
/// and the number of items times the number of values is at most `MOST_CHOICES`.
const VALUES_PER_ITEM: u64 = 8;
const MOST_CHOICES: u64 = 1 << 21;

impl Formula {
    /// States that each value is taken at most once or, if there are many values, that each pair differs.
    pub(super) fn all_different(&mut self, items: Vec<Int>, strength: Option<Strength>) {
        let bounds = items.iter().map(|&item| self.bounds(item));
        let Some((first, last)) = bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return;
        };
        let count = items.len() as u64;
        if HashSet::<&Int>::from_iter(&items).len() < items.len() {
            return self.clause([]);
        } else if last.abs_diff(first) >= (VALUES_PER_ITEM * (count + 8)).min(MOST_CHOICES / count)
        {
            return pairs(&items).for_each(|(&x, &y)| self.nonzero_if(Literal::TRUE, x - y));
        }
        self.group(|formula| {
            for value in first..=last {
                let takers: Sum = items.iter().map(|&item| formula.equals(item, value)).sum();
                formula.statements.push(Statement::AtMost(Literal::TRUE, (takers - 1).merged()));
            }
            Shape::AllDifferent { items, first, strength }
        });
    }
}
