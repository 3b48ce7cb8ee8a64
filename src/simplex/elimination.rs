//! Sparse Gaussian elimination: singletons first, and then pivots that cause little fill
//! (Markowitz, 1957) among those that are large enough in their columns.

use std::sync::atomic::{AtomicBool, Ordering};

use smallvec::SmallVec;

use super::factor::{Factor, NOISE};
use super::sparse::Entry;

/// A pivot is at least this share of the greatest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column with no greater entry than this depends on the others.
const SINGULAR: f64 = 1e-11;
/// So many of the shortest columns are searched for a pivot.
const CANDIDATES: usize = 3;
const ABSENT: usize = usize::MAX;

/// It is kept from one factorisation to the next for its buffers.
#[derive(Default)]
pub struct Elimination {
    columns: Vec<Column>,
    rows: Vec<Row>,
    /// For each number of active entries, the columns that have it, and some that no longer do.
    by_length: Vec<Vec<usize>>,
    /// No column without a pivot is shorter than this.
    shortest: usize,
    row_singletons: Vec<usize>,
    /// The rest of the pivot's column, divided by the pivot.
    multiples: Vec<Entry>,
    /// Where each row's entry stands in the column that is being updated.
    places: Vec<usize>,
    pub pivots: Vec<Pivot>,
    pub work: usize,
}

#[derive(Clone, Copy)]
pub struct Pivot {
    pub column: usize,
    pub entry: Entry,
}

#[derive(Default)]
struct Column {
    /// Its entries in the rows that have no pivot yet, and in those that have one.
    active: Vec<Entry>,
    upper: Vec<Entry>,
    is_done: bool,
}

#[derive(Default)]
struct Row {
    columns: Vec<usize>,
    /// How many of them are not done.
    count: usize,
}

impl Elimination {
    /// Factorises a matrix that has these columns, and a unit column for each row that `is_covered`.
    /// A column that depends on the others gets no pivot, and nor does any once `stop` is set.
    pub fn factorise<'a>(
        &mut self,
        columns: impl Iterator<Item = &'a [Entry]>,
        is_covered: &[bool],
        factor: &mut Factor,
        stop: &AtomicBool,
    ) {
        self.start(columns, is_covered);
        factor.truncate(0);
        while !stop.load(Ordering::Relaxed)
            && let Some(column) = self.next_column()
        {
            match self.best_entry(column) {
                Some(entry) => self.eliminate(Pivot { column, entry }, factor),
                None => self.retire(column),
            }
        }
        let first = factor.len();
        for &Pivot { column, entry } in self.pivots.iter().rev() {
            factor.push(entry, self.columns[column].upper.iter().copied());
        }
        factor.close_upper(first, is_covered);
    }

    fn start<'a>(&mut self, columns: impl Iterator<Item = &'a [Entry]>, is_covered: &[bool]) {
        self.rows.resize_with(is_covered.len(), Row::default);
        self.rows.iter_mut().for_each(|row| row.columns.clear());
        self.places.resize(is_covered.len(), ABSENT);
        self.by_length.iter_mut().for_each(Vec::clear);
        self.pivots.clear();
        self.work = is_covered.len();
        for (index, entries) in columns.enumerate() {
            if index == self.columns.len() {
                self.columns.push(Column::default());
            }
            let Column { active, upper, is_done } = &mut self.columns[index];
            active.clear();
            upper.clear();
            *is_done = false;
            for &entry in entries {
                if is_covered[entry.index] {
                    upper.push(entry);
                } else {
                    active.push(entry);
                    self.rows[entry.index].columns.push(index);
                }
            }
            self.file(index);
            self.work += entries.len();
        }
        self.row_singletons.clear();
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.count = row.columns.len();
            self.row_singletons.extend((row.count == 1).then_some(index));
        }
    }

    /// Lists a column under its present length.
    fn file(&mut self, column: usize) {
        let length = self.columns[column].active.len();
        if length >= self.by_length.len() {
            self.by_length.resize_with(length + 1, Vec::new);
        }
        self.by_length[length].push(column);
        self.shortest = self.shortest.min(length);
    }

    /// Some of the shortest columns without a pivot, unless none is left.
    fn shortest_columns(&mut self) -> Option<impl Iterator<Item = usize> + use<>> {
        let mut found = SmallVec::<[usize; CANDIDATES]>::new();
        loop {
            let listed = self.by_length.get_mut(self.shortest)?;
            let wanted = if self.shortest <= 1 { 1 } else { CANDIDATES };
            while found.len() < wanted
                && let Some(column) = listed.pop()
            {
                let Column { active, is_done, .. } = &self.columns[column];
                if !is_done && active.len() == self.shortest && !found.contains(&column) {
                    found.push(column);
                }
            }
            if !found.is_empty() {
                listed.extend(found.iter().rev());
                return Some(found.into_iter());
            }
            self.shortest += 1;
        }
    }

    fn next_column(&mut self) -> Option<usize> {
        let mut candidates = self.shortest_columns()?;
        if self.shortest <= 1 {
            return candidates.next();
        }
        while let Some(row) = self.row_singletons.pop() {
            let mut columns = self.rows[row].columns.iter().copied();
            if let Some(column) = columns.find(|&column| !self.columns[column].is_done)
                && self.best_entry(column).is_some_and(|entry| self.rows[entry.index].count == 1)
            {
                return Some(column);
            }
        }
        candidates
            .min_by_key(|&column| self.best_entry(column).map(|entry| self.rows[entry.index].count))
    }

    /// Among a column's entries that are large enough, the one in the shortest row.
    fn best_entry(&self, column: usize) -> Option<Entry> {
        let active = &self.columns[column].active;
        let greatest = active.iter().fold(0.0, |most, entry| entry.value.abs().max(most));
        let least = (THRESHOLD * greatest).max(SINGULAR);
        let large = active.iter().filter(|entry| entry.value.abs() >= least);
        large.min_by_key(|entry| self.rows[entry.index].count).copied()
    }

    fn retire(&mut self, column: usize) {
        self.columns[column].is_done = true;
        for entry in &self.columns[column].active {
            let row = &mut self.rows[entry.index];
            row.count -= 1;
            self.row_singletons.extend((row.count == 1).then_some(entry.index));
        }
    }

    fn eliminate(&mut self, pivot: Pivot, factor: &mut Factor) {
        let Pivot { column, entry: Entry { index: row, value } } = pivot;
        self.retire(column);
        self.pivots.push(pivot);
        let others = self.columns[column].active.iter();
        let others = others.filter(|entry| entry.index != row && entry.value.abs() > NOISE);
        self.multiples.clear();
        self.multiples.extend(others.map(|&entry| Entry { value: entry.value / value, ..entry }));
        if !self.multiples.is_empty() {
            factor.push(Entry { index: row, value: 1.0 }, self.multiples.iter().copied());
        }
        while let Some(other) = self.rows[row].columns.pop() {
            if !self.columns[other].is_done {
                self.update(other, row);
            }
        }
    }

    /// Subtracts the multiple of the pivot's column that clears this one's entry in the pivot's row.
    fn update(&mut self, column: usize, row: usize) {
        let Column { active, upper, .. } = &mut self.columns[column];
        let Some(place) = active.iter().position(|entry| entry.index == row) else { return };
        let cleared = active.swap_remove(place);
        self.work += active.len() + 1;
        if cleared.value.abs() > NOISE {
            upper.push(cleared);
        }
        if cleared.value.abs() > NOISE && !self.multiples.is_empty() {
            self.work += self.multiples.len();
            active.iter().enumerate().for_each(|(place, entry)| self.places[entry.index] = place);
            for &Entry { index, value } in &self.multiples {
                if self.places[index] == ABSENT {
                    active.push(Entry { index, value: -cleared.value * value });
                    self.rows[index].columns.push(column);
                    self.rows[index].count += 1;
                } else {
                    active[self.places[index]].value -= cleared.value * value;
                }
            }
            active.iter().for_each(|entry| self.places[entry.index] = ABSENT);
        }
        self.file(column);
    }
}
