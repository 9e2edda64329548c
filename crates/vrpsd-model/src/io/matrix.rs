//! Distance matrices, in every layout that files use.

use super::ReadError;
use super::error::refuse;
use super::tokens::{Quantity, Token};

/// Which entries of each row a file lists.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Full,
    Lower { diagonal: bool },
    Upper { diagonal: bool },
}

impl Layout {
    /// The layout of a TSPLIB `EDGE_WEIGHT_FORMAT`. By symmetry, the columns of one triangle are the rows
    /// of the other.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "FULL_MATRIX" => Self::Full,
            "LOWER_ROW" | "UPPER_COL" => Self::Lower { diagonal: false },
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => Self::Lower { diagonal: true },
            "UPPER_ROW" | "LOWER_COL" => Self::Upper { diagonal: false },
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => Self::Upper { diagonal: true },
            _ => return None,
        })
    }

    fn columns(self, row: usize, size: usize) -> std::ops::Range<usize> {
        match self {
            Self::Full => 0..size,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
            Self::Upper { diagonal } => row + usize::from(!diagonal)..size,
        }
    }
}

/// The distances between the nodes of a file. A row holds the entries that its layout lists.
pub(super) struct Matrix {
    layout: Layout,
    rows: Vec<Vec<f64>>,
}

impl Matrix {
    /// Reads all of `entries` as one matrix, which starts at `line`.
    pub fn parse<'a>(
        mut entries: impl Iterator<Item = Token<'a>>,
        layout: Layout,
        size: usize,
        mut line: usize,
    ) -> Result<Self, ReadError> {
        let expected: usize = (0..size).map(|row| layout.columns(row, size).len()).sum();
        let (mut rows, first_line) = (vec![Vec::new(); size], line);
        for (found, row) in (0..size).flat_map(|row| layout.columns(row, size).map(move |_| row)).enumerate()
        {
            let Some(entry) = entries.next() else {
                refuse!(
                    line,
                    "the matrix ends after {found} of its {expected} distances; is the file truncated?"
                );
            };
            line = entry.line;
            rows[row].push(entry.number(Quantity::DISTANCE)?);
        }
        if let Some(extra) = entries.next() {
            refuse!(extra.line, "the matrix has more than the {expected} distances that {size} nodes need");
        }
        Self::new(layout, rows, first_line)
    }

    /// Refuses a triangle that was padded with zeros, which would pass for one-way roads that cost nothing.
    pub fn new(layout: Layout, rows: Vec<Vec<f64>>, line: usize) -> Result<Self, ReadError> {
        let (size, matrix) = (rows.len(), Self { layout, rows });
        let pairs = || (0..size).flat_map(|v| (0..v).map(move |u| (u, v)));
        if pairs().all(|(u, v)| matrix.get(u, v) == 0.0) != pairs().all(|(u, v)| matrix.get(v, u) == 0.0) {
            refuse!(
                line,
                "the matrix has only zeros on one side of its diagonal; give the distances both ways"
            );
        }
        Ok(matrix)
    }

    pub fn get(&self, from: usize, to: usize) -> f64 {
        let listed = |row: usize, column: usize| {
            self.rows[row].get(column.checked_sub(self.layout.columns(row, self.rows.len()).start)?)
        };
        listed(from, to).or_else(|| listed(to, from)).copied().unwrap_or(0.0)
    }
}
