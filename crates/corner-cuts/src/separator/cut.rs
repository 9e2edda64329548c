//! Cuts in the master's variables, and how a block's duals give one.

use lp_backend::sparse::largest;

use crate::block::embedding::hidden;
use crate::{Block, Error, Variable, tolerance};

/// A Benders' cut in the master's variables: `terms`·x + `theta`·θ ≥ `rhs`.
///
/// θ stands for the block's value f(x), without the block's weight.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MasterCut {
    /// The nonzero coefficients of x, each variable once.
    pub terms: Vec<(Variable, f64)>,
    /// One in an optimality cut, and zero in a feasibility cut.
    pub theta: f64,
    /// The right-hand side.
    pub rhs: f64,
}

impl MasterCut {
    /// By how much (x, θ) falls short of the cut; negative if it has slack.
    pub fn violation(&self, x: &[f64], theta: f64) -> f64 {
        let lift = if self.theta == 0.0 { 0.0 } else { self.theta * theta };
        self.rhs - lift - self.terms.iter().map(|(variable, value)| value * x[variable.0]).sum::<f64>()
    }

    /// The cut (Tᵀπ)·x + `theta`·θ ≥ `rhs`, for the multipliers π of some of the block's rows.
    pub(super) fn new(
        block: &Block,
        multipliers: impl Iterator<Item = (usize, f64)>,
        theta: f64,
        rhs: f64,
    ) -> Self {
        let mut terms = Vec::new();
        for (row, dual) in multipliers.filter(|&(_, dual)| dual != 0.0) {
            terms.extend(block.technology.row(row).iter().map(|&(x, value)| (Variable(x), dual * value)));
        }
        terms.sort_by_key(|&(variable, _)| variable);
        let total = |parts: &[(Variable, f64)]| {
            let (sum, size) =
                parts.iter().fold((0.0, 0.0), |(sum, size), (_, part)| (sum + part, size + part.abs()));
            (f64::abs(sum) > tolerance::CANCELLED * size).then_some((parts[0].0, sum))
        };
        Self {
            terms: terms.chunk_by(|left, right| left.0 == right.0).filter_map(total).collect(),
            theta,
            rhs,
        }
    }

    /// The cut that no x satisfies.
    pub(super) fn contradiction() -> Self {
        Self { terms: Vec::new(), theta: 0.0, rhs: 1.0 }
    }
}

/// The normal (α, α₀) of a Benders' cut for one block, with the duals of Y's own rows that certify it.
///
/// It names a [cut](crate::Separator::cut) and an optimal [corner](crate::Separator::choose_corner).
#[derive(Clone, Debug, PartialEq)]
pub struct Multipliers {
    /// One for each row of the block, signed like LP duals: α is their negative on the linking rows.
    pub(crate) duals: Vec<f64>,
    pub(super) alpha0: f64,
}

/// Who computed some multipliers, which says how exact they can be asked to be.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// An engine, which saw the block's costs times this factor.
    Engine(f64),
    /// The small dual simplex. Refusing its answer costs only time.
    FastPath,
}

impl Origin {
    /// How far the reduced cost of an unbounded variable may have the wrong sign, given the size of its terms.
    /// A ray has no scale of its own, so a term of it that is merely small still counts.
    fn allowance(self, size: f64, alpha0: f64) -> f64 {
        match self {
            Self::Engine(lift) => tolerance::DUAL * (size + 2.0 * alpha0 / lift),
            Self::FastPath => tolerance::CANCELLED * size,
        }
    }
}

impl Multipliers {
    /// Drops noise, and any dual that leans on a bound which its row does not have.
    pub(crate) fn new(block: &Block, mut duals: Vec<f64>, alpha0: f64) -> Self {
        // Beside a penalty's dual, one of the size of the ordinary costs is no noise.
        let noise = (tolerance::CANCELLED * largest(&duals)).min(if alpha0 > 0.0 {
            tolerance::DUAL
        } else {
            f64::INFINITY
        });
        for (dual, bounds) in duals.iter_mut().zip(&block.row_bounds) {
            if dual.abs() <= noise || bounds.cheapest(*dual).is_infinite() {
                *dual = 0.0;
            }
        }
        Self { duals, alpha0 }
    }

    /// The Lagrangian cut of these multipliers, unless they leave the Lagrangian unbounded.
    ///
    /// The right-hand side is computed here from the block's data, so inexact duals only weaken the cut.
    pub(super) fn cut(&self, block: &Block, origin: Origin) -> Result<Option<MasterCut>, Error> {
        let reduced = block.reduced_costs(&self.duals, self.alpha0);
        let mut rhs = match block.ask_oracle(&reduced)?.map_or(0.0, |found| found.bound) {
            f64::NEG_INFINITY => return Ok(None),
            f64::INFINITY => return Ok(Some(MasterCut::contradiction())),
            least => least,
        };
        let (columns, mut rhs_size) = (block.recourse.columns(), rhs.abs());
        for (variable, &cost) in
            reduced.iter().enumerate().skip(hidden(block)).filter(|&(_, &cost)| cost != 0.0)
        {
            let bound = block.bounds[variable].cheapest(cost);
            // Rounding must not be multiplied by a bound that stands in for infinity.
            let size = || {
                let terms =
                    columns.line(variable).iter().map(|&(row, value)| (value * self.duals[row]).abs());
                terms.sum::<f64>() + (self.alpha0 * block.costs[variable]).abs()
            };
            if bound.is_infinite() && cost.abs() > origin.allowance(size(), self.alpha0) {
                return Ok(None);
            } else if bound != 0.0 && bound.is_finite() && cost.abs() > tolerance::CANCELLED * size() {
                rhs += cost * bound;
                rhs_size += (cost * bound).abs();
            }
        }
        let rows = || self.duals.iter().copied().enumerate().filter(|&(_, dual)| dual != 0.0);
        for term in rows().map(|(row, dual)| dual * block.row_bounds[row].cheapest(dual)) {
            (rhs, rhs_size) = (rhs + term, rhs_size + term.abs());
        }
        // Large terms that cancel must not leave a proof. A feasibility cut is weakened only then, since any
        // margin lets the master return to a point that the block refuses.
        let rounding = tolerance::ROUNDING * rhs_size;
        if self.alpha0 > 0.0 || rhs.abs() <= rounding {
            rhs -= rounding;
        }
        Ok(Some(MasterCut::new(block, rows(), self.alpha0, rhs)))
    }
}
