//! The views take the values of one row of a table, domain consistent, by compact-table
//! (Demeulenaere et al., 2016): a bit for each row tells whether it is still possible.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, State, Status,
    Store, Subscriber, Tag, Trailed,
};
use crate::views::IntView;

/// No possible row has this entry.
const UNSUPPORTED: Rule = Rule(0);
/// No row is possible.
const EMPTY: Rule = Rule(1);

/// One value of one column.
struct Entry {
    column: usize,
    is_absent: Atom,
    /// A bit for each row that has it.
    rows: Box<[u64]>,
    /// The word in which a possible row was last found.
    residue: usize,
}

struct Column<V> {
    view: V,
    /// Indices of entries. The first `present` have not been seen to be absent.
    entries: Box<[usize]>,
    present: Trailed,
}

/// A set of rows that only shrinks on a branch, and skips its empty words.
struct Rows {
    words: Box<[Trailed]>,
    /// Indices of words. The first `occupied` are those that are not zero.
    order: Box<[usize]>,
    occupied: Trailed,
}

impl Rows {
    #[inline]
    fn keep<L: Learning>(&mut self, store: &mut Store<L>, mask: impl Fn(usize) -> u64) {
        let mut occupied = store.counter(self.occupied);
        for place in (0..occupied).rev() {
            let index = self.order[place];
            let word = store.word(self.words[index]) & mask(index);
            store.set_word(self.words[index], word);
            if word == 0 {
                occupied -= 1;
                self.order.swap(place, occupied);
            }
        }
        store.set_counter(self.occupied, occupied);
    }

    #[inline]
    fn support<L: Learning>(&self, store: &Store<L>, entry: &Entry) -> Option<usize> {
        let meets = |&index: &usize| store.word(self.words[index]) & entry.rows[index] != 0;
        let occupied = || self.order[..store.counter(self.occupied)].iter().copied();
        Some(entry.residue).filter(meets).or_else(|| occupied().find(meets))
    }
}

pub struct CompactTable<V> {
    columns: Box<[Column<V>]>,
    entries: Box<[Entry]>,
    possible: Rows,
}

impl<V: IntView> CompactTable<V> {
    /// There is at least one row, and each value of each view is in its column.
    pub fn new<L: Learning>(views: &[V], rows: &[&[i64]], store: &mut Store<L>) -> Self {
        let words = rows.len().div_ceil(64);
        let mut entries = Vec::new();
        let mut columns = Vec::new();
        for (column, &view) in views.iter().enumerate() {
            let mut order: Vec<usize> = (0..rows.len()).collect();
            order.sort_unstable_by_key(|&row| rows[row][column]);
            let first = entries.len();
            for alike in order.chunk_by(|&a, &b| rows[a][column] == rows[b][column]) {
                let mut bits = vec![0; words];
                alike.iter().for_each(|row| bits[row / 64] |= 1 << (row % 64));
                let is_absent = !view.equal_to(rows[alike[0]][column]);
                entries.push(Entry {
                    column,
                    is_absent,
                    rows: bits.into(),
                    residue: alike[0] / 64,
                });
            }
            let present = store.new_counter(entries.len() - first);
            columns.push(Column { view, entries: (first..entries.len()).collect(), present });
        }
        let possible = Rows {
            words: (0..words)
                .map(|word| store.new_word(u64::MAX >> (64 - (rows.len() - 64 * word).min(64))))
                .collect(),
            order: (0..words).collect(),
            occupied: store.new_counter(words),
        };
        Self { columns: columns.into(), entries: entries.into(), possible }
    }

    /// Drops the rows of the entries that a column has lost, and tells whether it has lost any.
    fn update<L: Learning>(&mut self, store: &mut Store<L>, column: usize) -> bool {
        let (column, entries) = (&mut self.columns[column], &self.entries);
        let before = store.counter(column.present);
        let mut present = before;
        for place in (0..before).rev() {
            if store.holds(entries[column.entries[place]].is_absent) {
                present -= 1;
                column.entries.swap(place, present);
            }
        }
        store.set_counter(column.present, present);
        let (kept, lost) = column.entries[..before].split_at(present);
        let rows = |chosen: &[usize], word| {
            chosen.iter().fold(0, |rows, &entry| rows | entries[entry].rows[word])
        };
        match lost.len() {
            0 => return false,
            count if count < present => self.possible.keep(store, |word| !rows(lost, word)),
            _ => self.possible.keep(store, |word| rows(kept, word)),
        }
        true
    }

    fn filter<L: Learning>(&mut self, store: &mut Store<L>, column: usize) -> Result<(), Conflict> {
        let column = &mut self.columns[column];
        let mut present = store.counter(column.present);
        if present == 1 {
            return Ok(());
        }
        for place in (0..present).rev() {
            let index = column.entries[place];
            let entry = &mut self.entries[index];
            if let Some(word) = self.possible.support(store, entry) {
                entry.residue = word;
            } else {
                store.enforce(entry.is_absent, UNSUPPORTED.at(index))?;
                present -= 1;
                column.entries.swap(place, present);
            }
        }
        store.set_counter(column.present, present);
        Ok(())
    }
}

impl<V: IntView> Propagator for CompactTable<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for (index, column) in (0..).zip(&self.columns) {
            column.view.subscribe(Event::Domain, Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (mut changes, mut changed, mut last) = (0, 0, None);
        while let Some(column) = store.next_report() {
            if last.replace(column) != Some(column) && self.update(store, column) {
                (changes, changed) = (changes + 1, column);
            }
        }
        if store.counter(self.possible.occupied) == 0 {
            return Err(store.fail(EMPTY.at(0)));
        }
        // What is left of a column keeps its supports as long as no other column changes.
        for column in
            (0..self.columns.len()).filter(|&column| changes > usize::from(column == changed))
        {
            self.filter(store, column)?;
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, _: Atom, why: &mut Explanation) {
        let pruned = (tag.rule == UNSUPPORTED).then(|| &self.entries[tag.index()]);
        let mut uncovered = match pruned {
            Some(entry) => entry.rows.to_vec(),
            None => vec![u64::MAX; self.possible.words.len()],
        };
        let others = || {
            self.entries
                .iter()
                .filter(|entry| pruned.is_none_or(|pruned| pruned.column != entry.column))
        };
        // Values that are absent at the root come first, since they add nothing to a nogood.
        for state in [why.past.root(), why.past] {
            for entry in others().filter(|entry| state.holds(entry.is_absent)) {
                if uncovered.iter().zip(&entry.rows).any(|(left, rows)| left & rows != 0) {
                    uncovered.iter_mut().zip(&entry.rows).for_each(|(left, rows)| *left &= !rows);
                    why.push(entry.is_absent);
                }
            }
        }
    }
}
