//! The text of a proof in VeriPB's format, version 3. It is written in pieces as it grows.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, Write};

use ethnum::I256;

use super::formula::{Bits, Literal};

const BUFFER_SIZE: usize = 1 << 20;

/// The checker's number for a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Line(pub u64);

impl Line {
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Text, with fast ways to add what proofs mostly consist of.
#[derive(Default)]
struct Text(Vec<u8>);

impl Text {
    fn word(&mut self, word: &str) {
        self.0.extend_from_slice(word.as_bytes());
    }

    fn number(&mut self, number: u64) {
        self.word(itoa::Buffer::new().format(number));
    }

    fn literal(&mut self, literal: Literal) {
        self.word(if literal.is_negated { "~x" } else { "x" });
        self.number(literal.unknown.0 as u64);
    }

    fn digit(&mut self, bits: Bits, place: u32, is_negated: bool) {
        self.literal(Literal { unknown: bits.unknown, is_negated });
        if !bits.is_boolean() {
            self.word("b");
            self.number(place.into());
        }
    }

    fn display(&mut self, item: impl Display) {
        // Writing to memory cannot fail.
        _ = write!(self.0, "{item}");
    }
}

/// A sum of constraints with positive multipliers, in reverse Polish notation.
#[derive(Default)]
pub struct Combination(Text);

impl Combination {
    pub fn of(line: Line) -> Self {
        let mut combination = Self::default();
        combination.add(line, I256::ONE);
        combination
    }

    pub fn is_empty(&self) -> bool {
        self.0.0.is_empty()
    }

    pub fn add(&mut self, line: Line, times: I256) {
        self.add_operand(times, |text| text.number(line.0));
    }

    /// Adds literal axioms which say that the digits' number is at least 0 if `is_from_below`, and
    /// otherwise at most [`Bits::full`].
    pub fn add_digits(&mut self, bits: Bits, is_from_below: bool, times: I256) {
        for place in 0..bits.count() {
            self.add_operand(times << place, |text| text.digit(bits, place, !is_from_below));
        }
    }

    fn add_operand(&mut self, times: I256, operand: impl FnOnce(&mut Text)) {
        let (is_first, text) = (self.is_empty(), &mut self.0);
        if times == 0 {
            return;
        }
        operand(text);
        text.word(" ");
        if times != 1 {
            self.apply(times, " * ");
        }
        self.0.word(if is_first { "" } else { "+ " });
    }

    pub fn divide(&mut self, divisor: I256) {
        if divisor != 1 {
            self.apply(divisor, " d ");
        }
    }

    /// Lowers each coefficient to the degree.
    pub fn saturate(&mut self) {
        self.0.word("s ");
    }

    fn apply(&mut self, number: I256, operator: &str) {
        match u64::try_from(number) {
            Ok(number) => self.0.number(number),
            Err(_) => self.0.display(number),
        }
        self.0.word(operator);
    }
}

pub struct Script {
    file: File,
    text: Text,
    last: Line,
    /// The constraints to delete after the next nogood.
    temporary: Vec<Line>,
    /// After the first error, nothing more is written.
    pub error: Option<io::Error>,
}

impl Script {
    /// For a formula of so many constraints.
    pub fn new(file: File, constraints: u64) -> Self {
        let mut text = Text::default();
        text.display(format_args!("pseudo-Boolean proof version 3.0\nf {constraints};\n"));
        Self { file, text, last: Line(constraints), temporary: Vec::new(), error: None }
    }

    /// Ends a rule that derives a constraint.
    fn conclude_rule(&mut self) -> Line {
        self.end_rule();
        self.last = self.last.next();
        self.last
    }

    fn end_rule(&mut self) {
        self.text.word(";\n");
        if self.text.0.len() >= BUFFER_SIZE {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if self.error.is_none() {
            self.error = self.file.write_all(&self.text.0).err();
        }
        self.text.0.clear();
    }

    /// A clause that follows by reverse unit propagation. None of its literals is a constant.
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) -> Line {
        self.text.word("rup ");
        for literal in literals {
            self.text.word("1 ");
            self.text.literal(literal);
            self.text.word(" ");
        }
        self.text.word(">= 1");
        self.conclude_rule()
    }

    /// The same for any constraint.
    pub fn propagated(&mut self, constraint: impl Display) -> Line {
        self.text.display(format_args!("rup {constraint}"));
        self.conclude_rule()
    }

    pub fn combine(&mut self, combination: &Combination) -> Line {
        self.text.word("pol ");
        self.text.0.extend_from_slice(&combination.0.0);
        self.conclude_rule()
    }

    /// A constraint on a new literal, which making that literal true always satisfies.
    pub fn define(&mut self, constraint: fmt::Arguments, witness: Literal) -> Line {
        let (name, value) = (witness.unknown.is_one(), u8::from(!witness.is_negated));
        self.text.display(format_args!("red {constraint} : {name} -> {value}"));
        self.conclude_rule()
    }

    /// A proof by contradiction. `refute` gets the negation, and derives a contradiction last.
    pub fn by_contradiction(
        &mut self,
        constraint: impl Display,
        refute: impl FnOnce(&mut Self, Line),
    ) -> Line {
        self.text.display(format_args!("pbc {constraint} : subproof\n"));
        self.last = self.last.next();
        refute(self, self.last);
        self.text.word("qed : -1");
        self.conclude_rule()
    }

    /// Logs a solution. With `is_improvement`, the checker adds the constraint that the objective is better.
    pub fn solution(
        &mut self,
        values: impl Iterator<Item = (Bits, i64)>,
        is_improvement: bool,
    ) -> Line {
        self.text.word(if is_improvement { "soli" } else { "sol" });
        for (bits, value) in values {
            for place in 0..bits.count() {
                self.text.word(" ");
                self.text.digit(bits, place, value.abs_diff(bits.min) >> place & 1 == 0);
            }
        }
        self.end_rule();
        self.last.0 += u64::from(is_improvement);
        self.last
    }

    /// Has a constraint deleted after the next nogood.
    pub fn discard(&mut self, line: Line) {
        self.temporary.push(line);
    }

    pub fn delete_discarded(&mut self) {
        if self.temporary.is_empty() {
            return;
        }
        self.text.word("del id");
        for line in self.temporary.drain(..) {
            self.text.word(" ");
            self.text.number(line.0);
        }
        self.end_rule();
    }

    pub fn finish(&mut self, conclusion: &str) {
        self.text.display(format_args!(
            "output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;\n"
        ));
        self.flush();
    }
}
