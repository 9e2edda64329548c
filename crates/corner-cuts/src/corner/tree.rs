//! The corner of a spanning tree (Section 4.4), priced by Algorithm 4.

use std::sync::Arc;

use flownet::{ArcId, MinCostFlow, Network, TreeBasis};
use lp_backend::sparse::dense_dot;

use super::Cone;

/// The cone of a [`TreeBasis`]. Ray a is the cycle of arc a (Fact 1), reversed if the arc is at its
/// capacity, and zero if the arc is in the tree or has no capacity.
///
/// ```
/// use corner_cuts::flownet::NetworkBuilder;
/// use corner_cuts::{Corner, ProjectedCorner, Projection, TreeCone};
///
/// // One unit takes either of two arcs. The linking row counts the flow on the dearer one.
/// let mut builder = NetworkBuilder::new();
/// let [source, sink] = [1.0, -1.0].map(|supply| builder.add_node(supply));
/// let mut projection = Projection::new(1);
/// for (cost, column) in [(2.0, None), (5.0, Some((0, 1.0)))] {
///     builder.add_arc(source, sink, f64::INFINITY);
///     projection.push(cost, column);
/// }
/// let cone = TreeCone::optimal(builder.build()?, &[2.0, 5.0]).expect("there is a cheapest flow");
/// let mut corner = ProjectedCorner::new(cone, projection);
///
/// // θ ≥ 2 + 4w is too steep, and the ray that moves flow to the dearer arc shows it.
/// let mut rays = Vec::new();
/// corner.violated_rays(&[-4.0], 1.0, 1e-9, 10, &mut rays);
/// assert_eq!((rays[0].w.as_slice(), rays[0].theta), (&[(0, 1.0)][..], 3.0));
/// # Ok::<(), corner_cuts::flownet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeCone {
    network: Arc<Network>,
    basis: TreeBasis,
    /// The way in which each arc can leave its bound: 1, −1 or 0.
    directions: Vec<i8>,
    potentials: Vec<f64>,
}

impl TreeCone {
    /// The cone of `basis`, which must be a basis of `network`.
    pub fn new(network: impl Into<Arc<Network>>, basis: TreeBasis) -> Self {
        let network = network.into();
        let direction =
            |arc| if network.capacity(arc) > 0.0 { basis.state(arc).direction() as i8 } else { 0 };
        let directions = network.arcs().map(direction).collect();
        Self { network, basis, directions, potentials: Vec::new() }
    }

    /// An optimal corner with respect to σ_Y(`costs`), or `None` if there is no cheapest flow.
    pub fn optimal(network: impl Into<Arc<Network>>, costs: &[f64]) -> Option<Self> {
        let network = network.into();
        match network.min_cost_flow(costs) {
            MinCostFlow::Optimal(basis) => Some(Self::new(network, basis)),
            _ => None,
        }
    }
}

impl Cone for TreeCone {
    fn apex(&self) -> &[f64] {
        self.basis.flow()
    }

    /// Algorithm 4: with the potentials ν, the cycle of an arc uv costs ν_u − ν_v + γ_uv.
    fn price(&mut self, costs: &[f64], rates: &mut Vec<f64>) {
        self.basis.potentials(|arc| costs[arc.index()], &mut self.potentials);
        let (network, potentials) = (&*self.network, &self.potentials);
        rates.extend(network.arcs().zip(costs).zip(&self.directions).map(|((arc, cost), &direction)| {
            let fall = potentials[network.tail(arc).index()] - potentials[network.head(arc).index()];
            f64::from(direction) * (fall + cost)
        }));
    }

    fn ray(&mut self, index: usize) -> Vec<(usize, f64)> {
        let direction = f64::from(self.directions[index]);
        if direction == 0.0 {
            return Vec::new();
        }
        let cycle = self.basis.cycle(&self.network, ArcId::new(index));
        cycle.map(|(arc, sign)| (arc.index(), direction * sign)).collect()
    }

    fn entering_variable(&self, index: usize) -> Option<usize> {
        Some(index)
    }

    fn minimum(&mut self, costs: &[f64]) -> f64 {
        match self.network.min_cost_flow(costs) {
            MinCostFlow::Optimal(basis) => dense_dot(costs, basis.flow()),
            _ => f64::NEG_INFINITY,
        }
    }
}
