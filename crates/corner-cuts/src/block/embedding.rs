//! A block as rows and columns of an LP, and column generation for the blocks that have an oracle.

use lp_backend::sparse::{dot, merged, scatter};
use lp_backend::{Algorithm, Budget, Column, Lp, Row};
use rustc_hash::FxHashSet;

use crate::hull::{Found, Goal, Nonzeros, fingerprint};
use crate::numerics::certified::{Solved, solve};
use crate::{Block, Error, tolerance};

/// Where a block lies in an LP. An oracle's variables have no columns: its points and rays do, and the
/// points' weights sum to one in a row after the block's own.
pub(crate) struct Embedding {
    first_row: usize,
    first_column: usize,
    weight: f64,
    /// The column of each point or ray of the oracle.
    generated: Vec<(usize, Nonzeros)>,
    known: FxHashSet<(u64, bool)>,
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
            scatter(point, values[*column], &mut y);
        }
        y.extend(&values[self.first_column..][..block.costs.len() - hidden(block)]);
        y
    }

    /// Asks the oracle for an improving column, or for one that breaks a Farkas ray if `cost_scale` is zero.
    fn price(&mut self, block: &Block, lp: &mut Lp, duals: &[f64], cost_scale: f64) -> Result<bool, Error> {
        let convexity_row = self.first_row + block.row_bounds.len();
        let reduced = block.reduced_costs(self.rows(block, duals), cost_scale * self.weight);
        let Some(found) = block.ask_oracle(&reduced)? else { return Ok(false) };
        let Some((y, is_point)) = found.generators().last() else { return Ok(false) };
        let threshold = duals[convexity_row];
        // A column that is there already improves only within the engine's tolerance.
        if (is_point && dot(&y, &reduced) >= threshold - tolerance::PRICING * (1.0 + threshold.abs()))
            || !self.known.insert((fingerprint(&y), is_point))
        {
            return Ok(false);
        }
        let columns = block.recourse.columns();
        let terms = y.iter().flat_map(|&(variable, amount)| {
            columns.line(variable).iter().map(move |&(row, value)| (row, amount * value))
        });
        let entries = terms.map(|(row, value)| (self.first_row + row, value));
        let entries = merged(entries.chain(is_point.then_some((convexity_row, 1.0))));
        lp.add_columns(&[Column::non_negative(self.weight * dot(&y, &block.costs), entries)]);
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
        // An oracle that was stopped finds nothing, which proves nothing.
        budget.check()?;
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

    /// The oracle's answer for its share of `costs`; `None` if the block has no oracle.
    pub(crate) fn ask_oracle(&self, costs: &[f64]) -> Result<Option<Found>, Error> {
        self.oracle().map(|(hull, count)| hull.search(&costs[..count], Goal::CHEAPEST)).transpose()
    }
}
