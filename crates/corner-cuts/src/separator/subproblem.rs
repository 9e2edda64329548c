//! The Benders' subproblem: a block's LP, with the terms in x moved into its bounds.

use lp_backend::small::{self, Resolved};
use lp_backend::sparse::{dense_dot, dot};
use lp_backend::{Algorithm, Basis, Budget, Engine, Lp};

use super::{Evaluation, MasterCut, Multipliers, Origin};
use crate::block::embedding::{Embedding, hidden, solve_priced};
use crate::numerics::bounds::{Bounds, clamped};
use crate::numerics::certified::Solved;
use crate::numerics::lift::lift;
use crate::{Block, Error, tolerance};

/// The small dual simplex does dense work in each pivot, which stops paying at about this many rows.
const SMALL_ROWS: usize = 3000;
/// Its solution is accepted if its cost and its cut agree to this share.
const DUALITY_GAP: f64 = 1e-9;

pub(super) struct Subproblem {
    /// Small blocks keep only their basis between solves, so that thousands of them take little memory.
    small: bool,
    void: bool,
    /// The factor on the costs that the engine sees.
    pub lift: f64,
    pub basis: Option<Basis>,
    loaded: Option<Box<(Lp, [Embedding; 1])>>,
}

impl Subproblem {
    pub fn new(block: &Block) -> Self {
        let small = block.oracle().is_none() && block.row_bounds.len() <= SMALL_ROWS;
        let lift = lift(block.costs.iter().copied());
        Self { small, void: block.has_crossed_bounds(), lift, basis: None, loaded: None }
    }

    /// Solves at the point `x`, or along the direction `x` if `receding`.
    pub fn solve(
        &mut self,
        block: &Block,
        x: &[f64],
        receding: bool,
        engine: Engine,
        budget: &Budget,
    ) -> Result<Evaluation, Error> {
        budget.check()?;
        if self.void {
            let multipliers = Multipliers::new(block, vec![0.0; block.row_bounds.len()], 0.0);
            return Ok(Evaluation::Infeasible { cut: MasterCut::contradiction(), multipliers });
        }
        let adjust = |bounds: &Bounds| if receding { bounds.recession() } else { *bounds };
        let rows = block.row_bounds.iter().zip(block.technology.rows());
        let rows = rows.map(|(bounds, terms)| adjust(bounds).shifted(-dot(terms, x)));
        let bounds: Vec<Bounds> = block.bounds.iter().map(adjust).chain(rows).collect();
        if self.small
            && !receding
            && let Some(evaluation) = self.resolve(block, x, &bounds, budget)
        {
            return Ok(evaluation);
        }
        let evaluation = self.solve_on_engine(block, &bounds, receding, engine, budget);
        if self.small {
            self.basis = self.loaded.take().map(|loaded| loaded.0.basis());
        }
        evaluation
    }

    /// The fast path. Its answer counts only with a certificate that is checked against the block's own data.
    fn resolve(
        &mut self,
        block: &Block,
        x: &[f64],
        bounds: &[Bounds],
        budget: &Budget,
    ) -> Option<Evaluation> {
        let pairs: Vec<_> = bounds.iter().map(|bounds| (bounds.lower, bounds.upper)).collect();
        let (basis, resolved) =
            small::resolve(&block.recourse, &block.costs, &pairs, self.basis.as_ref()?, budget)?;
        let evaluation = match resolved {
            Resolved::Optimal(y, duals) => {
                optimal(block, clamped(y, bounds), duals, Origin::FastPath).ok()?
            }
            Resolved::Infeasible(ray) => infeasible(block, ray, Origin::FastPath).ok()?,
        };
        let certified = match &evaluation {
            Evaluation::Optimal { cost, y, cut, .. } => {
                let values = y.iter().copied().chain(block.recourse.rows().map(|row| dot(row, y)));
                values.zip(bounds).all(|(value, bounds)| bounds.excess(value) <= tolerance::PRIMAL)
                    && cut.violation(x, *cost).abs() <= DUALITY_GAP * (1.0 + cost.abs())
            }
            Evaluation::Infeasible { cut, .. } => cut.violation(x, 0.0) > 10.0 * tolerance::PRIMAL,
            Evaluation::Unbounded => false,
        };
        certified.then(|| {
            self.basis = Some(basis);
            evaluation
        })
    }

    fn solve_on_engine(
        &mut self,
        block: &Block,
        bounds: &[Bounds],
        receding: bool,
        engine: Engine,
        budget: &Budget,
    ) -> Result<Evaluation, Error> {
        let (fresh, lift) = (self.loaded.is_none(), self.lift);
        let (lp, embeddings) = &mut **match &mut self.loaded {
            Some(loaded) => loaded,
            empty => empty.insert(Box::new(load(block, lift, engine)?)),
        };
        let (variables, rows) = bounds.split_at(block.costs.len());
        for (column, bounds) in variables[hidden(block)..].iter().enumerate() {
            lp.set_column_bounds(column, bounds.lower, bounds.upper);
        }
        for (row, bounds) in rows.iter().enumerate() {
            lp.set_row_bounds(row, bounds.lower, bounds.upper);
        }
        if block.oracle().is_some() {
            let points = if receding { 0.0 } else { 1.0 };
            lp.set_row_bounds(rows.len(), points, points);
        } else if let Some(basis) = self.basis.as_ref().filter(|_| fresh) {
            lp.set_basis(basis);
        }
        match solve_priced(lp, std::slice::from_ref(block), embeddings, Algorithm::Dual, budget)? {
            Solved::Optimal => {
                let y = clamped(embeddings[0].solution(block, lp.values()), bounds);
                let duals = lp.duals()[..rows.len()].iter().map(|dual| dual / lift).collect();
                optimal(block, y, duals, Origin::Engine(lift))
            }
            Solved::Infeasible(ray) => infeasible(block, ray[..rows.len()].to_vec(), Origin::Engine(lift)),
            Solved::Unbounded(_) => Ok(Evaluation::Unbounded),
        }
    }
}

fn load(block: &Block, lift: f64, engine: Engine) -> Result<(Lp, [Embedding; 1]), Error> {
    let (mut columns, mut rows) = (Vec::new(), Vec::new());
    let embedding = Embedding::append(block, lift, false, &mut columns, &mut rows);
    let mut lp = Lp::new(engine)?;
    lp.add_columns(&columns);
    lp.add_rows(&rows);
    Ok((lp, [embedding]))
}

fn optimal(block: &Block, y: Vec<f64>, duals: Vec<f64>, origin: Origin) -> Result<Evaluation, Error> {
    let multipliers = Multipliers::new(block, duals, 1.0);
    let cut =
        multipliers.cut(block, origin)?.ok_or(Error::Inexact("a subproblem's duals give no valid cut"))?;
    Ok(Evaluation::Optimal { cost: dense_dot(&block.costs, &y), y, cut, multipliers })
}

fn infeasible(block: &Block, ray: Vec<f64>, origin: Origin) -> Result<Evaluation, Error> {
    let multipliers = Multipliers::new(block, ray, 0.0);
    let cut = multipliers
        .cut(block, origin)?
        .ok_or(Error::Inexact("a subproblem's Farkas ray gives no valid cut"))?;
    Ok(Evaluation::Infeasible { cut, multipliers })
}
