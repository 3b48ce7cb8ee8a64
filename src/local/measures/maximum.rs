//! The greatest of the operands. They are scanned again only when none has the old maximum any more.

use fastrand::Rng;

use super::measure::{Measure, Wish, distance, rotated};

#[derive(Default)]
pub struct Maximum {
    /// No operand is greater.
    ceiling: i64,
    /// The number of operands that equal the ceiling.
    reaching: usize,
}

impl Measure for Maximum {
    fn reset(&mut self, arguments: &[i64]) {
        let operands = &arguments[..arguments.len() - 1];
        self.ceiling = operands.iter().copied().max().unwrap_or(0);
        self.reaching = operands.iter().filter(|&&operand| operand == self.ceiling).count();
    }

    fn change(&mut self, arguments: &[i64], slot: usize, old: i64) {
        if slot + 1 == arguments.len() {
            return;
        }
        self.reaching -= usize::from(old == self.ceiling);
        if arguments[slot] > self.ceiling {
            (self.ceiling, self.reaching) = (arguments[slot], 0);
        }
        self.reaching += usize::from(arguments[slot] == self.ceiling);
    }

    fn violation(&mut self, arguments: &[i64]) -> u64 {
        distance(self.result(arguments), arguments)
    }

    fn is_function(&self) -> bool {
        true
    }

    fn result(&mut self, arguments: &[i64]) -> Option<i64> {
        if self.reaching == 0 {
            self.reset(arguments);
        }
        (self.reaching > 0).then_some(self.ceiling)
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let (&wanted, operands) = arguments.split_last()?;
        let greatest = self.result(arguments)?;
        let mut slots = rotated(operands.len(), random);
        let slot = slots.find(|&slot| greatest < wanted || operands[slot] == greatest)?;
        Some(Wish::to(slot, wanted))
    }

    fn cost(&self, arity: usize) -> usize {
        1 + arity / 32
    }
}
