//! Small constraints that are held back until all are known, so that they can be merged.

use ethnum::I256;
use hashbrown::HashMap;

use super::cliques::{Cover, cover};
use crate::compile::sum::{Addend, Relation, Sum};
use crate::engine::{Domains, IntVar, LIMIT, Lit};
use crate::tuning::Tuning;
use crate::views::{Either, View};

#[derive(Default)]
pub struct Pool {
    /// Each holds if its literal does.
    inequalities: Vec<(Lit, Sum)>,
    differences: Vec<[IntVar; 2]>,
    /// Pairs that are not both true.
    exclusions: Vec<[Lit; 2]>,
}

pub struct Merged {
    pub inequalities: Vec<(Lit, Sum)>,
    pub distinct: Cover<IntVar>,
    pub exclusive: Cover<Lit>,
}

impl Pool {
    /// Takes `control → sum`, or gives it back.
    pub fn hold_sum(&mut self, control: Lit, sum: Sum) -> Option<Sum> {
        match (sum.relation, &sum.terms[..]) {
            (Relation::AtMost, _) => self.inequalities.push((control, sum)),
            (
                Relation::NotEqual,
                &[
                    Addend { factor: 1, var: Either::Left(x) },
                    Addend { factor: 1, var: Either::Left(y) },
                ],
            ) if control == Lit::TRUE && sum.constant == 0 && x.is_negated() != y.is_negated() => {
                self.differences.push([x.id().var(), y.id().var()]);
            }
            _ => return Some(sum),
        }
        None
    }

    /// Takes a clause of two literals of different variables.
    pub fn hold_clause(&mut self, [a, b]: [Lit; 2]) {
        self.exclusions.push([!a, !b]);
    }

    pub fn merge(self, domains: &Domains, tuning: &Tuning) -> Merged {
        let tightened = self
            .inequalities
            .into_iter()
            .filter_map(|(control, sum)| Some((control, tighten(sum, domains)?)));
        Merged {
            inequalities: undominated(tightened.collect()),
            distinct: cover(self.differences, tuning.smallest_distinct_clique),
            exclusive: cover(self.exclusions, tuning.smallest_exclusive_clique),
        }
    }
}

/// Nothing if the inequality is entailed. A Boolean whose falsehood alone satisfies it needs no
/// greater coefficient than what the maxima exceed the bound by (Savelsbergh, 1994).
fn tighten(mut sum: Sum, domains: &Domains) -> Option<Sum> {
    if sum.terms.iter().any(|term| term.var.max(domains) == LIMIT) {
        return Some(sum);
    }
    let greatest = |term: &Addend| I256::from(term.factor) * I256::from(term.var.max(domains));
    let excess = sum.terms.iter().map(greatest).sum::<I256>() - sum.constant;
    if excess <= 0 {
        return None;
    }
    for term in &mut sum.terms {
        if matches!(term.var, Either::Right(_))
            && term.var.max(domains) == 1
            && excess < term.factor
        {
            sum.constant -= term.factor - excess.as_i128();
            term.factor = excess.as_i128();
        }
    }
    sum.divide();
    Some(sum)
}

/// Of the inequalities over the same terms, those that no other implies.
fn undominated(mut inequalities: Vec<(Lit, Sum)>) -> Vec<(Lit, Sum)> {
    let mut tightest: HashMap<(Lit, &[Addend]), usize> = HashMap::with_capacity(inequalities.len());
    for (index, (control, sum)) in inequalities.iter().enumerate() {
        let best = tightest.entry((*control, &sum.terms)).or_insert(index);
        if sum.constant < inequalities[*best].1.constant {
            *best = index;
        }
    }
    let mut is_kept = vec![false; inequalities.len()];
    for (&(control, terms), &index) in &tightest {
        let implies =
            |&plain: &usize| inequalities[plain].1.constant <= inequalities[index].1.constant;
        is_kept[index] =
            control == Lit::TRUE || !tightest.get(&(Lit::TRUE, terms)).is_some_and(implies);
    }
    drop(tightest);
    let mut is_kept = is_kept.into_iter();
    inequalities.retain(|_| is_kept.next() == Some(true));
    inequalities
}
