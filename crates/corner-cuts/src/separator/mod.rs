//! Everything that one block can tell a master.

mod corners;
mod cut;
mod interior;
mod subproblem;

use corners::Corners;
use cut::Origin;
pub use cut::{MasterCut, Multipliers};
use lp_backend::{Budget, Engine};
use subproblem::Subproblem;

use crate::{Block, Error};

/// What a block says about a first-stage point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Evaluation {
    /// The block has a cheapest solution.
    #[non_exhaustive]
    Optimal {
        /// Its cost f(x), without the block's weight.
        cost: f64,
        /// Its variables.
        y: Vec<f64>,
        /// An optimality cut that is tight at x.
        cut: MasterCut,
        /// The cut's normal.
        multipliers: Multipliers,
    },
    /// The block has no solution.
    #[non_exhaustive]
    Infeasible {
        /// A feasibility cut that x violates.
        cut: MasterCut,
        /// The cut's normal.
        multipliers: Multipliers,
    },
    /// The block's cost has no lower bound, here and wherever else it is feasible.
    Unbounded,
}

/// Separates points (x, θ) from the epigraph of one block, for a master of your own.
///
/// ```
/// use corner_cuts::{Block, Budget, Engine, Evaluation, Problem, Separator};
///
/// // f(x) = |x − 2|
/// let x = Problem::new().add_variable(0.0, ..);
/// let mut block = Block::new();
/// let [above, below] = [(); 2].map(|()| block.add_variable(1.0, 0.0..));
/// block.add_link([(x, 1.0)], [(above, -1.0), (below, 1.0)], 2.0..=2.0);
///
/// let (mut separator, budget) = (Separator::new(block, Engine::default())?, Budget::unlimited());
/// let Evaluation::Optimal { cost, multipliers, .. } = separator.evaluate(&[5.0], &budget)? else { panic!() };
/// assert_eq!(cost, 3.0);
///
/// // The corner behind the cut θ ≥ x − 2 also knows the other branch, θ ≥ 2 − x.
/// assert!(separator.choose_corner(&multipliers, &budget)?);
/// let cut = separator.separate_corner(&[0.0], 0.0, &budget)?.expect("(0, 0) is below the graph");
/// assert!((cut.violation(&[0.0], 0.0) - 2.0).abs() < 1e-9);
/// # Ok::<(), corner_cuts::Error>(())
/// ```
pub struct Separator {
    block: Block,
    engine: Engine,
    /// The length that x needs.
    width: usize,
    subproblem: Subproblem,
    corners: Option<Box<Corners>>,
}

impl Separator {
    /// A separator for `block`, whose weight plays no part.
    pub fn new(block: Block, engine: Engine) -> Result<Self, Error> {
        block.validate(usize::MAX).map_err(|cause| Error::Invalid(format!("in the block, {cause}")))?;
        Ok(Self::unchecked(block, engine))
    }

    pub(crate) fn unchecked(block: Block, engine: Engine) -> Self {
        let width = block.technology.rows().flatten().map(|&(x, _)| x + 1).max().unwrap_or(0);
        Self { subproblem: Subproblem::new(&block), block, engine, width, corners: None }
    }

    /// Solves the Benders' subproblem at `x`, from the last call's basis.
    pub fn evaluate(&mut self, x: &[f64], budget: &Budget) -> Result<Evaluation, Error> {
        self.check(x)?;
        self.subproblem.solve(&self.block, x, false, self.engine, budget)
    }

    /// Evaluates the recession function: the slope of f far out along `direction`. Use it when the master is
    /// unbounded. The cut holds everywhere, and has that slope, or else closes that direction.
    pub fn evaluate_direction(&mut self, direction: &[f64], budget: &Budget) -> Result<Evaluation, Error> {
        self.check(direction)?;
        self.subproblem.solve(&self.block, direction, true, self.engine, budget)
    }

    /// The Benders' cut with this normal. For multipliers from the
    /// [Lagrangian dual](crate::Problem::lagrangian_dual), it is the Lagrangian cut of Theorem 3.
    pub fn cut(&self, multipliers: &Multipliers) -> Result<MasterCut, Error> {
        self.check_multipliers(multipliers)?;
        multipliers
            .cut(&self.block, Origin::Engine(self.subproblem.lift))?
            .ok_or(Error::Inexact("a block's multipliers give no valid cut"))
    }

    /// Replaces the corner by one whose epigraph satisfies the cut of `multipliers` (Theorem 1).
    ///
    /// False if there is none, because Y has no cheapest point under them.
    pub fn choose_corner(&mut self, multipliers: &Multipliers, budget: &Budget) -> Result<bool, Error> {
        self.check_multipliers(multipliers)?;
        let corners = self.corners.get_or_insert_with(|| Box::new(Corners::new(&self.block)));
        corners.choose(&self.block, multipliers, self.engine, budget)
    }

    /// A corner Benders' cut that (x, θ) violates, by Algorithm 1. It is a facet or an implicit equality of
    /// the corner's epigraph.
    ///
    /// `None` if no corner is chosen, if the point is in its epigraph, or if rounding spoilt the cut.
    pub fn separate_corner(
        &mut self,
        x: &[f64],
        theta: f64,
        budget: &Budget,
    ) -> Result<Option<MasterCut>, Error> {
        self.check(x)?;
        if !theta.is_finite() {
            return Err(Error::Invalid(format!("θ is {theta}; it must be finite")));
        }
        self.corners.as_mut().map_or(Ok(None), |corners| corners.separate(&self.block, x, theta, budget))
    }

    /// The basis of the last subproblem, which is a good start for a block of the same shape.
    pub(crate) fn basis(&self) -> Option<&lp_backend::Basis> {
        self.subproblem.basis.as_ref()
    }

    /// Starts from `basis`, unless there is a basis already or the shapes differ.
    pub(crate) fn suggest_basis(&mut self, basis: &lp_backend::Basis) {
        let shape = (self.block.costs.len(), self.block.row_bounds.len());
        if self.subproblem.basis.is_none() && (basis.columns.len(), basis.rows.len()) == shape {
            self.subproblem.basis = Some(basis.clone());
        }
    }

    fn check(&self, x: &[f64]) -> Result<(), Error> {
        match x.get(..self.width) {
            Some(used) if used.iter().all(|value| value.is_finite()) => Ok(()),
            _ => Err(Error::Invalid(format!("x must start with {} finite values", self.width))),
        }
    }

    fn check_multipliers(&self, multipliers: &Multipliers) -> Result<(), Error> {
        if multipliers.duals.len() == self.block.row_bounds.len() {
            return Ok(());
        }
        Err(Error::Invalid("the multipliers belong to another block".into()))
    }
}
