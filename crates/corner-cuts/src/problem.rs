//! The problem as the user states it.

use std::ops::RangeBounds;

use lp_backend::sparse::{dot, largest, merged};
use lp_backend::{Column, Row};

use crate::numerics::bounds::{Bounds, TOO_LARGE};
use crate::{Block, Error, tolerance};

/// A first-stage variable x_j of a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub(crate) usize);

impl Variable {
    /// Its position in a vector x: the variables are counted from zero in the order of adding.
    pub fn index(self) -> usize {
        self.0
    }
}

/// min c·x + Σ_i p_i f_i(x) over x in X, where f_i is the value function of the i-th [`Block`] and p_i its
/// weight (Appendix C).
///
/// Bounds are ranges that include both ends: `0.0..`, `..=5.0`, `3.0..=3.0`, or `..` for none. An end at
/// ±1e20 or beyond is none too. Terms may repeat a variable. Bad numbers are reported by [`Problem::solve`].
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub(crate) columns: Vec<Column>,
    pub(crate) integer: Vec<bool>,
    pub(crate) rows: Vec<Row>,
    pub(crate) blocks: Vec<Block>,
}

impl Problem {
    /// A problem with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a continuous first-stage variable.
    pub fn add_variable(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> Variable {
        self.add_column(cost, Bounds::of(bounds), false)
    }

    /// Adds an integer first-stage variable.
    pub fn add_integer(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> Variable {
        self.add_column(cost, Bounds::of(bounds).whole(), true)
    }

    fn add_column(&mut self, cost: f64, bounds: Bounds, integer: bool) -> Variable {
        self.columns.push(Column::new(cost, bounds.lower, bounds.upper));
        self.integer.push(integer);
        Variable(self.columns.len() - 1)
    }

    /// Adds a constraint of X.
    pub fn add_constraint(
        &mut self,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        bounds: impl RangeBounds<f64>,
    ) {
        let Bounds { lower, upper } = Bounds::of(bounds);
        self.rows.push(Row::new(lower, upper, merged(terms.into_iter().map(|(x, value)| (x.0, value)))));
    }

    /// Adds a block, and returns its position in [`Problem::blocks`] and in a solution.
    pub fn add_block(&mut self, block: Block) -> usize {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    /// The blocks, in the order of adding.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The same problem with every variable continuous.
    pub fn relaxed(&self) -> Self {
        let mut copy = Self { integer: vec![false; self.integer.len()], ..self.clone() };
        copy.blocks.iter_mut().for_each(|block| block.integers = Default::default());
        copy
    }

    /// The same problem at no cost, whose optimum tells only whether it has a solution.
    pub(crate) fn costless(&self) -> Self {
        let mut copy = self.clone();
        copy.columns.iter_mut().for_each(|column| column.cost = 0.0);
        copy.blocks.iter_mut().for_each(|block| block.set_weight(0.0));
        copy
    }

    pub(crate) fn has_integers(&self) -> bool {
        self.integer.contains(&true) || self.blocks.iter().any(Block::has_integers)
    }

    pub(crate) fn has_oracles(&self) -> bool {
        self.blocks.iter().any(|block| block.oracle().is_some())
    }

    pub(crate) fn cost(&self, x: &[f64]) -> f64 {
        self.columns.iter().zip(x).map(|(column, value)| column.cost * value).sum()
    }

    /// The costs of x, and those of each block times `weight` of its own weight.
    pub(crate) fn all_costs(&self, weight: impl Fn(f64) -> f64) -> impl Iterator<Item = f64> {
        let in_blocks = self.blocks.iter().flat_map(move |block| {
            let weight = weight(block.weight);
            block.costs.iter().map(move |cost| weight * cost)
        });
        self.columns.iter().map(|column| column.cost).chain(in_blocks)
    }

    pub(crate) fn round_integers(&self, x: &mut [f64]) {
        // Adding zero turns −0 into 0.
        x.iter_mut()
            .zip(&self.integer)
            .filter(|&(_, &integer)| integer)
            .for_each(|(x, _)| *x = x.round() + 0.0);
    }

    /// Whether `x`, which is within its bounds, is a point of X with whole values where they are asked for.
    pub(crate) fn admits(&self, x: &[f64]) -> bool {
        x.iter().zip(&self.integer).all(|(value, &integer)| !integer || value.fract() == 0.0)
            && self.rows.iter().all(|row| holds(row, x))
    }

    /// Whether X, taken as continuous, goes on for ever in `direction`.
    pub(crate) fn recedes_along(&self, direction: &[f64]) -> bool {
        let columns = direction.iter().map(|&step| (step, 1.0));
        let size = |row: &Row| row.entries.iter().map(|entry| entry.1.abs()).fold(1.0, f64::max);
        let rows = self.rows.iter().map(|row| (dot(&row.entries, direction), size(row)));
        let noise = tolerance::NEGLIGIBLE * largest(direction);
        columns.chain(rows).zip(self.all_bounds()).all(|((step, size), bounds)| {
            let Bounds { lower, upper } = bounds.recession();
            (lower - step).max(step - upper) <= noise * size
        })
    }

    fn all_bounds(&self) -> impl Iterator<Item = Bounds> {
        let columns = self.columns.iter().map(|column| (column.lower, column.upper));
        columns.chain(self.rows.iter().map(|row| (row.lower, row.upper))).map(Bounds::from)
    }

    /// Whether some lower bound exceeds its upper bound. The engines are never shown such a problem.
    pub(crate) fn has_crossed_bounds(&self) -> bool {
        self.all_bounds().any(Bounds::is_empty) || self.blocks.iter().any(Block::has_crossed_bounds)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let count = self.columns.len();
        let in_first_stage = |cause| Error::Invalid(format!("in the first stage, {cause}"));
        check_costs(self.columns.iter().map(|column| column.cost)).map_err(in_first_stage)?;
        check_bounds(self.all_bounds(), count).map_err(in_first_stage)?;
        check_terms(self.rows.iter().map(|row| &row.entries[..]), count).map_err(in_first_stage)?;
        for (index, block) in self.blocks.iter().enumerate() {
            block.validate(count).map_err(|cause| Error::Invalid(format!("in block {index}, {cause}")))?;
        }
        Ok(())
    }
}

/// Whether `values` satisfy `row` as nearly as a solution must.
pub(crate) fn holds(row: &Row, values: &[f64]) -> bool {
    let size: f64 = row.entries.iter().map(|&(at, value)| (value * values[at]).abs()).sum();
    row.violation(values) <= tolerance::ADMITTED + tolerance::CANCELLED * size
}

pub(crate) fn is_usable(value: f64) -> bool {
    value.abs() < TOO_LARGE
}

pub(crate) fn check_costs(costs: impl Iterator<Item = f64>) -> Result<(), String> {
    match costs.enumerate().find(|&(_, cost)| !is_usable(cost)) {
        Some((index, cost)) => Err(format!("variable {index} has the cost {cost:e}")),
        None => Ok(()),
    }
}

/// The first `variables` bounds are those of variables, and the rest those of constraints.
pub(crate) fn check_bounds(bounds: impl Iterator<Item = Bounds>, variables: usize) -> Result<(), String> {
    let is_sound = |bounds: Bounds| bounds.lower < TOO_LARGE && bounds.upper > -TOO_LARGE;
    let Some((index, bounds)) = bounds.enumerate().find(|&(_, bounds)| !is_sound(bounds)) else {
        return Ok(());
    };
    let (kind, index) = index.checked_sub(variables).map_or(("variable", index), |row| ("constraint", row));
    Err(format!("{kind} {index} has the bounds {:e} and {:e}", bounds.lower, bounds.upper))
}

pub(crate) fn check_terms<'a>(
    rows: impl Iterator<Item = &'a [(usize, f64)]>,
    variables: usize,
) -> Result<(), String> {
    for (row, terms) in rows.enumerate() {
        for &(variable, value) in terms {
            if variable >= variables {
                return Err(format!("constraint {row} has a variable from another problem or block"));
            } else if !is_usable(value) {
                return Err(format!("constraint {row} has the coefficient {value:e}"));
            }
        }
    }
    Ok(())
}
