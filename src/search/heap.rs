//! Variables in order of a score that only grows. It is on the hot path of every conflict.

use crate::engine::{Key, Table, Variable};

#[derive(Clone, Copy)]
struct Entry {
    score: f64,
    /// Its place in the heap, [`ABSENT`] or [`ASIDE`].
    place: u32,
}

const ABSENT: u32 = u32::MAX;
const ASIDE: u32 = u32::MAX - 1;

impl Default for Entry {
    fn default() -> Self {
        Self { score: 0.0, place: ABSENT }
    }
}

#[derive(Clone, Copy)]
struct Item {
    score: f64,
    /// The index of a [`Variable`].
    key: u32,
}

impl Item {
    fn variable(self) -> Variable {
        Variable::from_index(self.key as usize)
    }
}

/// A binary max-heap. A variable keeps its score while it is out of it.
#[derive(Default)]
pub struct Heap {
    items: Vec<Item>,
    entries: Table<Variable, Entry>,
    /// The variables that were taken off the top, in that order.
    aside: Vec<Variable>,
}

impl Heap {
    pub fn peek(&self) -> Option<Variable> {
        self.items.first().map(|item| item.variable())
    }

    pub fn aside_count(&self) -> usize {
        self.aside.len()
    }

    /// Puts back the variables that were set aside, from the `first` on, unless they are to stay.
    #[inline]
    pub fn review(&mut self, first: usize, stays: impl Fn(Variable) -> bool) {
        let mut kept = first;
        for index in first..self.aside.len() {
            let variable = self.aside[index];
            if stays(variable) {
                self.aside[kept] = variable;
                kept += 1;
            } else {
                self.entries[variable].place = ABSENT;
                self.raise(variable, 0.0);
            }
        }
        self.aside.truncate(kept);
    }

    /// Leaves those that were set aside out until they are raised.
    pub fn dismiss(&mut self) {
        self.aside.drain(..).for_each(|variable| self.entries[variable].place = ABSENT);
    }

    /// Adds to a variable's score, and puts it in the heap unless it is set aside.
    #[inline]
    pub fn raise(&mut self, variable: Variable, amount: f64) {
        let entry = self.entries.entry(variable);
        entry.score += amount;
        let item = Item { score: entry.score, key: variable.index() as u32 };
        let mut place = entry.place as usize;
        if entry.place == ASIDE {
            return;
        } else if entry.place == ABSENT {
            place = self.items.len();
            self.items.push(item);
        }
        while place > 0 && self.items[(place - 1) / 2].score < item.score {
            self.put(place, self.items[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, item);
    }

    pub fn set_top_aside(&mut self) {
        let Some(top) = self.peek() else { return };
        self.entries[top].place = ASIDE;
        self.aside.push(top);
        let Some(item) = self.items.pop().filter(|_| !self.items.is_empty()) else { return };
        let mut place = 0;
        while let Some(left) = self.items.get(2 * place + 1) {
            let goes_right =
                self.items.get(2 * place + 2).is_some_and(|right| right.score > left.score);
            let child = 2 * place + 1 + usize::from(goes_right);
            if self.items[child].score <= item.score {
                break;
            }
            self.put(place, self.items[child]);
            place = child;
        }
        self.put(place, item);
    }

    /// Divides every score, leaving none at zero that was not.
    pub fn divide_scores(&mut self, divisor: f64) {
        let divided =
            |score: f64| if score > 0.0 { (score / divisor).max(f64::MIN_POSITIVE) } else { 0.0 };
        for variable in self.entries.keys() {
            self.entries[variable].score = divided(self.entries[variable].score);
        }
        self.items.iter_mut().for_each(|item| item.score = divided(item.score));
    }

    #[inline(always)]
    fn put(&mut self, place: usize, item: Item) {
        self.items[place] = item;
        self.entries[item.variable()].place = place as u32;
    }
}
