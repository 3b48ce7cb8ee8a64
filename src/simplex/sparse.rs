//! Sparse vectors, stored end to end.

/// A number that is not 0, and its place in a vector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub index: usize,
    pub value: f64,
}

/// The rows or the columns of a matrix.
#[derive(Clone, Default)]
pub struct Vectors {
    entries: Vec<Entry>,
    ends: Vec<usize>,
}

impl Vectors {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[Entry] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.entries[start..self.ends[index]]
    }

    pub fn push(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
    }

    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.entries.truncate(self.ends.last().copied().unwrap_or(0));
    }

    pub fn retain(&mut self, is_kept: &[bool]) {
        let mut kept = Self::default();
        for index in (0..self.len()).filter(|&index| is_kept[index]) {
            kept.push(self.get(index).iter().copied());
        }
        *self = kept;
    }

    /// Becomes the `len` columns of a matrix that is given by its rows.
    pub fn transpose(&mut self, rows: &Self, len: usize) {
        self.ends.clear();
        self.ends.resize(len, 0);
        rows.entries.iter().for_each(|entry| self.ends[entry.index] += 1);
        // Each end begins as its column's start, and moves on as the column fills.
        let mut start = 0;
        for end in &mut self.ends {
            (*end, start) = (start, start + *end);
        }
        self.entries.resize(start, Entry::default());
        for row in 0..rows.len() {
            for &Entry { index, value } in rows.get(row) {
                self.entries[self.ends[index]] = Entry { index: row, value };
                self.ends[index] += 1;
            }
        }
    }
}

#[inline]
pub fn dot(sparse: &[Entry], dense: &[f64]) -> f64 {
    sparse.iter().map(|entry| entry.value * dense[entry.index]).sum()
}

/// `dense += factor · sparse`
#[inline]
pub fn add_multiple(dense: &mut [f64], factor: f64, sparse: &[Entry]) {
    sparse.iter().for_each(|entry| dense[entry.index] += factor * entry.value);
}
