//! The Booleans for `x ≥ v` and `x = v`: those of the formula, and those that the proof defines when
//! it first needs them (Gocht, McCreesh and Nordström, 2022).
//!
//! Clauses link the atoms of one integer, so that unit propagation does for the checker all that a
//! domain does for the engine.

use std::collections::BTreeMap;

use ethnum::I256;
use hashbrown::HashMap;

use super::formula::{Bits, Formula, Literal, Meaning, Numbering, Unknown};
use super::script::{Combination, Line, Script};
use crate::ranges::Range;

pub struct Atoms {
    /// The formula's unknowns, and then the proof's own.
    unknowns: Vec<Entry>,
    /// Each atom by its integer and its value.
    bounds: HashMap<(Unknown, i64), Unknown>,
    values: HashMap<(Unknown, i64), Unknown>,
    indices: HashMap<Unknown, Index>,
}

struct Entry {
    meaning: Meaning,
    bits: Bits,
    /// The first of the constraints that define the unknown.
    line: Line,
}

/// What is known of one integer, in the order of its values.
#[derive(Default)]
struct Index {
    bounds: BTreeMap<i64, Unknown>,
    values: BTreeMap<i64, Unknown>,
    /// The least and the greatest value of each range that has been excluded. They do not overlap.
    gaps: BTreeMap<i64, i64>,
}

impl Atoms {
    pub fn new(formula: &Formula, numbering: &Numbering, script: &mut Script) -> Self {
        let entry = |(number, &meaning): (usize, _)| Entry {
            meaning,
            bits: Bits::of(Unknown(number), formula),
            line: Line(numbering.unknowns[number]),
        };
        let unknowns = formula.unknowns.iter().enumerate().map(entry).collect();
        let (bounds, values, indices) = Default::default();
        let mut atoms = Self { unknowns, bounds, values, indices };
        (0..formula.unknowns.len()).for_each(|number| atoms.link(Unknown(number), script));
        atoms
    }

    pub fn meaning(&self, unknown: Unknown) -> Meaning {
        self.unknowns[unknown.0].meaning
    }

    /// For an atom, its integer. For any other unknown, that unknown.
    pub fn subject(&self, unknown: Unknown) -> Unknown {
        match self.meaning(unknown) {
            Meaning::AtLeast(subject, _) | Meaning::Equal(subject, ..) => subject,
            Meaning::Free { .. } => unknown,
        }
    }

    pub fn bits(&self, unknown: Unknown) -> Bits {
        self.unknowns[unknown.0].bits
    }

    /// For an integer of several digits, the constraint that it is at most its declared maximum.
    pub fn range_line(&self, int: Unknown) -> Line {
        self.unknowns[int.0].line
    }

    /// The constraint that a bound's literal implies that bound on the digits.
    pub fn definition(&self, bound: Literal) -> Line {
        let line = self.unknowns[bound.unknown.0].line;
        if bound.is_negated { line.next() } else { line }
    }

    pub fn at_least(&mut self, int: Unknown, bound: i64, script: &mut Script) -> Literal {
        let bits = self.bits(int);
        if bound <= bits.min || bound > bits.max {
            return (bound <= bits.min).into();
        } else if bits.is_boolean() {
            return int.is_one();
        } else if let Some(atom) = self.bounds.get(&(int, bound)) {
            return atom.is_one();
        }
        let (own, offset) = (Unknown(self.unknowns.len()).is_one(), bound.abs_diff(bits.min));
        let (up, down, rest) = (bits.times(1), bits.times(-1), bits.full() - offset + 1);
        let line = script.define(format_args!("{offset} {} {up}>= {offset}", !own), !own);
        script.define(format_args!("{rest} {own} {down}>= {}", 1 - i128::from(offset)), own);
        self.add(Meaning::AtLeast(int, bound), line, script)
    }

    pub fn at_most(&mut self, int: Unknown, bound: i64, script: &mut Script) -> Literal {
        !self.at_least(int, bound.saturating_add(1), script)
    }

    pub fn equals(&mut self, int: Unknown, value: i64, script: &mut Script) -> Literal {
        if let Some(atom) = self.values.get(&(int, value)) {
            return atom.is_one();
        }
        match [self.at_least(int, value, script), self.at_most(int, value, script)] {
            [Literal::FALSE, _] | [_, Literal::FALSE] => Literal::FALSE,
            [Literal::TRUE, only] | [only, Literal::TRUE] => only,
            sides @ [low, high] => {
                let own = Unknown(self.unknowns.len()).is_one();
                let line = script.define(format_args!("2 {} 1 {low} 1 {high} >= 2", !own), !own);
                script.define(format_args!("1 {own} 1 {} 1 {} >= 1", !low, !high), own);
                self.add(Meaning::Equal(int, value, sides), line, script)
            }
        }
    }

    fn add(&mut self, meaning: Meaning, line: Line, script: &mut Script) -> Literal {
        let unknown = Unknown(self.unknowns.len());
        self.unknowns.push(Entry { meaning, bits: Bits { unknown, min: 0, max: 1 }, line });
        self.link(unknown, script);
        unknown.is_one()
    }

    /// Indexes a new atom, and derives its clauses: a bound implies the next weaker one, and a value
    /// in a gap is false.
    fn link(&mut self, atom: Unknown, script: &mut Script) {
        match self.meaning(atom) {
            Meaning::Free { .. } => {}
            Meaning::Equal(int, value, _) => {
                self.values.insert((int, value), atom);
                self.indices.entry(int).or_default().values.insert(value, atom);
                if self.gap_around(int, value).is_some() {
                    script.clause([!atom.is_one()]);
                }
            }
            Meaning::AtLeast(int, bound) => {
                self.bounds.insert((int, bound), atom);
                let bounds = &mut self.indices.entry(int).or_default().bounds;
                let pair = |(&bound, &atom): (&i64, &Unknown)| (bound, atom);
                let below = bounds.range(..bound).next_back().map(pair);
                let above = bounds.range(bound..).next().map(pair);
                bounds.insert(bound, atom);
                let own = Some((bound, atom));
                for ((low, weak), (high, strong)) in
                    below.zip(own).into_iter().chain(own.zip(above))
                {
                    let mut clause = Combination::of(self.definition(strong.is_one()));
                    clause.add(self.definition(!weak.is_one()), I256::ONE);
                    clause.saturate();
                    clause.divide(I256::from(high.abs_diff(low)) + 1);
                    script.combine(&clause);
                }
            }
        }
    }

    pub fn gap_around(&self, int: Unknown, value: i64) -> Option<Range> {
        let (&min, &max) = self.indices.get(&int)?.gaps.range(..=value).next_back()?;
        (value <= max).then(|| Range::new(min, max))
    }

    /// Takes note of a range that a clause over two bounds excludes.
    pub fn add_gap(&mut self, int: Unknown, mut gap: Range, script: &mut Script) {
        let Index { values, gaps, .. } = self.indices.entry(int).or_default();
        values.range(gap.values()).for_each(|(_, atom)| _ = script.clause([!atom.is_one()]));
        while let Some((&min, &max)) = gaps.range(..=gap.max).next_back()
            && max >= gap.min
        {
            gaps.remove(&min);
            gap = Range::new(gap.min.min(min), gap.max.max(max));
        }
        gaps.insert(gap.min, gap.max);
    }
}
