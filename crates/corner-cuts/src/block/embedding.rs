//! A block as rows and columns of an LP, and column generation for the blocks that have an oracle.

use std::hash::BuildHasher;

use lp_backend::sparse::{dense_dot, dot};
use lp_backend::{Algorithm, Budget, Column, Lp, Row};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::numerics::certified::{Solved, solve};
use crate::{Block, Error, Minimum, tolerance};

/// Where a block lies in an LP. An oracle's variables have no columns: its points and rays do, and the
/// points' weights sum to one in a row after the block's own.
pub(crate) struct Embedding {
    first_row: usize,
    first_column: usize,
    weight: f64,
    /// The column of each point or ray of the oracle.
    generated: Vec<(usize, Vec<f64>)>,
    known: FxHashSet<u64>,
}

impl Embedding {
    /// Appends the block, with its costs times `weight`. If `linked`, the first columns are x; if not, the
    /// terms in x are left out.
    pub fn append(
        block: &Block,
        weight: f64,
        linked: bool,
        columns: &mut Vec<Column>,
        rows: &mut Vec<Row>,
    ) -> Self {
        let (first_row, first_column, hidden) = (rows.len(), columns.len(), hidden(block));
        let explicit = block.costs.iter().zip(block.bounds.iter()).skip(hidden);
        columns.extend(explicit.map(|(cost, bounds)| Column::new(weight * cost, bounds.lower, bounds.upper)));
        for (row, bounds) in block.row_bounds.iter().enumerate() {
            let in_x = if linked { block.technology.row(row) } else { &[] };
            let in_y = block.recourse.row(row).iter().filter(|&&(variable, _)| variable >= hidden);
            let in_y = in_y.map(|&(variable, value)| (first_column + variable - hidden, value));
            rows.push(Row::new(bounds.lower, bounds.upper, in_x.iter().copied().chain(in_y).collect()));
        }
        rows.extend(block.oracle().map(|_| Row::equal(1.0, Vec::new())));
        Self { first_row, first_column, weight, generated: Vec::new(), known: FxHashSet::default() }
    }

    /// The block's part of a vector that is indexed by the LP's rows.
    pub fn rows<'a>(&self, block: &Block, by_row: &'a [f64]) -> &'a [f64] {
        &by_row[self.first_row..][..block.row_bounds.len()]
    }

    /// The block's y, from the values of the LP's columns.
    pub fn solution(&self, block: &Block, values: &[f64]) -> Vec<f64> {
        let mut y = vec![0.0; hidden(block)];
        for (column, point) in self.generated.iter().filter(|(column, _)| values[*column] != 0.0) {
            y.iter_mut().zip(point).for_each(|(total, part)| *total += values[*column] * part);
        }
        y.extend(&values[self.first_column..][..block.costs.len() - hidden(block)]);
        y
    }

    /// Asks the oracle for an improving column, or for one that breaks a Farkas ray if `cost_scale` is zero.
    fn price(&mut self, block: &Block, lp: &mut Lp, duals: &[f64], cost_scale: f64) -> Result<bool, Error> {
        let convexity_row = self.first_row + block.row_bounds.len();
        let reduced = block.reduced_costs(self.rows(block, duals), cost_scale * self.weight);
        let (y, is_point) = match block.ask_oracle(&reduced)? {
            Some(Minimum::Point(y)) => (y, true),
            Some(Minimum::Ray(y)) => (y, false),
            Some(Minimum::Empty) | None => return Ok(false),
        };
        let (value, threshold) = (dense_dot(&reduced, &y), duals[convexity_row]);
        if is_point && value >= threshold - tolerance::PRICING * (1.0 + threshold.abs()) {
            return Ok(false);
        }
        // A column that is there already improves only within the engine's tolerance.
        let bits: Vec<u64> = y.iter().map(|value| value.to_bits()).collect();
        if !self.known.insert(FxBuildHasher.hash_one((is_point, bits))) {
            return Ok(false);
        }
        let mut padded = y.clone();
        padded.resize(block.costs.len(), 0.0);
        let activities = (self.first_row..).zip(block.recourse.rows().map(|row| dot(row, &padded)));
        let entries =
            activities.filter(|&(_, value)| value != 0.0).chain(is_point.then_some((convexity_row, 1.0)));
        lp.add_columns(&[Column::non_negative(self.weight * dense_dot(&block.costs, &y), entries.collect())]);
        self.generated.push((lp.column_count() - 1, y));
        Ok(true)
    }
}

/// How many of the block's first variables only its oracle knows.
pub(crate) fn hidden(block: &Block) -> usize {
    block.oracle().map_or(0, |(_, count)| count)
}

/// Solves `lp`, with as many of the oracles' columns as that takes.
pub(crate) fn solve_priced(
    lp: &mut Lp,
    blocks: &[Block],
    embeddings: &mut [Embedding],
    algorithm: Algorithm,
    budget: &Budget,
) -> Result<Solved, Error> {
    let has_oracles = blocks.iter().any(|block| block.oracle().is_some());
    loop {
        let solved = solve(lp, if has_oracles { Algorithm::Automatic } else { algorithm }, budget)?;
        let (duals, cost_scale) = match &solved {
            Solved::Optimal if has_oracles => (lp.duals().to_vec(), 1.0),
            Solved::Infeasible(ray) if has_oracles => (ray.clone(), 0.0),
            _ => return Ok(solved),
        };
        let mut grew = false;
        for (block, embedding) in
            blocks.iter().zip(&mut *embeddings).filter(|(block, _)| block.oracle().is_some())
        {
            grew |= embedding.price(block, lp, &duals, cost_scale)?;
        }
        if !grew {
            return Ok(solved);
        }
    }
}

impl Block {
    /// `cost_scale`·d − Wᵀπ, where W holds the terms in y of all rows, and π is `duals`.
    pub(crate) fn reduced_costs(&self, duals: &[f64], cost_scale: f64) -> Vec<f64> {
        self.recourse.reduced_costs(self.costs.iter().map(|cost| cost_scale * cost).collect(), duals)
    }

    /// The oracle's answer for its share of `costs`, checked; `None` if the block has no oracle.
    pub(crate) fn ask_oracle(&self, costs: &[f64]) -> Result<Option<Minimum>, Error> {
        let Some((oracle, count)) = self.oracle() else { return Ok(None) };
        match oracle.minimise(&costs[..count]) {
            Minimum::Point(y) | Minimum::Ray(y)
                if y.len() != count || !y.iter().all(|value| value.is_finite()) =>
            {
                Err(Error::Invalid(format!("an oracle must return {count} finite values, one for each cost")))
            }
            minimum => Ok(Some(minimum)),
        }
    }
}
