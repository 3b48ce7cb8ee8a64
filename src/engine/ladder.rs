//! The literals of one integer variable, sorted by value, so that a moving bound visits only
//! those that it crosses.

use super::{IntVar, Lit};
use crate::ranges::Range;

/// The literals for one value `v` of the plain variable `x`. [`Rung::ABSENT`] marks one that
/// nothing has needed yet.
#[derive(Clone, Copy, Debug)]
pub struct Rung {
    pub value: i64,
    /// `x ≥ v`
    pub at_least: Lit,
    /// `x = v`
    pub equal: Lit,
}

impl Rung {
    /// Always assigned, so that a bound that crosses it has nothing to test but its truth.
    pub const ABSENT: Lit = Lit::TRUE;
}

#[derive(Clone, Debug, Default)]
pub struct Ladder {
    rungs: Vec<Rung>,
    /// For each sign, a number of rungs that its lower bound has left behind. It may be too low,
    /// as it is after an insertion: that costs a second look at assigned literals and no more.
    passed: [u32; 2],
}

impl Ladder {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rungs.is_empty()
    }

    #[inline]
    pub fn passed(&self, var: IntVar) -> u32 {
        self.passed[usize::from(var.is_negated())]
    }

    #[inline]
    pub fn set_passed(&mut self, var: IntVar, passed: u32) {
        self.passed[usize::from(var.is_negated())] = passed;
    }

    /// The rung at `height` on the way up for `var`, which is the way down for its negation.
    #[inline]
    pub fn climb(&self, var: IntVar, height: u32) -> Option<Rung> {
        let index = match var.is_negated() {
            false => height as usize,
            true => self.rungs.len().wrapping_sub(height as usize + 1),
        };
        self.rungs.get(index).copied()
    }

    #[inline]
    fn search(&self, value: i64) -> Result<usize, usize> {
        // Most ladders that are searched often have a rung for every value.
        let guess = self.rungs.first().map_or(0, |first| value.wrapping_sub(first.value) as usize);
        match self.rungs.get(guess) {
            Some(rung) if rung.value == value => Ok(guess),
            _ => self.bisect(value),
        }
    }

    /// Values are distinct, so a rung is no further from either end than its value is from the end's.
    fn bisect(&self, value: i64) -> Result<usize, usize> {
        let count = self.rungs.len();
        let (Some(first), Some(last)) = (self.rungs.first(), self.rungs.last()) else {
            return Err(0);
        };
        if value < first.value {
            return Err(0);
        } else if value > last.value {
            return Err(count);
        }
        let reach = |end: &Rung| end.value.abs_diff(value).min(count as u64 - 1) as usize + 1;
        let from = count - reach(last);
        let found = self.rungs[from..reach(first)].binary_search_by_key(&value, |rung| rung.value);
        found.map(|place| from + place).map_err(|place| from + place)
    }

    /// The literal for `x = value`, if there is one.
    #[inline]
    pub fn equal(&self, value: i64) -> Option<Lit> {
        let lit = self.rungs[self.search(value).ok()?].equal;
        (lit != Rung::ABSENT).then_some(lit)
    }

    /// The literals `x = v` that exist for values within `range`.
    pub fn equals_within(&self, range: Range) -> impl Iterator<Item = Lit> {
        let (Ok(first) | Err(first)) = self.search(range.min);
        self.rungs[first..]
            .iter()
            .take_while(move |rung| rung.value <= range.max)
            .map(|rung| rung.equal)
            .filter(|&lit| lit != Rung::ABSENT)
    }

    pub fn first_within(&self, range: Range) -> Option<Rung> {
        let (Ok(first) | Err(first)) = self.search(range.min);
        self.rungs.get(first).copied().filter(|rung| rung.value <= range.max)
    }

    /// Forgets the literals that are not kept. Only at the root.
    pub fn retain(&mut self, mut is_kept: impl FnMut(Lit) -> bool) {
        self.rungs.retain_mut(|rung| {
            for lit in [&mut rung.at_least, &mut rung.equal] {
                if !is_kept(*lit) {
                    *lit = Rung::ABSENT;
                }
            }
            [rung.at_least, rung.equal] != [Rung::ABSENT; 2]
        });
        self.passed = [0; 2];
    }

    /// The rung for `value`, inserted if need be.
    pub fn rung(&mut self, value: i64) -> &mut Rung {
        let index = self.search(value).unwrap_or_else(|index| {
            self.rungs.insert(index, Rung { value, at_least: Rung::ABSENT, equal: Rung::ABSENT });
            index
        });
        &mut self.rungs[index]
    }
}

#[cfg(test)]
mod tests {
    use super::Ladder;

    #[test]
    fn a_search_agrees_with_plain_bisection() {
        let pool = [-i64::MAX, -2, -1, 0, 1, 2, 3, i64::MAX];
        for chosen in 0..1 << pool.len() {
            let members = (0..pool.len()).filter(|place| chosen >> place & 1 == 1);
            let values: Vec<i64> = members.map(|place| pool[place]).collect();
            let mut ladder = Ladder::default();
            values.iter().for_each(|&value| _ = ladder.rung(value));
            for value in pool {
                assert_eq!(ladder.search(value), values.binary_search(&value), "{values:?}");
            }
        }
    }
}
