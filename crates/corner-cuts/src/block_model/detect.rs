//! Finding blocks: choose the master rows, and take the connected components of the others.

use std::collections::BTreeMap;

use flownet::petgraph::unionfind::UnionFind;
use lp_backend::{Mip, Row};

use super::BlockModel;

/// The most row lengths that are tried as the longest in a block.
const LENGTHS: usize = 24;

impl BlockModel {
    /// Looks for blocks, as lists of rows. There are at least two, or none.
    ///
    /// The master is the assignment-like rows, whose coefficients are all 1 or all −1, if the other rows then fall
    /// apart. Otherwise it is the longest rows, as many as give the best split.
    pub fn detect(mip: &Mip) -> Vec<Vec<usize>> {
        let is_assignment = |row: &Row| {
            row.entries.len() > 1
                && [1.0, -1.0].iter().any(|&unit| row.entries.iter().all(|entry| entry.1 == unit))
        };
        let by_kind = Split::new(mip, |row| !is_assignment(row));
        let mut lengths: Vec<usize> = mip.rows().iter().map(|row| row.entries.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        let by_length = lengths.iter().step_by(lengths.len().div_ceil(LENGTHS).max(1));
        let by_length = by_length.map(|&longest| Split::new(mip, |row| row.entries.len() <= longest));
        let best = match by_kind.evenness {
            0.45.. => Some(by_kind),
            _ => by_length.chain([by_kind]).max_by(|a, b| a.merit().total_cmp(&b.merit())),
        };
        best.map(|split| split.blocks).filter(|blocks| blocks.len() > 1).unwrap_or_default()
    }
}

struct Split {
    blocks: Vec<Vec<usize>>,
    /// The chance that two variables lie in different blocks.
    evenness: f64,
}

impl Split {
    fn new(mip: &Mip, in_block: impl Fn(&Row) -> bool) -> Self {
        let count = mip.columns().len();
        let rows =
            || mip.rows().iter().enumerate().filter(|(_, row)| !row.entries.is_empty() && in_block(row));
        let mut components = UnionFind::new(count);
        for pair in rows().flat_map(|(_, row)| row.entries.windows(2)) {
            components.union(pair[0].0, pair[1].0);
        }
        let (labels, mut sizes) = (components.into_labeling(), vec![0.0; count]);
        labels.iter().for_each(|&label| sizes[label] += 1.0 / count as f64);
        let mut blocks = BTreeMap::<usize, Vec<usize>>::new();
        for (index, row) in rows() {
            blocks.entry(labels[row.entries[0].0]).or_default().push(index);
        }
        // Rows in one variable are only bounds.
        blocks.retain(|_, rows| rows.iter().any(|&row| mip.rows()[row].entries.len() > 1));
        let covered: f64 = blocks.keys().map(|&label| sizes[label]).sum();
        let evenness = blocks.keys().map(|&label| sizes[label] * (covered - sizes[label])).sum();
        let mut blocks: Vec<_> = blocks.into_values().collect();
        blocks.sort_unstable();
        Self { blocks, evenness }
    }

    fn merit(&self) -> f64 {
        self.evenness * self.blocks.iter().map(Vec::len).sum::<usize>() as f64
    }
}
