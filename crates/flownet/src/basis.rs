//! Bases of a flow polytope: spanning forests, with their flows, potentials and cycles.

use crate::{ArcId, Error, Network, NodeId};

/// The part that an arc plays in a [`TreeBasis`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ArcState {
    /// Basic: its flow follows from the others'.
    Tree,
    /// Nonbasic, with no flow.
    Empty,
    /// Nonbasic, at its capacity.
    Saturated,
}

impl ArcState {
    /// The way in which the arc's flow can leave its bound: 1, −1, or 0 for a tree arc.
    #[inline]
    pub fn direction(self) -> f64 {
        match self {
            Self::Tree => 0.0,
            Self::Empty => 1.0,
            Self::Saturated => -1.0,
        }
    }
}

/// How a node hangs from its parent.
#[derive(Debug, Clone, Copy)]
struct Link {
    parent: NodeId,
    arc: ArcId,
    /// 1 if the arc points away from the root, −1 if towards it.
    sign: f64,
}

/// A feasible basis: a spanning tree of each component, and a bound for every other arc (Theorem 4).
#[derive(Debug, Clone)]
pub struct TreeBasis {
    states: Vec<ArcState>,
    flow: Vec<f64>,
    links: Vec<Option<Link>>,
    depths: Vec<u32>,
    /// Every node after its parent.
    order: Vec<NodeId>,
}

impl TreeBasis {
    /// The basis with these tree arcs, these arcs at capacity, and all others empty.
    ///
    /// Fails unless `tree` is a spanning forest whose flow is feasible.
    pub fn new(
        network: &Network,
        tree: impl IntoIterator<Item = ArcId>,
        saturated: impl IntoIterator<Item = ArcId>,
    ) -> Result<Self, Error> {
        let mut states = vec![ArcState::Empty; network.arc_count()];
        saturated.into_iter().for_each(|arc| states[arc.index()] = ArcState::Saturated);
        tree.into_iter().for_each(|arc| states[arc.index()] = ArcState::Tree);
        let mut basis = Self::hang(network, states)?;
        if basis.route_supplies(network) { Ok(basis) } else { Err(Error::InfeasibleBasis) }
    }

    /// Roots each tree at its first node. The flow is left at zero.
    pub(crate) fn hang(network: &Network, states: Vec<ArcState>) -> Result<Self, Error> {
        let count = network.node_count();
        let (mut links, mut depths) = (vec![None; count], vec![0; count]);
        let mut roots: Vec<Option<NodeId>> = vec![None; count];
        let mut order = Vec::with_capacity(count);
        for root in network.nodes() {
            if roots[root.index()].is_some() {
                continue;
            }
            roots[root.index()] = Some(root);
            let mut done = order.len();
            order.push(root);
            while let Some(&parent) = order.get(done) {
                done += 1;
                for arc in network.incident(parent).filter(|arc| states[arc.index()] == ArcState::Tree) {
                    let child = network.opposite(arc, parent);
                    if roots[child.index()].replace(root).is_none() {
                        let sign = if network.tail(arc) == parent { 1.0 } else { -1.0 };
                        links[child.index()] = Some(Link { parent, arc, sign });
                        depths[child.index()] = depths[parent.index()] + 1;
                        order.push(child);
                    }
                }
            }
        }
        let root_of = |node: NodeId| roots[node.index()];
        let spans = network.arcs().all(|arc| root_of(network.tail(arc)) == root_of(network.head(arc)));
        let tree_arcs = states.iter().filter(|&&state| state == ArcState::Tree).count();
        if !spans || tree_arcs != links.iter().flatten().count() {
            return Err(Error::NotSpanningForest);
        }
        Ok(Self { flow: vec![0.0; states.len()], states, links, depths, order })
    }

    /// Sets the basic flow, and tells whether it is feasible.
    pub(crate) fn route_supplies(&mut self, network: &Network) -> bool {
        let saturated =
            |arc| if self.state(arc) == ArcState::Saturated { network.capacity(arc) } else { 0.0 };
        let mut flow: Vec<f64> = network.arcs().map(saturated).collect();
        let tolerance = network.flow_tolerance() + crate::FLOW_TOLERANCE * flow.iter().sum::<f64>();
        let mut feasible = tolerance.is_finite() && self.balance(network, &mut flow) <= tolerance;
        for link in self.links.iter().flatten() {
            let (flow, capacity) = (&mut flow[link.arc.index()], network.capacity(link.arc));
            feasible &= *flow >= -tolerance && *flow <= capacity + tolerance;
            *flow = if *flow > 0.0 { flow.min(capacity) } else { 0.0 };
        }
        self.flow = flow;
        feasible
    }

    /// Changes `flow` on the tree's arcs, whatever their bounds, until every node sends out its supply.
    /// Returns the most that is left over in any component.
    pub fn balance(&self, network: &Network, flow: &mut [f64]) -> f64 {
        let mut excess: Vec<f64> = network.nodes().map(|node| network.supply(node)).collect();
        for (arc, &flow) in network.arcs().zip(&*flow).filter(|arc| *arc.1 != 0.0) {
            excess[network.tail(arc).index()] -= flow;
            excess[network.head(arc).index()] += flow;
        }
        let mut left_over = 0.0_f64;
        for &node in self.order.iter().rev() {
            let surplus = excess[node.index()];
            match self.links[node.index()] {
                Some(Link { parent, arc, sign }) => {
                    flow[arc.index()] -= sign * surplus;
                    excess[parent.index()] += surplus;
                }
                None => left_over = left_over.max(surplus.abs()),
            }
        }
        left_over
    }

    /// The basic flow y*, by arc.
    pub fn flow(&self) -> &[f64] {
        &self.flow
    }

    /// Whether `arc` is in the tree, empty or saturated.
    #[inline]
    pub fn state(&self, arc: ArcId) -> ArcState {
        self.states[arc.index()]
    }

    /// Sets `potentials[v]` to ν_v, the length of the tree path from the root to v, on which an arc taken
    /// backwards counts negatively (the first loop of Algorithm 4).
    ///
    /// The cycle of an arc uv then has length `length(uv) + ν_u − ν_v`.
    pub fn potentials(&self, length: impl Fn(ArcId) -> f64, potentials: &mut Vec<f64>) {
        potentials.clear();
        potentials.resize(self.order.len(), 0.0);
        for node in &self.order {
            if let Some(Link { parent, arc, sign }) = self.links[node.index()] {
                potentials[node.index()] = potentials[parent.index()] + sign * length(arc);
            }
        }
    }

    /// The cycle that the nonbasic `arc` closes in the tree (Fact 1): its arcs in no set order, with 1
    /// for those that point the same way round as `arc` and −1 for the others.
    pub fn cycle(&self, network: &Network, arc: ArcId) -> impl Iterator<Item = (ArcId, f64)> + use<'_> {
        // The cycle climbs from the head to the common ancestor, and descends to the tail.
        let (mut climbing, mut descending) = (network.head(arc), network.tail(arc));
        let tree_path = std::iter::from_fn(move || {
            if climbing == descending {
                return None;
            }
            let deeper = self.depths[climbing.index()] >= self.depths[descending.index()];
            let (node, way) = if deeper { (&mut climbing, -1.0) } else { (&mut descending, 1.0) };
            let link = self.links[node.index()]?;
            *node = link.parent;
            Some((link.arc, way * link.sign))
        });
        std::iter::once((arc, 1.0)).chain(tree_path)
    }
}
