//! Corrects a vector from the simplex, so that linear conditions hold for it exactly.
//!
//! The conditions have no constant terms, so the vector's length does not matter and all arithmetic
//! can be on integers. A condition that is broken is taken to be one that should have come out as
//! 0. Those equations are solved by fraction-free Gaussian elimination, and every unknown that is
//! not a pivot keeps its guess.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Float, One, Signed, Zero};

/// Elimination gives up after about this many products of machine words.
const MOST_WORK: u64 = 2_000_000_000;

type Terms = BTreeMap<usize, BigInt>;

/// A weighted sum of the unknowns.
pub struct Combination {
    terms: Terms,
    denominator: BigInt,
}

/// The signs that a combination may have. It may always be 0.
pub struct Condition {
    pub sum: Combination,
    pub may_be_negative: bool,
    pub may_be_positive: bool,
}

impl FromIterator<(usize, BigRational)> for Combination {
    /// The unknowns are distinct.
    fn from_iter<I: IntoIterator<Item = (usize, BigRational)>>(terms: I) -> Self {
        let terms: Vec<_> = terms.into_iter().filter(|(_, factor)| !factor.is_zero()).collect();
        let denominator =
            terms.iter().fold(BigInt::one(), |common, (_, factor)| common.lcm(factor.denom()));
        let whole = |factor: &BigRational| factor.numer() * (&denominator / factor.denom());
        let terms = terms.iter().map(|(unknown, factor)| (*unknown, whole(factor))).collect();
        Self { terms, denominator }
    }
}

impl Combination {
    pub fn at(&self, values: &[BigInt]) -> BigRational {
        BigRational::new_raw(dot(&self.terms, values), self.denominator.clone())
    }
}

impl Condition {
    fn holds(&self, values: &[BigInt]) -> bool {
        let sum = dot(&self.sum.terms, values);
        (self.may_be_negative || !sum.is_negative()) && (self.may_be_positive || !sum.is_positive())
    }
}

/// A vector in nearly the direction of `guess` that meets all conditions. Each entry has the sign
/// of its guess or is 0, and at worst all are 0. The guesses are finite and not 0.
pub fn correct(guess: &[f64], conditions: &[Condition], stop: &AtomicBool) -> Option<Vec<BigInt>> {
    let keeps_sign = |(unknown, &value): (usize, &f64)| Condition {
        sum: Combination::from_iter([(unknown, BigRational::one())]),
        may_be_negative: value < 0.0,
        may_be_positive: value > 0.0,
    };
    let signs: Vec<_> = guess.iter().enumerate().map(keeps_sign).collect();
    let mut system = Echelon { guess: as_integers(guess), rows: Vec::new(), work: 0 };
    loop {
        let values = system.solution();
        let mut broken: Vec<_> =
            conditions.iter().chain(&signs).filter(|condition| !condition.holds(&values)).collect();
        if broken.is_empty() {
            return Some(values);
        }
        // Short equations go first, since they fill the others least.
        broken.sort_by_key(|condition| condition.sum.terms.len());
        for condition in broken {
            if system.work > MOST_WORK || stop.load(Ordering::Relaxed) {
                return None;
            }
            system.add(condition.sum.terms.clone());
        }
    }
}

/// Equations `Σ terms = 0`, each with a pivot that no later one mentions.
struct Echelon {
    guess: Vec<BigInt>,
    rows: Vec<(usize, Terms)>,
    work: u64,
}

impl Echelon {
    fn add(&mut self, mut terms: Terms) {
        for (pivot, row) in &self.rows {
            let Some(multiple) = terms.get(pivot).cloned() else { continue };
            terms.values_mut().for_each(|factor| *factor *= &row[pivot]);
            for (&unknown, factor) in row {
                *terms.entry(unknown).or_default() -= factor * &multiple;
            }
            terms.retain(|_, factor| !factor.is_zero());
            let common = terms.values().fold(BigInt::zero(), |common, factor| gcd(factor, &common));
            terms.values_mut().for_each(|factor| *factor /= &common);
            self.work += terms.len() as u64 * (8 + multiple.bits() / 64).pow(2);
        }
        // The unknown that contributes most has to change least, relative to its size.
        let share =
            |&(&unknown, factor): &(&usize, &BigInt)| factor.bits() + self.guess[unknown].bits();
        if let Some((&pivot, _)) = terms.iter().max_by_key(share) {
            self.rows.push((pivot, terms));
        }
    }

    fn solution(&self) -> Vec<BigInt> {
        let mut values = self.guess.clone();
        for (pivot, row) in self.rows.iter().rev() {
            values[*pivot].set_zero();
            let (rest, factor) = (dot(row, &values), &row[pivot]);
            let stretch = factor.abs() / gcd(&rest, factor);
            values.iter_mut().for_each(|value| *value *= &stretch);
            values[*pivot] = -rest * stretch / factor;
        }
        values
    }
}

fn dot(terms: &Terms, values: &[BigInt]) -> BigInt {
    terms.iter().map(|(&unknown, factor)| factor * &values[unknown]).sum()
}

/// The library's binary algorithm is slow where one number divides the other, which is common here.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_zero() { a.abs() } else { b.gcd(&(a % b)) }
}

/// The same vector, stretched by a power of two.
fn as_integers(values: &[f64]) -> Vec<BigInt> {
    let parts = || values.iter().map(|value| value.integer_decode());
    let least = parts().map(|(_, exponent, _)| exponent).min().unwrap_or(0);
    parts()
        .map(|(mantissa, exponent, sign)| (BigInt::from(mantissa) * sign) << (exponent - least))
        .collect()
}
