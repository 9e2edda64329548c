//! A block in the paper's form, and its current corner.
//!
//! A linking row l ≤ Tx + Qy ≤ u becomes Tx + Qy − s = 0, with the slack s in [l, u] as a further variable of
//! Y. So h is zero, and w = −Tx.
//!
//! Remote bounds are left out of Y, which only relaxes it. An apex at one would give cuts that are mostly rounding.

use std::sync::Arc;

use lp_backend::sparse::{dot, largest};
use lp_backend::{Algorithm, Budget, Column, Engine, Lp, Row};

use super::interior::relative_interior;
use super::{MasterCut, Multipliers};
use crate::block::Structure;
use crate::corner::{ProductCone, TangentCone};
use crate::hull::Goal;
use crate::numerics::bounds::Bounds;
use crate::numerics::certified::{Solved, solve};
use crate::{
    Block, Cone, Corner, Error, Point, PolarError, ProjectedCorner, Projection, ReversePolar, Separation,
    SimplexCone, TreeCone, tolerance,
};

/// A block of tiny weight has huge multipliers. Their scale does not change the corner, so they are held to this.
const GREATEST_COST: f64 = 1e9;

pub(super) struct Corners {
    links: Vec<usize>,
    projection: Arc<Projection>,
    /// (w′, θ′) of Algorithm 2, if Y has a known relative interior point.
    interior: Option<Point>,
    /// The LP over Y alone, for a block that has rows of its own.
    own_lp: Option<Lp>,
    current: Option<(ProjectedCorner<ProductCone>, ReversePolar)>,
}

impl Corners {
    pub fn new(block: &Block) -> Self {
        let links: Vec<usize> = (0..block.row_bounds.len()).filter(|&row| !block.is_own_row(row)).collect();
        let mut projection = Projection::new(links.len());
        for (column, &cost) in block.recourse.columns().lines().zip(block.costs.iter()) {
            let linking =
                column.iter().filter_map(|&(row, value)| Some((links.binary_search(&row).ok()?, value)));
            projection.push(cost, linking);
        }
        (0..links.len()).for_each(|link| projection.push(0.0, [(link, -1.0)]));
        Self { links, projection: Arc::new(projection), interior: None, own_lp: None, current: None }
    }

    /// The first two steps of Algorithm 2.
    pub fn choose(
        &mut self,
        block: &Block,
        normal: &Multipliers,
        engine: Engine,
        budget: &Budget,
    ) -> Result<bool, Error> {
        self.current = None;
        if block.has_crossed_bounds() {
            return Ok(false);
        }
        let alpha: Vec<f64> = self.links.iter().map(|&row| -normal.duals[row]).collect();
        let mut costs: Vec<f64> = self.projection.costs(&alpha, normal.alpha0).collect();
        let excess = (largest(&costs) / GREATEST_COST).max(1.0);
        costs.iter_mut().for_each(|cost| *cost /= excess);
        let Some(cone) = self.optimal_cone(block, &costs, engine, budget)? else { return Ok(false) };
        let mut corner = ProjectedCorner::new(cone, self.projection.clone());

        if self.interior.is_none()
            && let Some(mut y) = relative_interior(block, engine, budget)?
        {
            y.extend(self.links.iter().map(|&row| block.row_bounds[row].interior()));
            self.interior = Some(self.projection.point(&y));
        }
        let mut interior = self.interior.clone().unwrap_or_else(|| corner.to_explicit().interior_point());
        // Any ε > 0 gives facets. One on the scale of the costs keeps the reverse polar well conditioned.
        interior.theta += (interior.theta - corner.apex().theta).abs().max(1.0);
        self.current = usable(ReversePolar::new(engine, &corner, &interior))?.map(|polar| (corner, polar));
        Ok(self.current.is_some())
    }

    fn optimal_cone(
        &mut self,
        block: &Block,
        costs: &[f64],
        engine: Engine,
        budget: &Budget,
    ) -> Result<Option<ProductCone>, Error> {
        let slacks = self.links.iter().map(|&row| block.row_bounds[row].near());
        let sides = |first: usize| block.bounds[first..].iter().map(|bounds| bounds.near()).chain(slacks);
        let (inner, count): (Option<Box<dyn Cone>>, usize) = match &block.structure {
            Structure::Rows if self.links.len() == block.row_bounds.len() => {
                return Ok(Some(ProductCone::new(None, sides(0), costs)));
            }
            Structure::Rows => {
                let count = block.costs.len();
                let lp = match &mut self.own_lp {
                    Some(lp) => lp,
                    empty => empty.insert(own_lp(block, engine)?),
                };
                (0..count).for_each(|column| lp.set_cost(column, costs[column]));
                let optimal = matches!(solve(lp, Algorithm::Automatic, budget)?, Solved::Optimal);
                let cone = optimal.then(|| SimplexCone::new(lp, &lp.basis())).flatten();
                (cone.map(|cone| Box::new(cone) as _), count)
            }
            Structure::Network(network) => {
                let cone = TreeCone::optimal(network.clone(), &costs[..network.arc_count()]);
                (cone.map(|cone| Box::new(cone) as _), network.arc_count())
            }
            Structure::Oracle(hull, count) => match hull.corner(&costs[..*count]) {
                None => {
                    let apex = hull.search(&costs[..*count], Goal::CHEAPEST)?.points.pop();
                    (apex.map(|apex| Box::new(TangentCone::new(hull.clone(), *count, apex)) as _), *count)
                }
                own => (own, *count),
            },
        };
        if inner.as_ref().is_some_and(|cone| cone.apex().len() != count) {
            return Err(Error::Invalid(format!("an oracle's corner must have {count} variables")));
        }
        Ok(inner.map(|inner| ProductCone::new(Some(inner), sides(count), costs)))
    }

    /// Of an implicit equality, only the violated side is returned. The other is found when it is violated.
    pub fn separate(
        &mut self,
        block: &Block,
        x: &[f64],
        theta: f64,
        budget: &Budget,
    ) -> Result<Option<MasterCut>, Error> {
        let Some((corner, polar)) = &mut self.current else { return Ok(None) };
        let w = self.links.iter().map(|&row| -dot(block.technology.row(row), x)).collect();
        let separation = usable(polar.separate(corner, &Point { w, theta }, budget))?;
        budget.check()?;
        let Some(Separation::Facet(cut) | Separation::Equality(cut)) = separation else { return Ok(None) };
        if cut.alpha0 > 0.0 && cut.alpha0 < tolerance::LEAST_THETA_COEFFICIENT {
            return Ok(None);
        }
        let scale = if cut.alpha0 > 0.0 { cut.alpha0 } else { 1.0 };
        let duals = self.links.iter().zip(&cut.alpha).map(|(&row, alpha)| (row, -alpha / scale));
        Ok(Some(MasterCut::new(block, duals, cut.alpha0 / scale, cut.rhs / scale)))
    }
}

/// Corner cuts only strengthen a master, so numerical trouble costs one cut and not the solve.
fn usable<T>(result: Result<T, PolarError>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(PolarError::Inexact | PolarError::Lp(lp_backend::Error::Numerical { .. })) => Ok(None),
        Err(PolarError::Lp(error)) => Err(error.into()),
    }
}

fn own_lp(block: &Block, engine: Engine) -> Result<Lp, Error> {
    let column = |Bounds { lower, upper }| Column::new(0.0, lower, upper);
    let row = |row: usize| {
        let Bounds { lower, upper } = block.row_bounds[row].near();
        Row::new(lower, upper, block.recourse.row(row).to_vec())
    };
    let mut lp = Lp::new(engine)?;
    lp.add_columns(&block.bounds.iter().map(|bounds| column(bounds.near())).collect::<Vec<_>>());
    lp.add_rows(
        &(0..block.row_bounds.len()).filter(|&row| block.is_own_row(row)).map(row).collect::<Vec<_>>(),
    );
    Ok(lp)
}
