//! The inverse of the basis, as a product of elementary matrices.
//!
//! The first ones are an LU factorisation. Each pivot appends one more (Dantzig and Orchard-Hays,
//! 1954), so pivots are taken back by cutting the product short. U is also kept by rows, so that a
//! transposed solve can pass over the zeros of its vector.

use std::ops::Range;

use super::sparse::{Entry, Vectors, dot};

/// A smaller number is taken for rounding noise.
pub const NOISE: f64 = 1e-14;

#[derive(Default)]
pub struct Factor {
    product: Product,
    /// The matrices that make up U, and the same for its transpose.
    upper: Range<usize>,
    transposed_upper: Product,
    /// The rows of U, while its transpose is being made.
    rows: Vectors,
}

#[derive(Default)]
struct Product {
    /// The place of each matrix's pivot, and the reciprocal of its value.
    pivots: Vec<Entry>,
    /// The rest of each pivot's column.
    columns: Vectors,
}

impl Product {
    fn truncate(&mut self, len: usize) {
        self.pivots.truncate(len);
        self.columns.truncate(len);
    }

    /// The `N` vectors are interleaved, so that one vector instruction serves them all.
    #[inline(always)]
    fn apply<const N: usize>(&self, vectors: &mut [[f64; N]], noise: f64) {
        for (index, pivot) in self.pivots.iter().enumerate() {
            let values = vectors[pivot.index];
            if values.iter().fold(true, |is_noise, value| is_noise & (value.abs() <= noise)) {
                vectors[pivot.index] = [0.0; N];
                continue;
            }
            let values = values.map(|value| value * pivot.value);
            vectors[pivot.index] = values;
            for entry in self.columns.get(index) {
                let target = &mut vectors[entry.index];
                *target = std::array::from_fn(|lane| target[lane] - values[lane] * entry.value);
            }
        }
    }

    fn apply_transposed(&self, matrices: Range<usize>, vector: &mut [f64]) {
        for index in matrices.rev() {
            let pivot = self.pivots[index];
            let rest = vector[pivot.index] - dot(self.columns.get(index), vector);
            vector[pivot.index] = rest * pivot.value;
        }
    }
}

impl Factor {
    pub fn len(&self) -> usize {
        self.product.pivots.len()
    }

    /// The work of one solve, at most.
    pub fn size(&self) -> usize {
        self.product.columns.entry_count() + 2 * self.len()
    }

    pub fn push(&mut self, pivot: Entry, others: impl IntoIterator<Item = Entry>) {
        self.product.pivots.push(Entry { value: pivot.value.recip(), ..pivot });
        self.product.columns.push(others);
    }

    /// Takes note that the matrices from `first` on are U. The rows that `is_covered` have no pivot.
    pub fn close_upper(&mut self, first: usize, is_covered: &[bool]) {
        self.upper = first..self.len();
        let Self { product, transposed_upper, rows, .. } = self;
        let pivots = &product.pivots[first..];
        let columns =
            (first..).zip(pivots).map(|(at, pivot)| (pivot.index, product.columns.get(at)));
        rows.transpose(columns, is_covered.len());
        let covered = (0..rows.len()).filter(|&row| is_covered[row] && !rows.get(row).is_empty());
        let units = covered.map(|index| Entry { index, value: 1.0 });
        transposed_upper.truncate(0);
        for pivot in units.chain(pivots.iter().rev().copied()) {
            transposed_upper.pivots.push(pivot);
            transposed_upper.columns.push(rows.get(pivot.index).iter().copied());
        }
    }

    /// Keeps the first matrices. Unless that is none, they include the factorisation.
    pub fn truncate(&mut self, len: usize) {
        self.product.truncate(len);
    }

    /// Replaces `b` by the `x` with `Bx = b`.
    pub fn solve(&self, vector: &mut [f64]) {
        self.product.apply::<1>(vector.as_chunks_mut().0, NOISE);
    }

    /// The same for two vectors at once.
    pub fn solve_pair(&self, vectors: &mut [[f64; 2]]) {
        self.product.apply(vectors, NOISE);
    }

    /// Replaces `c` by the `y` with `yB = c`.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        self.product.apply_transposed(self.upper.end..self.len(), vector);
        self.transposed_upper.apply::<1>(vector.as_chunks_mut().0, 0.0);
        self.product.apply_transposed(0..self.upper.start, vector);
    }
}
