//! Claims that come from a sum.
//!
//! An inequality is added to the definitions of the bounds that violate it. That cancels the digits,
//! and leaves a clause over those bounds. Booleans need no such step.

use ethnum::I256;
use num_integer::Integer;
use smallvec::SmallVec;

use crate::proof::formula::{Literal, Sum, Unknown};
use crate::proof::prover::{Prover, Refutation, Unjustified};
use crate::proof::script::{Combination, Line};
use crate::ranges::Range;

/// `condition → sign · sum ≤ 0`, as the checker has it.
#[derive(Clone, Copy)]
pub struct Inequality<'a> {
    pub line: Line,
    pub condition: Literal,
    pub sign: i128,
    pub sum: &'a Sum,
}

impl<'a> Inequality<'a> {
    pub fn new(line: Line, condition: Literal, sum: &'a Sum) -> Self {
        Self { line, condition, sign: 1, sum }
    }

    /// Both inequalities of an equation, given the first.
    pub fn sides(self) -> [Self; 2] {
        [self, Self { line: self.line.next(), sign: -1, ..self }]
    }

    /// The side of an equation whose terms have the same signs as in `other`.
    pub fn side_like(self, other: &Sum) -> Self {
        let is_opposite =
            |&(by, unknown): &(i128, Unknown)| by.signum() * self.sum.coefficient(unknown) < 0;
        self.sides()[usize::from(other.terms.iter().any(is_opposite))]
    }

    pub fn terms(self) -> impl Iterator<Item = (I256, Unknown)> {
        self.sum.terms.iter().map(move |&(by, unknown)| (I256::from(self.sign * by), unknown))
    }
}

impl Prover<'_> {
    /// For an inequality that the case violates.
    pub fn refute_inequality(&mut self, inequality: Inequality) -> Refutation {
        let (mut lemma, mut has_integers) = (Combination::of(inequality.line), false);
        for (coefficient, unknown) in inequality.terms() {
            if !self.atoms.bits(unknown).is_boolean() {
                self.cancel(coefficient, unknown, &mut lemma);
                has_integers = true;
            }
        }
        if !has_integers {
            return Refutation::Propagates;
        }
        lemma.saturate();
        self.lemma(&lemma);
        // Where an integer and one of its atoms both occur, one assumption has narrowed two terms.
        let terms = &inequality.sum.terms;
        let is_atom_of_term = |unknown: Unknown| {
            let subject = self.atoms.subject(unknown);
            subject != unknown && inequality.sum.coefficient(subject) != 0
        };
        match terms
            .iter()
            .map(|term| term.1)
            .chain([inequality.condition.unknown])
            .any(is_atom_of_term)
        {
            true => Refutation::Conflicts,
            false => Refutation::Propagates,
        }
    }

    /// For an equation whose condition holds in the case.
    pub fn refute_equation(&mut self, equation: Inequality) -> Result<Refutation, Unjustified> {
        if let Some(side) = equation.sides().into_iter().find(|&side| self.is_violated(side)) {
            return Ok(self.refute_inequality(side));
        }
        let is_open = |&(_, unknown): &(i128, Unknown)| self.bounds(unknown).size() > 1;
        let open: SmallVec<[_; 2]> = equation.sum.terms.iter().copied().filter(is_open).collect();
        if !self.refute_by_divisor(equation, &open) {
            self.refute_by_holes(equation, &open)?;
        }
        Ok(Refutation::Conflicts)
    }

    pub fn is_violated(&self, inequality: Inequality) -> bool {
        self.excess(inequality) > 0
    }

    /// The least value of the inequality's left side in the case.
    fn excess(&self, inequality: Inequality) -> I256 {
        let least = |(by, unknown): (I256, Unknown)| {
            let Range { min, max } = self.bounds(unknown);
            by * I256::from(if by > 0 { min } else { max })
        };
        inequality.terms().map(least).sum::<I256>() + inequality.sign * inequality.sum.constant
    }

    /// If the coefficients of the unfixed terms have a common divisor that does not divide the rest,
    /// dividing and rounding both sides gives a contradiction. Tells whether that is so.
    fn refute_by_divisor(&mut self, equation: Inequality, open: &[(i128, Unknown)]) -> bool {
        let divisor = I256::from(open.iter().fold(0, |divisor, term| term.0.gcd(&divisor)));
        if divisor <= 1 || self.excess(equation) % divisor == 0 {
            return false;
        }
        let mut both = Combination::default();
        for side in equation.sides() {
            let mut rounded = Combination::of(side.line);
            for (coefficient, unknown) in side.terms() {
                if self.bounds(unknown).size() == 1 {
                    self.cancel(coefficient, unknown, &mut rounded);
                }
            }
            rounded.divide(divisor);
            both.add(self.lemma(&rounded), I256::ONE);
        }
        self.lemma(&both);
        true
    }

    /// Propagates bounds through both sides and past holes, until a side is violated or a domain is empty.
    fn refute_by_holes(
        &mut self,
        equation: Inequality,
        open: &[(i128, Unknown)],
    ) -> Result<(), Unjustified> {
        let mut has_moved = true;
        while has_moved {
            has_moved = false;
            for (side, int) in
                open.iter().flat_map(|term| equation.sides().map(|side| (side, term.1)))
            {
                if !open.iter().all(|&(_, int)| self.skip_holes(int)) {
                    return Ok(());
                } else if self.is_violated(side) {
                    self.refute_inequality(side);
                    return Ok(());
                }
                has_moved |= self.push_bound(side, int);
            }
        }
        Err(Unjustified)
    }

    /// Propagates an inequality onto one of its integers, and tells whether a bound has moved. The
    /// case must enforce the inequality and not violate it.
    pub fn push_bound(&mut self, inequality: Inequality, int: Unknown) -> bool {
        let (by, bounds) = (inequality.sign * inequality.sum.coefficient(int), self.bounds(int));
        let steps = -self.excess(inequality) / by.abs();
        if steps >= I256::from(bounds.max.abs_diff(bounds.min)) {
            return false;
        }
        let (kept, refuted) = if by > 0 {
            let max = (steps + I256::from(bounds.min)).as_i64();
            (Range { max, ..bounds }, Range { min: max + 1, ..bounds })
        } else {
            let min = (I256::from(bounds.max) - steps).as_i64();
            (Range { min, ..bounds }, Range { max: min - 1, ..bounds })
        };
        self.case.set_bounds(int, refuted);
        self.refute_inequality(inequality);
        self.case.set_bounds(int, kept);
        true
    }
}
