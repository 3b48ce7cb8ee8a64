//! The inverse of the basis, as a product of elementary matrices.
//!
//! The first ones are an LU factorisation. Each pivot appends one more (Dantzig and Orchard-Hays,
//! 1954), so pivots are taken back by cutting the product short.

use super::sparse::{Entry, Vectors, add_multiple, dot};

/// A smaller number is taken for rounding noise.
pub const NOISE: f64 = 1e-14;

#[derive(Default)]
pub struct Factor {
    /// The place of each matrix's pivot, and the reciprocal of its value.
    pivots: Vec<Entry>,
    /// The rest of each pivot's column.
    columns: Vectors,
}

impl Factor {
    pub fn len(&self) -> usize {
        self.pivots.len()
    }

    /// The work of one solve, at most.
    pub fn size(&self) -> usize {
        self.columns.entry_count() + 2 * self.len()
    }

    pub fn push(&mut self, pivot: Entry, others: impl IntoIterator<Item = Entry>) {
        self.pivots.push(Entry { value: pivot.value.recip(), ..pivot });
        self.columns.push(others);
    }

    pub fn truncate(&mut self, len: usize) {
        self.pivots.truncate(len);
        self.columns.truncate(len);
    }

    /// Replaces `b` by the `x` with `Bx = b`.
    pub fn solve(&self, vector: &mut [f64]) {
        for (index, pivot) in self.pivots.iter().enumerate() {
            let value = &mut vector[pivot.index];
            if value.abs() > NOISE {
                *value *= pivot.value;
                let factor = -*value;
                add_multiple(vector, factor, self.columns.get(index));
            } else {
                *value = 0.0;
            }
        }
    }

    /// Replaces `c` by the `y` with `yB = c`.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        for (index, pivot) in self.pivots.iter().enumerate().rev() {
            let rest = vector[pivot.index] - dot(self.columns.get(index), vector);
            vector[pivot.index] = rest * pivot.value;
        }
    }
}
