//! Sparse vectors, as pairs of index and value, and matrices of them.

use std::sync::OnceLock;

/// Sparse vectors, packed one after another. Whether they are rows or columns is up to the owner.
#[derive(Clone, Debug)]
pub struct Lines {
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl Default for Lines {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<L: IntoIterator<Item = (usize, f64)>> FromIterator<L> for Lines {
    fn from_iter<I: IntoIterator<Item = L>>(lines: I) -> Self {
        let mut packed = Self::default();
        lines.into_iter().for_each(|line| packed.push(line));
        packed
    }
}

impl Lines {
    /// Room for this many short lines.
    pub(crate) fn with_capacity(lines: usize) -> Self {
        let mut starts = Vec::with_capacity(lines + 1);
        starts.push(0);
        Self { starts, entries: Vec::with_capacity(3 * lines) }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Appends a line as it is given.
    pub fn push(&mut self, line: impl IntoIterator<Item = (usize, f64)>) {
        self.entries.extend(line);
        self.starts.push(self.entries.len());
    }

    /// One line.
    #[inline]
    pub fn line(&self, index: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    /// Every line.
    #[inline]
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &[(usize, f64)]> {
        self.starts.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    /// The transpose, which has `width` lines.
    pub fn transposed(&self, width: usize) -> Self {
        let mut starts = vec![0; width + 1];
        self.entries.iter().for_each(|&(index, _)| starts[index + 1] += 1);
        (0..width).for_each(|index| starts[index + 1] += starts[index]);
        let (mut next, mut entries) = (starts.clone(), vec![(0, 0.0); self.entries.len()]);
        for (line, terms) in self.lines().enumerate() {
            for &(index, value) in terms {
                entries[next[index]] = (line, value);
                next[index] += 1;
            }
        }
        Self { starts, entries }
    }
}

/// A matrix that is edited by rows, and read by rows or by columns.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    rows: Vec<Vec<(usize, f64)>>,
    width: usize,
    columns: OnceLock<Lines>,
}

impl Matrix {
    /// Appends a row, [`merged`].
    pub fn push_row(&mut self, row: impl IntoIterator<Item = (usize, f64)>) {
        self.rows.push(merged(row));
        self.columns.take();
    }

    /// Appends an empty column.
    pub fn push_column(&mut self) {
        self.width += 1;
        self.columns.take();
    }

    /// Changes a coefficient.
    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        let others = self.rows[row].iter().copied().filter(|&(other, _)| other != column);
        self.rows[row] = merged(others.chain([(column, value)]));
        self.columns.take();
    }

    /// One row.
    #[inline]
    pub fn row(&self, row: usize) -> &[(usize, f64)] {
        &self.rows[row]
    }

    /// Every row.
    #[inline]
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[(usize, f64)]> {
        self.rows.iter().map(Vec::as_slice)
    }

    /// Every column.
    ///
    /// # Panics
    /// If a row names a column that was not pushed.
    pub fn columns(&self) -> &Lines {
        let by_rows = || self.rows().map(|row| row.iter().copied()).collect::<Lines>();
        self.columns.get_or_init(|| by_rows().transposed(self.width))
    }

    /// `costs` − Aᵀ`duals`.
    pub fn reduced_costs(&self, mut costs: Vec<f64>, duals: &[f64]) -> Vec<f64> {
        for (row, &dual) in self.rows().zip(duals).filter(|&(_, &dual)| dual != 0.0) {
            scatter(row, -dual, &mut costs);
        }
        costs
    }
}

/// The terms in order of index, with repeats summed and zeros dropped.
pub fn merged(terms: impl IntoIterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let mut terms: Vec<_> = terms.into_iter().collect();
    terms.sort_unstable_by_key(|&(index, _)| index);
    terms.dedup_by(|term, kept| {
        let is_repeat = term.0 == kept.0;
        if is_repeat {
            kept.1 += term.1;
        }
        is_repeat
    });
    terms.retain(|&(_, value)| value != 0.0);
    terms
}

/// The inner product of a sparse and a dense vector.
#[inline(always)]
pub fn dot(terms: &[(usize, f64)], dense: &[f64]) -> f64 {
    // One running sum would wait for each addition.
    let ((fours, rest), mut sums) = (terms.as_chunks::<4>(), [0.0; 4]);
    for four in fours {
        sums = std::array::from_fn(|lane| sums[lane] + four[lane].1 * dense[four[lane].0]);
    }
    rest.iter()
        .fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, &(index, value)| sum + value * dense[index])
}

/// The inner product of two dense vectors, over the length of the shorter.
#[inline]
pub fn dense_dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Adds `factor` times the terms to `dense`.
#[inline]
pub fn scatter(terms: &[(usize, f64)], factor: f64, dense: &mut [f64]) {
    terms.iter().for_each(|&(index, value)| dense[index] += factor * value);
}

/// The greatest absolute value, or zero.
#[inline]
pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}
