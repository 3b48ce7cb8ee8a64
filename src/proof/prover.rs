//! What all justifications work with: the domains of the case at hand, and the lines that state them.

use ethnum::I256;

use super::atoms::Atoms;
use super::case::Case;
use super::dictionary::Dictionary;
use super::formula::{Formula, Int, Literal, Meaning, Numbering, Unknown};
use super::script::{Combination, Line, Script};
use crate::engine::{Atom, State};
use crate::load::Image;
use crate::ranges::Range;

pub struct Prover<'a> {
    pub formula: &'a Formula,
    pub numbering: &'a Numbering,
    pub dictionary: &'a Dictionary,
    /// Unit propagation gives the checker all that these domains say.
    pub root: &'a dyn State,
    pub script: &'a mut Script,
    pub atoms: &'a mut Atoms,
    pub case: &'a mut Case,
}

/// A claim could not be justified, which is a fault in the solver.
#[derive(Debug)]
pub struct Unjustified;

/// What unit propagation can do once a claim has been justified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refutation {
    /// From all but one of the claim's atoms, it finds that the last is false.
    Propagates,
    /// From all of them, it finds a conflict. So the claim has yet to be stated as a clause.
    Conflicts,
}

impl Prover<'_> {
    pub fn literal(&mut self, atom: Atom) -> Result<Literal, Unjustified> {
        let (var, value) = match atom {
            Atom::Lit(lit) => return self.dictionary.literal(lit).ok_or(Unjustified),
            Atom::AtLeast(var, value) | Atom::Equal(var, value) | Atom::NotEqual(var, value) => {
                (var, value)
            }
            Atom::In(..) => return Err(Unjustified),
        };
        let Some(int) = self.dictionary.integer(var.id()) else {
            // Loading makes variables that stand in for constants.
            let is_constant = self.root.lower(var) == self.root.upper(var);
            return is_constant.then(|| self.root.holds(atom).into()).ok_or(Unjustified);
        };
        let plain = if var.is_negated() { value.saturating_neg() } else { value };
        Ok(match atom {
            Atom::Equal(..) => self.atoms.equals(int, plain, self.script),
            Atom::NotEqual(..) => !self.atoms.equals(int, plain, self.script),
            _ if var.is_negated() => self.atoms.at_most(int, plain, self.script),
            _ => self.atoms.at_least(int, plain, self.script),
        })
    }

    /// The literals of the atoms, without those that are always true. `None` if one is always false.
    pub fn literals(&mut self, atoms: &[Atom]) -> Result<Option<Vec<Literal>>, Unjustified> {
        let mut literals = Vec::with_capacity(atoms.len());
        for &atom in atoms {
            match self.literal(atom)? {
                Literal::FALSE => return Ok(None),
                Literal::TRUE => {}
                literal => literals.push(literal),
            }
        }
        Ok(Some(literals))
    }

    /// The bounds in the case at hand.
    pub fn bounds(&self, unknown: Unknown) -> Range {
        if let Some(bounds) = self.case.bounds(unknown) {
            return bounds;
        }
        let between =
            |is_certain: bool, is_possible: bool| Range::new(is_certain.into(), is_possible.into());
        match (self.dictionary.image(unknown), self.atoms.meaning(unknown)) {
            (Some(Image::Int(var)), _) => Range::new(self.root.lower(var), self.root.upper(var)),
            (Some(Image::Bool(lit)), _) if self.root.is_assigned(lit) => {
                Range::single(self.root.is_true(lit).into())
            }
            (_, Meaning::AtLeast(int, bound)) => {
                let Range { min, max } = self.bounds(int);
                between(min >= bound, max >= bound)
            }
            (_, Meaning::Equal(int, value, _)) => {
                between(self.bounds(int) == Range::single(value), self.contains(int, value))
            }
            (_, Meaning::Free { .. }) => {
                let bits = self.atoms.bits(unknown);
                Range::new(bits.min, bits.max)
            }
        }
    }

    pub fn bounds_of(&self, int: Int) -> Range {
        match int {
            Int::Fixed(value) => Range::single(value),
            Int::Unknown(unknown) => self.bounds(unknown),
        }
    }

    pub fn contains(&self, int: Unknown, value: i64) -> bool {
        let is_at_root = || match self.dictionary.image(int) {
            Some(Image::Int(var)) => self.root.contains(var, value),
            _ => true,
        };
        self.bounds(int).values().contains(&value)
            && !self.case.has_hole(int, value)
            && is_at_root()
    }

    pub fn is_true(&self, literal: Literal) -> bool {
        self.bounds(literal.unknown) == Range::single((!literal.is_negated).into())
    }

    /// Narrows the case, and tells whether the bounds still leave a value.
    pub fn assume(&mut self, literal: Literal) -> bool {
        if self.is_true(!literal) {
            return false;
        }
        let (int, within) = match (self.atoms.meaning(literal.unknown), literal.is_negated) {
            (Meaning::Free { .. }, is_negated) => {
                (literal.unknown, Range::single((!is_negated).into()))
            }
            (Meaning::AtLeast(int, bound), false) => (int, Range::new(bound, i64::MAX)),
            (Meaning::AtLeast(int, bound), true) => (int, Range::new(i64::MIN, bound - 1)),
            (Meaning::Equal(int, value, _), false) => (int, Range::single(value)),
            (Meaning::Equal(int, value, _), true) => {
                self.case.add_hole(int, value);
                return true;
            }
        };
        self.narrow(int, within)
    }

    /// Narrows an integer's bounds in the case, and tells whether they still leave a value.
    pub fn narrow(&mut self, int: Unknown, within: Range) -> bool {
        let bounds = self.bounds(int);
        let bounds = Range::new(bounds.min.max(within.min), bounds.max.min(within.max));
        self.case.set_bounds(int, bounds);
        bounds.min < bounds.max || self.contains(int, bounds.min)
    }

    /// Moves the bounds past holes, as unit propagation does, and tells whether a value is left.
    pub fn skip_holes(&mut self, int: Unknown) -> bool {
        let Range { mut min, mut max } = self.bounds(int);
        while min <= max && !self.contains(int, min) {
            min = self.atoms.gap_around(int, min).map_or(min, |gap| gap.max) + 1;
        }
        while min <= max && !self.contains(int, max) {
            max = self.atoms.gap_around(int, max).map_or(max, |gap| gap.min) - 1;
        }
        self.narrow(int, Range::new(min, max))
    }

    /// The literal for the bound at which `coefficient · unknown` is least.
    pub fn least_bound(&mut self, coefficient: I256, unknown: Unknown) -> Literal {
        match (self.bounds(unknown), coefficient > 0) {
            (bounds, true) => self.atoms.at_least(unknown, bounds.min, self.script),
            (bounds, false) => self.atoms.at_most(unknown, bounds.max, self.script),
        }
    }

    /// Replaces a term of `sum ≤ 0` by its least value. Only the negation of
    /// [that bound's literal](Self::least_bound) is left in its place.
    pub fn cancel(&mut self, coefficient: I256, unknown: Unknown, sum: &mut Combination) {
        let (bound, bits) = (self.least_bound(coefficient, unknown), self.atoms.bits(unknown));
        match bound {
            Literal::TRUE if coefficient < 0 && bits.max.abs_diff(bits.min) < bits.full() => {
                sum.add(self.atoms.range_line(unknown), -coefficient);
            }
            Literal::TRUE => sum.add_digits(bits, coefficient > 0, coefficient.abs()),
            _ if bits.is_boolean() => {}
            _ => sum.add(self.atoms.definition(bound), coefficient.abs()),
        }
    }

    /// The first constraint of a statement.
    pub fn line_of(&self, statement: usize) -> Line {
        Line(self.numbering.statements[statement])
    }

    /// Derives a constraint that only the next nogood needs.
    pub fn lemma(&mut self, combination: &Combination) -> Line {
        let line = self.script.combine(combination);
        self.script.discard(line);
        line
    }

    /// The same for a clause: if the `premises` about the `subjects` hold, one of the `conclusions` does.
    pub fn clause_lemma(
        &mut self,
        premises: &[Literal],
        subjects: &[Unknown],
        conclusions: &[Literal],
    ) -> Line {
        let is_relevant =
            |premise: &&Literal| subjects.contains(&self.atoms.subject(premise.unknown));
        let negations = premises.iter().filter(is_relevant).map(|&premise| !premise);
        let conclusions = conclusions.iter().copied().filter(|&literal| literal != Literal::FALSE);
        let line = self.script.clause(negations.chain(conclusions));
        self.script.discard(line);
        line
    }
}
