//! The rows, cuts and sums of the relaxation. Each is derived when a claim first needs it, and
//! deleted once the relaxation has dropped it.

use std::sync::{Arc, Weak};

use ethnum::I256;
use hashbrown::HashMap;

use super::linear::Inequality;
use crate::origin::Origin;
use crate::proof::formula::{Literal, Statement, Sum, Unknown, big_m, in_bits};
use crate::proof::prover::{Prover, Unjustified};
use crate::proof::script::{Combination, Line, Script};
use crate::relax::{Derivation, Fact, Parents, Terms};
use crate::views::{Either, Indicator};

/// What has been derived so far.
#[derive(Default)]
pub struct Facts {
    /// The sum of each derived line, which states `sum ≤ 0`.
    sums: HashMap<Line, Arc<Sum>>,
    /// The facts that claims came from, which are short-lived, and all other facts.
    claimed: Vec<(Weak<Fact>, Line)>,
    others: Vec<(Weak<Fact>, Line)>,
    /// How many others there were when the dead ones were last deleted.
    survivors: usize,
    /// For an unknown and one of its root bounds, the constraint that states that bound on its digits.
    root_bounds: HashMap<(Unknown, Literal), Line>,
}

impl Facts {
    pub fn discard_dead(&mut self, script: &mut Script) {
        let mut sweep = |facts: &mut Vec<(Weak<Fact>, Line)>| {
            for (_, line) in facts.extract_if(.., |(fact, _)| fact.strong_count() == 0) {
                self.sums.remove(&line);
                script.discard(line);
            }
        };
        sweep(&mut self.claimed);
        if 8 * self.others.len() > 9 * self.survivors {
            sweep(&mut self.others);
            self.survivors = self.others.len();
        }
    }
}

/// A sum of inequalities, with the coefficients that it has so far.
#[derive(Default)]
struct Total {
    combination: Combination,
    terms: Vec<(I256, Unknown)>,
}

impl Total {
    /// Adds only the terms of an inequality. The caller accounts for its line.
    fn expect(&mut self, sum: &Sum, times: I256) {
        self.terms.extend(sum.terms.iter().map(|&(by, unknown)| (times * by, unknown)));
    }

    fn add(&mut self, line: Line, sum: &Sum, times: I256) {
        self.combination.add(line, times);
        self.expect(sum, times);
    }
}

impl Prover<'_> {
    /// The fact's constraint, and the sum that it keeps at or below 0. The case must be the root.
    pub fn claimed_fact(
        &mut self,
        fact: &Arc<Fact>,
        facts: &mut Facts,
    ) -> Result<(Line, Arc<Sum>), Unjustified> {
        let is_new = fact.number.get().is_none();
        let derived = self.fact(fact, facts)?;
        if is_new {
            facts.claimed.extend(facts.others.pop());
        }
        Ok(derived)
    }

    fn fact(
        &mut self,
        fact: &Arc<Fact>,
        facts: &mut Facts,
    ) -> Result<(Line, Arc<Sum>), Unjustified> {
        if let Some(line) = fact.number.get().copied().map(Line) {
            return Ok((line, facts.sums[&line].clone()));
        }
        let sum = Arc::new(self.sum_of(&fact.terms, fact.bound)?);
        let line = match fact.take_derivation().ok_or(Unjustified)? {
            Derivation::Given { origin, big_m } => self.restate(&sum, origin, big_m, facts)?,
            Derivation::Division { parents, divisor } => {
                let total = self.total(&parents, facts)?;
                self.divide(total, divisor, &sum, facts)
            }
            Derivation::Split { first, divisor, split, weight, second } => {
                let totals = [self.total(&first, facts)?, self.total(&second, facts)?];
                let split = self.sum_of(&split, 0)?;
                self.split(&sum, totals, divisor, &split, weight.into(), facts)
            }
        };
        fact.number.get_or_init(|| line.0);
        facts.sums.insert(line, sum.clone());
        facts.others.push((Arc::downgrade(fact), line));
        Ok((line, sum))
    }

    fn sum_of(&mut self, terms: &Terms, bound: i128) -> Result<Sum, Unjustified> {
        let mut sum = Sum::new(Vec::with_capacity(terms.len()), -bound);
        for &(by, view) in terms {
            sum.terms.push(match view {
                Either::Left(var) => (by, self.dictionary.integer(var.id()).ok_or(Unjustified)?),
                Either::Right(Indicator(atom)) => match self.literal(atom)? {
                    Literal { unknown, is_negated: false } => (by, unknown),
                    Literal { unknown, is_negated: true } => {
                        sum.constant += by;
                        (-by, unknown)
                    }
                },
            });
        }
        Ok(sum.merged())
    }

    fn total(&mut self, parents: &Parents, facts: &mut Facts) -> Result<Total, Unjustified> {
        let mut total = Total::default();
        for (times, parent) in parents {
            let (line, sum) = self.fact(parent, facts)?;
            total.add(line, &sum, I256::from(*times));
        }
        Ok(total)
    }

    /// Cancels what a total has beyond `times · wanted` by the bounds of the root.
    fn reduce(
        &mut self,
        mut total: Total,
        times: i128,
        wanted: &Sum,
        facts: &mut Facts,
    ) -> Combination {
        total.expect(wanted, (-times).into());
        let Total { mut combination, mut terms } = total;
        terms.sort_by_key(|term| term.1);
        for terms in terms.chunk_by(|a, b| a.1 == b.1) {
            let (rest, unknown) = (terms.iter().map(|term| term.0).sum::<I256>(), terms[0].1);
            if rest == 0 {
                continue;
            }
            match self.least_bound(rest, unknown) {
                Literal::TRUE => self.cancel(rest, unknown, &mut combination),
                bound => {
                    let line = facts
                        .root_bounds
                        .entry((unknown, bound))
                        .or_insert_with(|| self.state_bound(rest > 0, unknown));
                    combination.add(*line, rest.abs());
                }
            }
        }
        combination
    }

    fn state_bound(&mut self, is_lower: bool, unknown: Unknown) -> Line {
        let (bounds, bits) = (self.bounds(unknown), self.atoms.bits(unknown));
        let (sign, bound) = if is_lower { (1, bounds.min) } else { (-1, bounds.max) };
        let offset = i128::from(bound.abs_diff(bits.min));
        self.script.propagated(format_args!("{}>= {}", bits.times(sign), sign * offset))
    }

    fn divide(&mut self, total: Total, divisor: i128, wanted: &Sum, facts: &mut Facts) -> Line {
        let mut combination = self.reduce(total, divisor, wanted, facts);
        if combination.is_empty() {
            return self.script.propagated(">= 0");
        }
        combination.divide(divisor.into());
        self.script.combine(&combination)
    }

    /// See [`Derivation::Split`].
    fn split(
        &mut self,
        wanted: &Sum,
        totals: [Total; 2],
        divisor: i128,
        split: &Sum,
        weight: I256,
        facts: &mut Facts,
    ) -> Line {
        let [mut first, mut second] = totals;
        first.expect(wanted, I256::MINUS_ONE);
        second.expect(wanted, I256::MINUS_ONE);
        second.expect(split, weight);
        let mut first = self.reduce(first, divisor, split, facts);
        let mut second = self.reduce(second, 0, split, facts);
        let (negated, atoms) = (-wanted.clone(), &*self.atoms);
        let (terms, constant) = in_bits(&negated, |unknown| atoms.bits(unknown));
        self.script.by_contradiction(format_args!("{terms}>= {}", -constant), |script, negation| {
            first.add(negation, I256::ONE);
            first.divide(divisor.into());
            second.add(negation, I256::ONE);
            second.add(script.combine(&first), weight);
            script.combine(&second);
        })
    }

    /// Derives a row from its statement. Under a condition, the row may have a smaller big M than
    /// the statement. That is proved by contradiction: if the row is violated, the condition holds,
    /// and then the row and the statement are the same inequality.
    fn restate(
        &mut self,
        row: &Sum,
        origin: Origin,
        own_m: i128,
        facts: &mut Facts,
    ) -> Result<Line, Unjustified> {
        let Origin::Source(number) = origin else { return Err(Unjustified) };
        let (formula, line, mut total) =
            (self.formula, self.line_of(number as usize), Total::default());
        let given = match &formula.statements[number as usize] {
            Statement::Clause(literals) => {
                total.add(line, &literals.iter().copied().map(|literal| !literal).sum(), I256::ONE);
                return Ok(self.divide(total, 1, row, facts));
            }
            Statement::AtMost(condition, sum) => Inequality::new(line, *condition, sum),
            Statement::Equal(condition, sum) => {
                let without_m = if condition.is_negated { own_m } else { -own_m };
                let body = row.clone() + Sum::new(vec![(without_m, condition.unknown)], 0);
                Inequality::new(line, *condition, sum).side_like(&body.merged())
            }
        };
        let (sum, condition) = (given.sum.clone() * given.sign as i64, Sum::from(given.condition));
        let given_m = big_m(&sum, formula);
        total.add(given.line, &sum, I256::ONE);
        total.expect(&condition, given_m);
        Ok(match own_m {
            0 => self.divide(total, 1, row, facts),
            _ => self.split(
                row,
                [Total::default(), total],
                own_m,
                &-condition,
                given_m - own_m,
                facts,
            ),
        })
    }
}
