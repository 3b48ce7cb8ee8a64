//! The literals of one integer variable, sorted by value, so that a moving bound visits only
//! those that it crosses.

use super::{IntVar, Lit};
use crate::ranges::Range;

/// The literals for one value `v` of the plain variable `x`. [`IndexEntry::ABSENT`] marks one that
/// nothing has needed yet.
#[derive(Clone, Copy, Debug)]
pub struct IndexEntry {
    pub value: i64,
    /// `x ≥ v`
    pub at_least: Lit,
    /// `x = v`
    pub equal: Lit,
}

impl IndexEntry {
    /// Always assigned, so that a bound that crosses it has nothing to test but its truth.
    pub const ABSENT: Lit = Lit::TRUE;
}

#[derive(Clone, Debug, Default)]
pub struct LiteralIndex {
    entries: Vec<IndexEntry>,
    /// For each sign, a number of entries that its lower bound has left behind. It may be too low,
    /// as it is after an insertion: that costs a second look at assigned literals and no more.
    passed: [u32; 2],
}

impl LiteralIndex {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn passed(&self, var: IntVar) -> u32 {
        self.passed[usize::from(var.is_negated())]
    }

    #[inline]
    pub fn set_passed(&mut self, var: IntVar, passed: u32) {
        self.passed[usize::from(var.is_negated())] = passed;
    }

    /// The entry at `height` on the way up for `var`, which is the way down for its negation.
    #[inline]
    pub fn climb(&self, var: IntVar, height: u32) -> Option<IndexEntry> {
        let index = match var.is_negated() {
            false => height as usize,
            true => self.entries.len().wrapping_sub(height as usize + 1),
        };
        self.entries.get(index).copied()
    }

    #[inline]
    fn search(&self, value: i64) -> Result<usize, usize> {
        // Most indices that are searched often have an entry for every value.
        let guess =
            self.entries.first().map_or(0, |first| value.wrapping_sub(first.value) as usize);
        match self.entries.get(guess) {
            Some(entry) if entry.value == value => Ok(guess),
            _ if self.is_empty() => Err(0),
            _ => self.bisect(value),
        }
    }

    /// Values are distinct, so an entry is no further from either end than its value is from the end's.
    /// There is at least one entry.
    fn bisect(&self, value: i64) -> Result<usize, usize> {
        let count = self.entries.len();
        let (first, last) = (&self.entries[0], &self.entries[count - 1]);
        if value < first.value {
            return Err(0);
        } else if value > last.value {
            return Err(count);
        }
        let reach = |end: &IndexEntry| end.value.abs_diff(value).min(count as u64 - 1) as usize + 1;
        let from = count - reach(last);
        let found =
            self.entries[from..reach(first)].binary_search_by_key(&value, |entry| entry.value);
        found.map(|place| from + place).map_err(|place| from + place)
    }

    /// The literal for `x = value`, if there is one.
    #[inline]
    pub fn equal(&self, value: i64) -> Option<Lit> {
        let lit = self.entries[self.search(value).ok()?].equal;
        (lit != IndexEntry::ABSENT).then_some(lit)
    }

    /// The bound's literal in the nearest entry that `var ≥ bound` decides, if that has one.
    #[inline]
    pub fn implied_by(&self, var: IntVar, bound: i64) -> Option<Lit> {
        let place = match var.is_negated() {
            false => self.search(bound).map_or_else(|above| above.checked_sub(1), Some)?,
            true => self.search(1 - bound).unwrap_or_else(|above| above),
        };
        let lit = self.entries.get(place)?.at_least;
        (lit != IndexEntry::ABSENT).then(|| lit.negated_if(var.is_negated()))
    }

    /// The literals `x = v` that exist for values within `range`.
    pub fn equals_within(&self, range: Range) -> impl Iterator<Item = Lit> {
        let (Ok(first) | Err(first)) = self.search(range.min);
        self.entries[first..]
            .iter()
            .take_while(move |entry| entry.value <= range.max)
            .map(|entry| entry.equal)
            .filter(|&lit| lit != IndexEntry::ABSENT)
    }

    pub fn first_within(&self, range: Range) -> Option<IndexEntry> {
        let (Ok(first) | Err(first)) = self.search(range.min);
        self.entries.get(first).copied().filter(|entry| entry.value <= range.max)
    }

    /// Forgets the literals that are not kept. Only at the root.
    pub fn retain(&mut self, mut is_kept: impl FnMut(Lit) -> bool) {
        self.entries.retain_mut(|entry| {
            for lit in [&mut entry.at_least, &mut entry.equal] {
                if !is_kept(*lit) {
                    *lit = IndexEntry::ABSENT;
                }
            }
            [entry.at_least, entry.equal] != [IndexEntry::ABSENT; 2]
        });
        self.passed = [0; 2];
    }

    /// The entry for `value`, inserted if need be.
    pub fn entry(&mut self, value: i64) -> &mut IndexEntry {
        let index = self.search(value).unwrap_or_else(|index| {
            self.entries.insert(
                index,
                IndexEntry { value, at_least: IndexEntry::ABSENT, equal: IndexEntry::ABSENT },
            );
            index
        });
        &mut self.entries[index]
    }
}

#[cfg(test)]
mod tests {
    use super::LiteralIndex;

    #[test]
    fn a_search_agrees_with_plain_bisection() {
        let pool = [-i64::MAX, -2, -1, 0, 1, 2, 3, i64::MAX];
        for chosen in 0..1 << pool.len() {
            let members = (0..pool.len()).filter(|place| chosen >> place & 1 == 1);
            let values: Vec<i64> = members.map(|place| pool[place]).collect();
            let mut literals = LiteralIndex::default();
            values.iter().for_each(|&value| _ = literals.entry(value));
            for value in pool {
                assert_eq!(literals.search(value), values.binary_search(&value), "{values:?}");
            }
        }
    }
}
