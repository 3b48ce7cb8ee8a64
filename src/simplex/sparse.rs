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

    pub fn iter(&self) -> impl Iterator<Item = &[Entry]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Becomes the `len` columns of a matrix that is given by its rows, each with its number.
    pub fn transpose<'a>(
        &mut self,
        rows: impl Iterator<Item = (usize, &'a [Entry])> + Clone,
        len: usize,
    ) {
        self.ends.clear();
        self.ends.resize(len, 0);
        rows.clone().flat_map(|(_, entries)| entries).for_each(|entry| self.ends[entry.index] += 1);
        // Each end begins as its column's start, and moves on as the column fills.
        let mut start = 0;
        for end in &mut self.ends {
            (*end, start) = (start, start + *end);
        }
        self.entries.resize(start, Entry::default());
        for (row, entries) in rows {
            for &Entry { index, value } in entries {
                self.entries[self.ends[index]] = Entry { index: row, value };
                self.ends[index] += 1;
            }
        }
    }
}

/// The entries of one dense vector.
#[derive(Default)]
pub struct Gathered {
    /// It is as long as the vector.
    room: Vec<Entry>,
    count: usize,
}

impl Gathered {
    /// Keeps the values that are greater in size than `noise`, without a branch on each.
    #[inline]
    pub fn assign(&mut self, values: impl ExactSizeIterator<Item = f64>, noise: f64) {
        self.room.resize(values.len(), Entry::default());
        let (room, mut count) = (self.room.as_mut_slice(), 0);
        for (index, value) in values.enumerate() {
            room[count] = Entry { index, value };
            count += usize::from(value.abs() > noise);
        }
        self.count = count;
    }

    #[inline]
    pub fn entries(&self) -> &[Entry] {
        &self.room[..self.count]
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
