//! Functions that are cheap enough to compute afresh. The result is the last argument.

use std::sync::Arc;

use fastrand::Rng;

use super::measure::{Measure, Wish, distance, place, rotated};

/// A search for an entry near some value compares at most this many.
const COMPARED_ENTRIES: usize = 24;

pub enum Function {
    Absolute,
    Product,
    Quotient,
    Remainder,
    Power,
    /// The index, and then the entries.
    Element {
        base: i64,
    },
    ConstantElement {
        base: i64,
        entries: Arc<[i64]>,
    },
    /// The row, the column, and then the entries.
    MatrixElement {
        first_row: i64,
        first_column: i64,
        columns: usize,
    },
    /// The conditions, and then as many values.
    IfThenElse,
    ArgMax {
        base: i64,
    },
    /// 1 if the sum of the operands is odd.
    Parity,
}

impl Function {
    /// The slot of the operand that a selection passes on.
    fn selected(&self, operands: &[i64]) -> Option<usize> {
        match *self {
            Self::Element { base } => Some(1 + place(operands[0], base, operands.len() - 1)?),
            Self::MatrixElement { first_row, first_column, columns } => {
                let row =
                    place(operands[0], first_row, (operands.len() - 2).checked_div(columns)?)?;
                Some(2 + row * columns + place(operands[1], first_column, columns)?)
            }
            Self::IfThenElse => {
                let count = operands.len() / 2;
                Some(count + operands[..count].iter().position(|&condition| condition == 1)?)
            }
            _ => None,
        }
    }
}

impl Measure for Function {
    fn violation(&mut self, arguments: &[i64]) -> u64 {
        distance(self.result(arguments), arguments)
    }

    fn is_function(&self) -> bool {
        true
    }

    fn result(&mut self, arguments: &[i64]) -> Option<i64> {
        let (_, operands) = arguments.split_last()?;
        match *self {
            Self::Absolute => Some(operands[0].abs()),
            Self::Product => Some(operands[0].saturating_mul(operands[1])),
            Self::Quotient => operands[0].checked_div(operands[1]),
            Self::Remainder => operands[0].checked_rem(operands[1]),
            Self::Power => power(operands[0], operands[1]),
            Self::ConstantElement { base, ref entries } => {
                Some(entries[place(operands[0], base, entries.len())?])
            }
            Self::Element { .. } | Self::MatrixElement { .. } | Self::IfThenElse => {
                Some(operands[self.selected(operands)?])
            }
            Self::ArgMax { base } => {
                let greatest = operands.iter().max()?;
                base.checked_add(operands.iter().position(|item| item == greatest)? as i64)
            }
            Self::Parity => Some(operands.iter().sum::<i64>() & 1),
        }
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let (&wanted, operands) = arguments.split_last()?;
        if let Some(slot) = self.selected(operands)
            && random.bool()
        {
            return Some(Wish::to(slot, wanted));
        }
        Some(match *self {
            Self::Absolute => Wish::to(0, if operands[0] < 0 { -wanted } else { wanted }),
            Self::Product => {
                let slot = random.usize(..2);
                match wanted.checked_div(operands[1 - slot]) {
                    Some(factor) => Wish::to(slot, factor),
                    None => Wish::any(1 - slot),
                }
            }
            Self::Quotient if random.bool() => Wish::to(0, wanted.checked_mul(operands[1])?),
            Self::Remainder if random.bool() => {
                Wish::to(0, operands[0] - operands[0].checked_rem(operands[1])? + wanted)
            }
            Self::Element { base } => {
                Wish::to(0, base.checked_add(near(&operands[1..], wanted, random)?)?)
            }
            Self::ConstantElement { base, ref entries } => {
                Wish::to(0, base.checked_add(near(entries, wanted, random)?)?)
            }
            Self::MatrixElement { .. } => Wish::any(random.usize(..2)),
            Self::IfThenElse => {
                let count = operands.len() / 2;
                let reach = self.selected(operands).map_or(count, |slot| slot - count + 1);
                Wish::any(random.choice(0..reach)?)
            }
            Self::ArgMax { base } => {
                Wish::to(place(wanted, base, operands.len())?, operands.iter().max()? + 1)
            }
            _ => return None,
        })
    }

    fn cost(&self, arity: usize) -> usize {
        match self {
            Self::IfThenElse | Self::ArgMax { .. } | Self::Parity => arity / 2,
            _ => 1,
        }
    }
}

/// The place of the entry that is nearest to `wanted`, among some neighbouring ones.
fn near(entries: &[i64], wanted: i64, random: &mut Rng) -> Option<i64> {
    let count = COMPARED_ENTRIES.min(entries.len().div_ceil(2));
    let places = rotated(entries.len(), random).take(count);
    places.min_by_key(|&place| entries[place].abs_diff(wanted)).map(|place| place as i64)
}

/// As MiniZinc defines it: a negative exponent divides, and rounds towards 0.
fn power(base: i64, exponent: i64) -> Option<i64> {
    match (base, exponent) {
        (0, ..0) => None,
        (-1..=1, _) if exponent != 0 => Some(if exponent % 2 == 0 { base.abs() } else { base }),
        (_, ..0) => Some(0),
        _ => Some(base.saturating_pow(exponent.min(64) as u32)),
    }
}
