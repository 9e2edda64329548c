//! A sparse LU factorisation of a simplex basis, with product-form updates.
//!
//! Bases are nearly triangular. Singleton columns and rows are therefore peeled off first, with no
//! arithmetic, and only the small nucleus that is left is eliminated.

use crate::sparse::{Lines, dot, scatter};

/// A smaller pivot means that the basis is singular.
const SINGULAR: f64 = 1e-10;
/// A pivot may be this share of its column's largest entry, if its row is sparser.
const PIVOT_THRESHOLD: f64 = 0.1;
/// Smaller results of elimination are cancellation noise.
const NOISE: f64 = 1e-14;

#[derive(Clone, Copy, Debug)]
struct Pivot {
    row: usize,
    column: usize,
    inverse: f64,
}

/// The factors of a square matrix B.
#[derive(Clone, Debug, Default)]
pub struct Lu {
    pivots: Vec<Pivot>,
    /// For each pivot, its column's entries in the rows of earlier pivots.
    upper: Lines,
    /// The columns of L that are not empty, and their pivots' rows.
    lower: Lines,
    lower_rows: Vec<usize>,
    /// For each update, the entering column's other entries, and its position and inverse pivot.
    updates: Lines,
    update_pivots: Vec<(usize, f64)>,
}

impl Lu {
    /// Factorises the square matrix with these columns, unless it is singular.
    pub fn new(columns: &Lines) -> Option<Self> {
        let size = columns.len();
        let mut peeling = Peeling::new(columns);
        let mut lu =
            Self { pivots: Vec::with_capacity(size), upper: Lines::with_capacity(size), ..Self::default() };
        let mut pivoted = vec![false; size];
        for (row, column) in peeling.singletons() {
            lu.eliminate(row, column, columns.line(column), &mut pivoted)?;
        }

        let mut nucleus: Vec<usize> = (0..size).filter(|&column| !peeling.done[COLUMNS][column]).collect();
        nucleus.sort_by_key(|&column| peeling.counts[COLUMNS][column]);
        // No nucleus column has an entry in a singleton row, so only the nucleus's own L applies.
        let first_lower = lu.lower.len();
        let (mut work, mut touched, mut entries) = (vec![0.0; size], Vec::new(), Vec::new());
        for column in nucleus {
            scatter(columns.line(column), 1.0, &mut work);
            touched.extend(columns.line(column).iter().map(|&(row, _)| row));
            for index in first_lower..lu.lower.len() {
                let factor = work[lu.lower_rows[index]];
                if factor != 0.0 {
                    scatter(lu.lower.line(index), -factor, &mut work);
                    touched.extend(lu.lower.line(index).iter().map(|&(row, _)| row));
                }
            }
            let gathered = touched.drain(..).map(|row| (row, std::mem::take(&mut work[row])));
            entries.clear();
            entries.extend(gathered.filter(|(_, value)| value.abs() > NOISE));

            let open = || entries.iter().filter(|&&(row, _)| !pivoted[row]);
            let least = PIVOT_THRESHOLD * open().fold(0.0, |largest, (_, value)| value.abs().max(largest));
            let stable = open().filter(|(_, value)| value.abs() >= least);
            let &(row, _) = stable.min_by_key(|&&(row, _)| peeling.counts[ROWS][row])?;
            lu.eliminate(row, column, &entries, &mut pivoted)?;
        }
        Some(lu)
    }

    fn eliminate(
        &mut self,
        row: usize,
        column: usize,
        entries: &[(usize, f64)],
        pivoted: &mut [bool],
    ) -> Option<()> {
        let inverse = 1.0 / entries.iter().find(|&&(at, value)| at == row && value.abs() > SINGULAR)?.1;
        self.upper.push(entries.iter().copied().filter(|&(row, _)| pivoted[row]));
        pivoted[row] = true;
        if self.upper.line(self.pivots.len()).len() + 1 < entries.len() {
            let below = entries.iter().filter(|&&(row, _)| !pivoted[row]);
            self.lower.push(below.map(|&(row, value)| (row, value * inverse)));
            self.lower_rows.push(row);
        }
        self.pivots.push(Pivot { row, column, inverse });
        Some(())
    }

    /// Solves B z = b. It uses up `b`, which is indexed by row, and leaves it zero.
    pub fn solve(&self, b: &mut [f64], z: &mut [f64]) {
        for (line, &row) in self.lower.lines().zip(&self.lower_rows) {
            if b[row] != 0.0 {
                scatter(line, -b[row], b);
            }
        }
        for (index, pivot) in self.pivots.iter().enumerate().rev() {
            let value = std::mem::take(&mut b[pivot.row]) * pivot.inverse;
            z[pivot.column] = value;
            if value != 0.0 {
                scatter(self.upper.line(index), -value, b);
            }
        }
        for (line, &(position, inverse)) in self.updates.lines().zip(&self.update_pivots) {
            if z[position] != 0.0 {
                z[position] *= inverse;
                scatter(line, -z[position], z);
            }
        }
    }

    /// Solves Bᵀ z = c. It uses up `c`, which is indexed by column, and leaves it zero.
    pub fn solve_transposed(&self, c: &mut [f64], z: &mut [f64]) {
        for (index, &(position, inverse)) in self.update_pivots.iter().enumerate().rev() {
            c[position] = (c[position] - dot(self.updates.line(index), c)) * inverse;
        }
        for (line, pivot) in self.upper.lines().zip(&self.pivots) {
            z[pivot.row] = (std::mem::take(&mut c[pivot.column]) - dot(line, z)) * pivot.inverse;
        }
        for (index, &row) in self.lower_rows.iter().enumerate().rev() {
            z[row] -= dot(self.lower.line(index), z);
        }
    }

    /// Replaces the column at `position` by the one for which [`Self::solve`] gave `solved`.
    pub(super) fn replace(&mut self, position: usize, solved: &[f64]) {
        let entries = solved.iter().copied().enumerate();
        self.updates.push(entries.filter(|&(index, value)| value.abs() > NOISE && index != position));
        self.update_pivots.push((position, 1.0 / solved[position]));
    }
}

const COLUMNS: usize = 0;
const ROWS: usize = 1;

/// The part of the matrix that has no pivot yet, seen by columns and by rows.
struct Peeling<'a> {
    columns: &'a Lines,
    counts: [Vec<usize>; 2],
    done: [Vec<bool>; 2],
}

impl<'a> Peeling<'a> {
    fn new(columns: &'a Lines) -> Self {
        let size = columns.len();
        Self { columns, counts: Default::default(), done: [vec![false; size], vec![false; size]] }
    }

    /// The pivots, as row and column, of all singleton columns and then of all singleton rows.
    fn singletons(&mut self) -> Vec<(usize, usize)> {
        let rows = self.columns.transposed(self.columns.len());
        let views = [self.columns, &rows];
        let mut pivots = Vec::with_capacity(rows.len());
        for (side, other) in [(COLUMNS, ROWS), (ROWS, COLUMNS)] {
            let open = |line: &[(usize, f64)]| line.iter().filter(|&&(at, _)| !self.done[other][at]).count();
            self.counts[side] = views[side].lines().map(open).collect();
            let mut pending: Vec<usize> =
                (0..rows.len()).filter(|&line| self.counts[side][line] == 1).collect();
            while let Some(line) = pending.pop() {
                let entry = views[side].line(line).iter().find(|&&(at, _)| !self.done[other][at]);
                let Some(&(crossing, _)) = entry.filter(|_| !self.done[side][line]) else { continue };
                (self.done[side][line], self.done[other][crossing]) = (true, true);
                pivots.push(if side == ROWS { (line, crossing) } else { (crossing, line) });
                for &(neighbour, _) in views[other].line(crossing) {
                    self.counts[side][neighbour] -= 1;
                    if self.counts[side][neighbour] == 1 {
                        pending.push(neighbour);
                    }
                }
            }
        }
        pivots
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::sparse::merged;

    fn matrix(columns: &[Vec<(usize, f64)>]) -> Lines {
        columns.iter().cloned().collect()
    }

    #[test]
    fn solutions_satisfy_their_systems_before_and_after_updates() {
        for seed in 0..200 {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let size = rng.random_range(1..30);
            let mut column = |diagonal: usize| {
                let others = (0..rng.random_range(0..4))
                    .map(|_| (rng.random_range(0..size), rng.random_range(-1.0..1.0)));
                merged(others.chain([((diagonal + 3) % size, 3.5)]))
            };
            let mut columns: Vec<_> = (0..size).map(&mut column).collect();
            let mut lu = Lu::new(&matrix(&columns)).unwrap();
            let target: Vec<f64> = (0..size).map(|index| index as f64 - 2.0).collect();
            let (mut z, mut work) = (vec![0.0; size], vec![0.0; size]);
            for position in 0..size.min(4) {
                lu.solve_transposed(&mut target.clone(), &mut z);
                assert!(columns.iter().zip(&target).all(|(column, c)| (dot(column, &z) - c).abs() < 1e-9));
                let mut residual = target.clone();
                lu.solve(&mut target.clone(), &mut z);
                columns.iter().zip(&z).for_each(|(column, z)| scatter(column, -z, &mut residual));
                assert!(residual.iter().all(|rest| rest.abs() < 1e-9), "seed {seed}");

                columns[position] = column(position);
                scatter(&columns[position], 1.0, &mut work);
                lu.solve(&mut work, &mut z);
                lu.replace(position, &z);
            }
        }
    }

    #[test]
    fn singular_matrices_are_refused() {
        assert!(Lu::new(&matrix(&[vec![(0, 1.0), (1, 2.0)], vec![(0, 2.0), (1, 4.0)]])).is_none());
        assert!(Lu::new(&matrix(&[vec![(0, 1.0)], vec![(0, 2.0)]])).is_none());
    }
}
