//! Inequalities in exact arithmetic. Each operation leaves one that follows from the one before and
//! from the root bounds, or else gives nothing, as it does on overflow.

use std::sync::Arc;

use num_integer::Integer;

use super::columns::{Columns, Term};
use super::fact::{Derivation, Fact, Parents, over_views};
use super::row::Row;
use crate::simplex::Bounds;
use crate::views::float::{IntervalOps, enclose};

/// The limit on a row's coefficients, so that an `f64` holds each exactly.
const GREATEST_COEFFICIENT: i128 = 1 << 50;
/// The binary places to which a bound that is no integer is read.
const PLACES: u32 = 40;
/// Beside a real column, a coefficient is tightened in steps of this part of the rows' unit.
const FINE_STEPS: i128 = 1 << 10;

/// `Σ terms ≤ bound`, over distinct columns and with no coefficient 0.
#[derive(Clone, Debug, Default)]
pub struct Inequality {
    pub terms: Vec<Term<i128>>,
    pub bound: i128,
    /// For a proof: it follows from the sum of these and the root bounds.
    pub parents: Option<Parents>,
}

/// An integer that `coefficient · x` is at least, for any `x` within `bounds`.
#[inline]
pub fn least(coefficient: i128, bounds: Bounds) -> Option<i128> {
    let end = if coefficient < 0 { bounds.upper } else { bounds.lower };
    let whole = end as i64;
    if (whole as f64 == end && whole != i64::MAX) || coefficient == 0 {
        return coefficient.checked_mul(whole.into());
    } else if end.abs() > 1e30 {
        return None;
    }
    let fraction = (end - end.trunc()) * (1_u64 << PLACES) as f64;
    let fraction = if coefficient < 0 { fraction.ceil() } else { fraction.floor() };
    let of_fraction = coefficient.checked_mul(fraction as i128)? >> PLACES;
    coefficient.checked_mul(end.trunc() as i128)?.checked_add(of_fraction)
}

/// An integer that `coefficient · x` is at most, for any `x` within `bounds`.
#[inline]
pub fn most(coefficient: i128, bounds: Bounds) -> Option<i128> {
    least(coefficient.checked_neg()?, bounds)?.checked_neg()
}

impl Inequality {
    /// For a proof, records how it follows from the parents that it had before the last operation.
    pub fn derive(&mut self, columns: &Columns, derivation: impl FnOnce(Parents) -> Derivation) {
        if let Some(parents) = &mut self.parents {
            let derivation = derivation(std::mem::take(parents));
            parents.push((1, Fact::new(over_views(&self.terms, columns), self.bound, derivation)));
        }
    }

    /// The fact that states this inequality. Valid only right after a division.
    pub fn fact(&self) -> Option<Arc<Fact>> {
        Some(self.parents.as_ref()?.first()?.1.clone())
    }

    pub fn greatest(&self) -> i128 {
        self.terms.iter().map(|term| term.coefficient.saturating_abs()).max().unwrap_or(0)
    }

    pub fn is_integral(&self, columns: &Columns) -> bool {
        self.terms.iter().all(|term| columns.is_integer(term.column))
    }

    /// By how much the sum can exceed the bound.
    pub fn excess(&self, columns: &Columns) -> Option<i128> {
        self.terms.iter().try_fold(self.bound.checked_neg()?, |sum, term| {
            sum.checked_add(most(term.coefficient, columns.root[term.column])?)
        })
    }

    /// Replaces the chosen terms by their least values at the root, where they have any.
    pub fn fold(&mut self, columns: &Columns, mut is_chosen: impl FnMut(Term<i128>) -> bool) {
        self.terms.retain(|&term| {
            let rest =
                || self.bound.checked_sub(least(term.coefficient, columns.root[term.column])?);
            let bound = is_chosen(term).then(rest).flatten();
            self.bound = bound.unwrap_or(self.bound);
            bound.is_none()
        });
    }

    /// Divides by a positive number. Each coefficient is rounded to the nearest integer, or the
    /// other way if its column lacks the bound that makes up for that.
    pub fn divided(mut self, divisor: i128, columns: &Columns) -> Option<Self> {
        for term in &mut self.terms {
            let (down, remainder) = term.coefficient.div_mod_floor(&divisor);
            let mut choices = [(down, remainder), (down + 1, remainder - divisor)];
            if remainder > divisor - remainder {
                choices.reverse();
            }
            let bounds = columns.root[term.column];
            let (quotient, loss) = choices
                .into_iter()
                .find_map(|(quotient, error)| Some((quotient, least(error, bounds)?)))?;
            (term.coefficient, self.bound) = (quotient, self.bound.checked_sub(loss)?);
        }
        self.terms.retain(|term| term.coefficient != 0);
        self.bound = match self.is_integral(columns) {
            true => Integer::div_floor(&self.bound, &divisor),
            false => Integer::div_ceil(&self.bound, &divisor),
        };
        self.derive(columns, |parents| Derivation::Division { parents, divisor });
        Some(self)
    }

    /// Divides by the least power of two under which no coefficient is much above `ceiling`.
    pub fn shrunk(self, ceiling: i128, columns: &Columns) -> Option<Self> {
        match (self.greatest() - 1) / ceiling {
            0 => Some(self),
            times => self.divided(2 << times.ilog2(), columns),
        }
    }

    fn common_divisor(&self) -> i128 {
        let mut divisor = 0;
        for term in &self.terms {
            divisor = if term.coefficient.abs() == 1 { 1 } else { term.coefficient.gcd(&divisor) };
            if divisor == 1 {
                break;
            }
        }
        divisor.max(1)
    }

    /// Coefficient tightening: if moving an integer one step from its worst bound already satisfies
    /// the inequality, its coefficient is lowered to about the least for which that still holds.
    pub fn tighten(&mut self, columns: &Columns) -> Option<()> {
        let Some(excess) = self.excess(columns).filter(|&excess| excess > 0) else {
            return Some(());
        };
        if excess >= self.greatest() {
            return Some(());
        }
        let unit = self.common_divisor();
        let is_fine = !self.is_integral(columns) && unit % FINE_STEPS == 0;
        let enough =
            Integer::next_multiple_of(&excess, &if is_fine { unit / FINE_STEPS } else { unit });
        let (mut split, mut weight) = (Vec::new(), 0);
        for term in self.terms.iter_mut().filter(|term| columns.is_integer(term.column)) {
            let surplus = term.coefficient - term.coefficient.clamp(-enough, enough);
            self.bound = self.bound.checked_sub(most(surplus, columns.root[term.column])?)?;
            term.coefficient -= surplus;
            if surplus != 0 && self.parents.is_some() {
                split.push(Term { coefficient: -surplus.signum(), ..*term });
                weight = weight.max(surplus.abs());
            }
        }
        // If the new inequality is violated, all tightened integers are at their worst bounds, and
        // there it agrees with the old one.
        self.derive(columns, |second| Derivation::Split {
            first: Vec::new(),
            divisor: enough,
            split: over_views(&split, columns),
            weight,
            second,
        });
        Some(())
    }

    /// `None` if the root bounds imply the inequality, or on overflow.
    pub fn into_row(mut self, columns: &Columns) -> Option<Row> {
        self.fold(columns, |term| columns.root[term.column].width() == 0.0);
        if self.excess(columns).is_some_and(|excess| excess <= 0) {
            return None;
        }
        self.tighten(columns)?;
        let mut divisor = self.common_divisor();
        if self.greatest() / divisor > GREATEST_COEFFICIENT {
            (self, divisor) = (self.shrunk(GREATEST_COEFFICIENT, columns)?, 1);
        }
        if self.parents.is_some() {
            (self, divisor) = (self.divided(divisor, columns)?, 1);
        }
        let is_integral = self.is_integral(columns);
        let upper = match is_integral {
            true => enclose(Integer::div_floor(&self.bound, &divisor)),
            false => enclose(self.bound) / enclose(divisor),
        };
        self.terms.sort_unstable_by_key(|term| term.column);
        let terms = self.terms.iter().map(|&Term { column, coefficient }| Term {
            column,
            coefficient: (coefficient / divisor) as i64,
        });
        Some(Row::at_most(terms.collect(), upper.sup(), is_integral, self.fact()))
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;

    #[test]
    fn the_least_product_is_a_close_lower_bound_or_missing() {
        let ends = [
            0.0,
            3.0,
            -7.0,
            0.1,
            -0.1,
            1e-300,
            -2.75,
            1e15 + 0.5,
            -1e19,
            9.223372036854775e18,
            2_f64.powi(63),
            1e29,
        ];
        for (coefficient, end) in
            [1, -1, 3, -1 << 40, (1 << 70) + 1].into_iter().flat_map(|by| ends.map(|end| (by, end)))
        {
            let exact = BigRational::from_float(end).unwrap()
                * BigRational::from_integer(i128::into(coefficient));
            match least(coefficient, Bounds::new(end, end)) {
                Some(least) => {
                    let loss = exact - BigRational::from_integer(least.into());
                    let allowed =
                        BigRational::from_integer(((coefficient.abs() >> PLACES) + 2).into());
                    assert!(
                        loss >= BigRational::default() && loss <= allowed,
                        "{coefficient} · {end}"
                    );
                }
                None => assert!((coefficient as f64 * end).abs() > 1e38, "{coefficient} · {end}"),
            }
        }
        assert_eq!(least(-1, Bounds::new(0.0, f64::INFINITY)), None);
        assert_eq!(least(0, Bounds::NONE), Some(0));
    }
}
