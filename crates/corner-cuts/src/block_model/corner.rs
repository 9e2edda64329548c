//! A block's corner (Proposition 1): the tangent cone of its hull at its heaviest point in the Dantzig–Wolfe solution.

use std::sync::Arc;

use lp_backend::sparse::{dense_dot, scatter};
use lp_backend::{Budget, Engine};

use crate::corner::TangentCone;
use crate::hull::{Hull, nonzeros};
use crate::lagrangian_dual::Generator;
use crate::{Point, ProjectedCorner, Projection, ReversePolar, Separation};

/// The inner point lies this near to the Dantzig–Wolfe solution, so that the facets through that come first.
const NEARNESS: f64 = 0.98;
/// More rays at once only widen the tableau.
const RAYS_PER_ROUND: usize = 5;

pub(super) struct Corner {
    hull: Arc<dyn Hull>,
    engine: Engine,
    apex: Vec<f64>,
    /// The block's part of the Dantzig–Wolfe solution, and the points and rays that make it up.
    centre: Vec<f64>,
    generators: Vec<(Vec<f64>, bool)>,
    /// A knapsack's order of lifting.
    regrets: Vec<f64>,
    face: Option<Face>,
    /// The last candidate that lay in the cone.
    member: Vec<f64>,
}

/// The cone in some of the variables. Algorithm 1 takes far more than cubic time in their number.
struct Face {
    variables: Vec<usize>,
    corner: ProjectedCorner<TangentCone>,
    polar: ReversePolar,
}

impl Corner {
    /// `solution` has the block's generators and their weights, and `costs` are its reduced costs.
    pub fn new(hull: Arc<dyn Hull>, solution: &[(&Generator, f64)], costs: &[f64], engine: Engine) -> Self {
        let dense = |generator: &Generator| {
            let mut y = vec![0.0; costs.len()];
            scatter(&generator.y, 1.0, &mut y);
            y
        };
        let heaviest =
            solution.iter().filter(|(generator, _)| generator.is_point).max_by(|a, b| a.1.total_cmp(&b.1));
        let apex = dense(heaviest.expect("the weights of a block's points sum to one").0);
        let mut centre = vec![0.0; costs.len()];
        solution.iter().for_each(|(generator, weight)| scatter(&generator.y, *weight, &mut centre));
        let generators =
            solution.iter().map(|(generator, _)| (dense(generator), generator.is_point)).collect();
        let regrets = hull.as_knapsack().map_or(Vec::new(), |knapsack| knapsack.regrets(costs));
        Self { hull, engine, member: apex.clone(), apex, centre, generators, regrets, face: None }
    }

    /// The normals and right-hand sides of facets that `y` violates. Numerical trouble costs one cut and no more.
    pub fn separate(&mut self, y: Vec<f64>, budget: &Budget) -> Vec<(Vec<f64>, f64)> {
        if y == self.member || budget.check().is_err() {
            return Vec::new();
        }
        let hull = self.hull.clone();
        let cuts = if let Some(knapsack) = hull.as_knapsack() {
            let lifted =
                |mut normal: Vec<f64>, regrets| knapsack.lift(&mut normal, regrets).map(|rhs| (normal, rhs));
            let mut cuts: Vec<_> = knapsack
                .conflicts(&y)
                .into_iter()
                .filter_map(|normal| lifted(normal, &self.regrets))
                .collect();
            cuts.retain(|(normal, rhs)| dense_dot(normal, &self.apex) < rhs + 0.5);
            cuts.dedup();
            if cuts.is_empty() {
                let variables = knapsack.support(&[&y, &self.centre]);
                let facet = self.facet(variables, &y, budget);
                cuts.extend(facet.map(|(normal, rhs)| {
                    let mut lifted = normal.clone();
                    knapsack.lift(&mut lifted, &self.regrets).map_or((normal, rhs), |rhs| (lifted, rhs))
                }));
            }
            cuts
        } else {
            Vec::from_iter(self.facet((0..y.len()).collect(), &y, budget))
        };
        if cuts.is_empty() {
            self.member = y;
        }
        cuts
    }

    /// Algorithm 1 in at least these variables. The cone has no θ, so points are given one above the apex's.
    fn facet(&mut self, variables: Vec<usize>, y: &[f64], budget: &Budget) -> Option<(Vec<f64>, f64)> {
        let serves =
            |face: &Face| variables.iter().all(|variable| face.variables.binary_search(variable).is_ok());
        if !self.face.as_ref().is_some_and(serves) {
            self.face = self.build(variables);
        }
        let Face { variables, corner, polar } = self.face.as_mut()?;
        let candidate = Point { w: variables.iter().map(|&variable| y[variable]).collect(), theta: 1.0 };
        let (Separation::Facet(cut) | Separation::Equality(cut)) =
            polar.separate(corner, &candidate, budget).ok()?
        else {
            return None;
        };
        let mut normal = vec![0.0; y.len()];
        variables.iter().zip(cut.alpha).for_each(|(&variable, alpha)| normal[variable] = alpha);
        Some((normal, cut.rhs))
    }

    fn build(&self, variables: Vec<usize>) -> Option<Face> {
        let within = |y: &[f64]| nonzeros(variables.iter().map(|&variable| y[variable]));
        let hull =
            self.hull.as_knapsack().map_or(self.hull.clone(), |knapsack| Arc::new(knapsack.face(&variables)));
        let mut cone = TangentCone::new(hull, variables.len(), within(&self.apex));
        self.generators.iter().for_each(|(y, is_point)| _ = cone.add(within(y), *is_point));
        let mut identity = Projection::new(variables.len());
        (0..variables.len()).for_each(|variable| identity.push(0.0, [(variable, 1.0)]));
        let mut corner = ProjectedCorner::new(cone, identity);

        let known = corner.to_explicit();
        let mut inner = known.interior_point();
        inner.w.iter_mut().for_each(|value| *value *= 1.0 - NEARNESS);
        scatter(&within(&self.centre), NEARNESS, &mut inner.w);
        let polar =
            ReversePolar::new(self.engine, &corner, &inner).ok()?.with_rays(known.rays().iter().cloned());
        Some(Face { variables, corner, polar: polar.with_rays_per_round(RAYS_PER_ROUND) })
    }
}
