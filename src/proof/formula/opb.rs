//! Writes the formula as pseudo-Boolean constraints.
//!
//! The Boolean unknown `n` is `xn`. An integer is its least value plus the binary number with the digits
//! `xnb0`, `xnb1`, and so on (Gocht, McCreesh and Nordström, 2022).

use std::fmt::{self, Display};
use std::io::{self, Write};

use ethnum::I256;
use fzn_lib::Model;

use super::statements::{Formula, Meaning, Statement};
use super::sum::{Int, Literal, Sum, Unknown};

impl Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}x{}", if self.is_negated { "~" } else { "" }, self.unknown.0)
    }
}

/// How an unknown is written.
#[derive(Clone, Copy)]
pub struct Bits {
    pub unknown: Unknown,
    pub min: i64,
    pub max: i64,
}

impl Bits {
    pub fn of(unknown: Unknown, formula: &Formula) -> Self {
        let (min, max) = formula.bounds(Int::Unknown(unknown));
        Self { unknown, min, max }
    }

    pub fn is_boolean(self) -> bool {
        (self.min, self.max) == (0, 1)
    }

    pub fn count(self) -> u32 {
        u64::BITS - self.max.abs_diff(self.min).leading_zeros()
    }

    /// The greatest number that its digits can spell.
    pub fn full(self) -> u64 {
        ((1_u128 << self.count()) - 1) as u64
    }

    pub fn name(self, place: u32) -> impl Display {
        fmt::from_fn(move |out| match self.is_boolean() {
            true => write!(out, "x{}", self.unknown.0),
            false => write!(out, "x{}b{place}", self.unknown.0),
        })
    }

    /// The terms of `coefficient · (unknown - min)`, each with a space after it.
    pub fn times(self, coefficient: i128) -> impl Display {
        fmt::from_fn(move |out| {
            (0..self.count()).try_for_each(|place| match coefficient.checked_mul(1 << place) {
                Some(product) => write!(out, "{product} {} ", self.name(place)),
                None => write!(out, "{} {} ", I256::from(coefficient) << place, self.name(place)),
            })
        })
    }
}

/// The numbers that the checker gives to the constraints of the file.
#[derive(Default)]
pub struct Numbering {
    /// The number of the first constraint of each unknown, and of each statement.
    pub unknowns: Vec<u64>,
    pub statements: Vec<u64>,
    pub count: u64,
}

struct Writer<'a, W> {
    formula: &'a Formula,
    out: &'a mut W,
    count: u64,
}

pub fn write(model: &Model, formula: &Formula, out: &mut impl Write) -> io::Result<Numbering> {
    if let Some(objective) = &formula.objective {
        let (terms, constant) = in_bits(objective, |unknown| Bits::of(unknown, formula));
        writeln!(out, "min: {terms}{constant} ;")?;
    }
    for (number, variable) in (1..).zip(model.variables()) {
        let Bits { min, max, .. } = Bits::of(Unknown(number), formula);
        writeln!(out, "* x{number} is {:?}, from {min} to {max}", variable.name())?;
    }
    let (mut writer, mut numbering) = (Writer { formula, out, count: 0 }, Numbering::default());
    for number in 0..formula.unknowns.len() {
        numbering.unknowns.push(writer.count + 1);
        writer.unknown(Unknown(number))?;
    }
    for statement in &formula.statements {
        numbering.statements.push(writer.count + 1);
        match statement {
            Statement::Clause(literals) => writer.clause(literals)?,
            Statement::AtMost(condition, sum) => writer.at_most_if(*condition, sum)?,
            Statement::Equal(condition, sum) => {
                writer.at_most_if(*condition, sum)?;
                writer.at_most_if(*condition, &-sum.clone())?;
            }
        }
    }
    Ok(Numbering { count: writer.count, ..numbering })
}

/// A sum as terms over digits, and a constant.
pub fn in_bits(sum: &Sum, bits: impl Fn(Unknown) -> Bits) -> (impl Display, I256) {
    let least = |&(by, unknown): &(i128, Unknown)| I256::from(by) * I256::from(bits(unknown).min);
    let constant = sum.terms.iter().map(least).sum::<I256>() + sum.constant;
    let text = fmt::from_fn(move |out| {
        sum.terms.iter().try_for_each(|&(by, unknown)| bits(unknown).times(by).fmt(out))
    });
    (text, constant)
}

/// The coefficient of the condition in `condition → sum ≤ 0`: the most that the digits can make of the sum.
pub fn big_m(sum: &Sum, formula: &Formula) -> I256 {
    let greatest = |&(by, unknown): &(i128, Unknown)| {
        let bits = Bits::of(unknown, formula);
        I256::from(by) * (I256::from(bits.min) + if by > 0 { i128::from(bits.full()) } else { 0 })
    };
    sum.terms.iter().map(greatest).sum::<I256>() + sum.constant
}

impl<W: Write> Writer<'_, W> {
    fn unknown(&mut self, unknown: Unknown) -> io::Result<()> {
        let (own, bits) = (unknown.is_one(), Bits::of(unknown, self.formula));
        match self.formula.unknowns[unknown.0] {
            Meaning::Free { .. } if bits.count() < 2 => Ok(()),
            Meaning::Free { .. } => {
                self.at_most_if(Literal::TRUE, &(Int::Unknown(unknown) - bits.max))
            }
            Meaning::AtLeast(int, bound) => {
                self.at_most_if(own, &(Int::Fixed(bound) - Int::Unknown(int)))?;
                self.at_most_if(!own, &(Int::Unknown(int) + 1 - bound))
            }
            Meaning::Equal(_, _, sides) => {
                sides.into_iter().try_for_each(|side| self.clause(&[!own, side]))?;
                self.clause(&[own, !sides[0], !sides[1]])
            }
        }
    }

    fn clause(&mut self, literals: &[Literal]) -> io::Result<()> {
        self.count += 1;
        literals.iter().try_for_each(|literal| write!(self.out, "1 {literal} "))?;
        writeln!(self.out, ">= 1 ;")
    }

    /// An inequality that always holds is written with the greatest degree for which it still does,
    /// because VeriPB 3.0.2 misreads a degree near -2^63.
    fn at_most_if(&mut self, condition: Literal, sum: &Sum) -> io::Result<()> {
        self.count += 1;
        let (negated, formula) = (-sum.clone(), self.formula);
        let (big_m, (terms, constant)) =
            (big_m(sum, formula), in_bits(&negated, |unknown| Bits::of(unknown, formula)));
        if condition != Literal::TRUE && big_m > 0 {
            write!(self.out, "{big_m} {} ", !condition)?;
        }
        writeln!(self.out, "{terms}>= {} ;", -constant - big_m.min(I256::ZERO))
    }
}
