//! The paper's q-route network (Section 4.3.2).

mod psi;
mod size;

use flownet::{ArcId, Network, NetworkBuilder, NodeId};

pub use size::NetworkSize;

use crate::{Fleet, Instance, LoadGrid, edge_index};

/// Dense tables have a cell for each vertex and load; this many take 800 MB.
const MAX_CELLS: usize = 1 << 26;
/// Marks a cell without a state, and an arc without an edge.
const NONE: u32 = u32::MAX;

/// Why an instance has no q-route network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// There is no [`LoadGrid`].
    #[error("the q-route network would be too large: the means have no common unit of 0.000001 or more")]
    NoGrid,
    /// The recourse at a stop is not the classical one of independent demands, or a route has a direction or a limit.
    #[error("the q-route network does not model {0}")]
    Unmodelled(&'static str),
    /// There are too many loads even to count the states.
    #[error("the q-route network would be too large: {customers} customers times {loads} loads")]
    TooManyLoads {
        /// The number of customers.
        customers: usize,
        /// The capacity of the grid.
        loads: usize,
    },
    /// There are more arcs than the caller allows.
    #[error("the q-route network would be too large: {size}, where the limit is {max_arcs} arcs")]
    TooManyArcs {
        /// The size that it would have.
        size: NetworkSize,
        /// The limit.
        max_arcs: usize,
    },
}

/// The acyclic network whose source-to-sink paths are the q-routes: walks from the depot and back to it
/// that fit the vehicle and may repeat customers, though not twice in a row.
///
/// A state \[v, load\] is a stop at customer v that brings the weight served to `load`, on the
/// [`grid`](Self::grid). Arcs lead from the source to \[v, weight(v)\], from \[u, load\] to
/// \[v, load + weight(v)\], and from every state to the sink. An arc into a state costs its
/// [Ψ](Self::psi). Only states on some path exist. Nodes are numbered in topological order: the source,
/// the states by load and then by customer, and the sink.
///
/// This holds only dense tables; [`to_flow`](Self::to_flow) lists the arcs.
///
/// ```
/// use vrpsd_model::{NetworkSize, QRouteNetwork, generate};
///
/// let instance = generate(20, 3, 0.9, 1)?;
/// let routes = QRouteNetwork::new(&instance, 1_000_000)?;
/// assert_eq!(routes.size(), NetworkSize::of(&instance)?);
/// assert_eq!(routes.to_flow(instance.fleet()).network().arc_count(), routes.size().arcs);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct QRouteNetwork {
    grid: LoadGrid,
    /// The vertices joined to each vertex, in rising order.
    neighbours: Vec<Vec<usize>>,
    /// By vertex, then by load.
    nodes: Vec<u32>,
    psi: Vec<f64>,
    /// The vertex and load of each node.
    states: Vec<(u32, u32)>,
    arc_count: usize,
    exact: bool,
}

impl QRouteNetwork {
    /// The whole network. One with more than `max_arcs` arcs is refused before anything is allocated.
    pub fn new(instance: &Instance, max_arcs: usize) -> Result<Self, NetworkError> {
        if let Some(feature) = instance.beyond_the_paper().filter(|_| !instance.has_plain_routes()) {
            return Err(NetworkError::Unmodelled(feature));
        }
        let size = NetworkSize::of(instance)?;
        if size.arcs > max_arcs {
            return Err(NetworkError::TooManyArcs { size, max_arcs });
        }
        let grid = network_grid(instance)?;
        let vertices = 0..instance.vertex_count();
        let neighbours = vertices.clone().map(|u| vertices.clone().filter(|&v| v != u).collect()).collect();
        let psi = psi::table(instance, &grid);
        Ok(Self::assemble(grid, neighbours, psi, instance.dispersion().is_some()))
    }

    /// The network of the q-routes that use only the edges to `keep`, given by [`edge_index`].
    #[must_use]
    pub fn restricted(&self, keep: impl Fn(usize) -> bool) -> Self {
        let kept = |(u, all): (usize, &Vec<usize>)| {
            all.iter().copied().filter(|&v| keep(edge_index(u, v))).collect()
        };
        let neighbours = self.neighbours.iter().enumerate().map(kept).collect();
        Self::assemble(self.grid.clone(), neighbours, self.psi.clone(), self.exact)
    }

    fn assemble(grid: LoadGrid, neighbours: Vec<Vec<usize>>, mut psi: Vec<f64>, exact: bool) -> Self {
        let (vertices, loads) = (neighbours.len(), grid.capacity() + 1);
        // The depot's only cell is [0, 0], the source.
        let mut alive = vec![false; vertices * loads];
        alive[0] = true;
        for load in 1..loads {
            for v in (1..vertices).filter(|&v| grid.weight(v) <= load) {
                alive[v * loads + load] =
                    neighbours[v].iter().any(|&u| alive[u * loads + load - grid.weight(v)]);
            }
        }
        for load in (1..loads).rev() {
            for u in 1..vertices {
                let leads_on = |&v: &usize| {
                    v == 0 || load + grid.weight(v) < loads && alive[v * loads + load + grid.weight(v)]
                };
                alive[u * loads + load] = alive[u * loads + load] && neighbours[u].iter().any(leads_on);
            }
        }

        let mut nodes = vec![NONE; alive.len()];
        let mut states = Vec::new();
        for (v, load) in (0..loads).flat_map(|load| (0..vertices).map(move |v| (v, load))) {
            if alive[v * loads + load] {
                nodes[v * loads + load] = states.len() as u32;
                states.push((v as u32, load as u32));
            } else {
                psi[v * loads + load] = f64::INFINITY;
            }
        }
        states.push((0, grid.capacity() as u32));
        let mut network = Self { grid, neighbours, nodes, psi, states, arc_count: 0, exact };
        network.arc_count =
            (0..network.states.len()).map(|node| network.successors(NodeId::new(node)).count()).sum();
        network
    }

    /// The numbers of nodes and arcs.
    pub fn size(&self) -> NetworkSize {
        NetworkSize { nodes: self.states.len(), arcs: self.arc_count }
    }

    /// The weights that loads are sums of: the [reduced](LoadGrid::reduced) exact grid.
    pub fn grid(&self) -> &LoadGrid {
        &self.grid
    }

    /// Whether Ψ sums to the recourse along every elementary route, as under Assumption (⋆). If not, it
    /// sums to a lower bound on that recourse.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// The vertices that a kept edge joins to `v`, in rising order.
    #[inline]
    pub fn neighbours(&self, v: usize) -> &[usize] {
        &self.neighbours[v]
    }

    /// The first node, which is also the state \[0, 0\].
    pub fn source(&self) -> NodeId {
        NodeId::new(0)
    }

    /// The last node.
    pub fn sink(&self) -> NodeId {
        NodeId::new(self.states.len() - 1)
    }

    /// The node of the state \[v, load\], if there is one.
    #[inline]
    pub fn node(&self, v: usize, load: usize) -> Option<NodeId> {
        let loads = self.grid.capacity() + 1;
        let node = *self.nodes[v * loads..][..loads].get(load)?;
        (node != NONE).then(|| NodeId::new(node as usize))
    }

    /// The vertex and load of a node. The sink is the depot at full load.
    #[inline]
    pub fn state(&self, node: NodeId) -> (usize, usize) {
        let (v, load) = self.states[node.index()];
        (v as usize, load as usize)
    }

    /// Ψ(v, load), the expected recourse at the stop \[v, load\]; infinite where there is no such state.
    #[inline]
    pub fn psi(&self, v: usize, load: usize) -> f64 {
        self.psi_by_load(v)[load]
    }

    /// [Ψ](Self::psi) at `v` for every load from 0 to the grid's capacity.
    #[inline]
    pub fn psi_by_load(&self, v: usize) -> &[f64] {
        let loads = self.grid.capacity() + 1;
        &self.psi[v * loads..][..loads]
    }

    /// The heads of the arcs that leave a node, by rising vertex, so the sink comes first.
    pub fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let (u, load) = self.state(node);
        let next = if node == self.sink() { &[] } else { self.neighbours(u) };
        next.iter().filter_map(move |&v| {
            if v == 0 { Some(self.sink()) } else { self.node(v, load + self.grid.weight(v)) }
        })
    }

    /// The flow polytope Y of the paper, with the same node numbers and arcs in the order of their tails.
    ///
    /// One unit of flow leaves the source for each vehicle. A free fleet has a vehicle for each customer,
    /// and one more arc, the last, that takes idle ones straight to the sink.
    pub fn to_flow(&self, fleet: Fleet) -> QRouteFlow {
        let vehicles = match fleet {
            Fleet::Exactly(vehicles) => vehicles as f64,
            fleet => fleet.max_size().unwrap_or(self.neighbours.len() - 1) as f64,
        };
        let mut builder = NetworkBuilder::new();
        builder.add_node(vehicles);
        (2..self.states.len()).for_each(|_| _ = builder.add_node(0.0));
        builder.add_node(-vehicles);

        let (mut edges, mut costs) =
            (Vec::with_capacity(self.arc_count + 1), Vec::with_capacity(self.arc_count + 1));
        for tail in (0..self.states.len()).map(NodeId::new) {
            for head in self.successors(tail) {
                let (v, load) = self.state(head);
                builder.add_arc(tail, head, f64::INFINITY);
                edges.push(edge_index(self.state(tail).0, v) as u32);
                costs.push(if v == 0 { 0.0 } else { self.psi(v, load) });
            }
        }
        if fleet.fixed_size().is_none() {
            builder.add_arc(self.source(), self.sink(), f64::INFINITY);
            edges.push(NONE);
            costs.push(0.0);
        }
        QRouteFlow {
            network: builder.build().expect("arcs join nodes, and supplies are finite"),
            edges,
            costs,
        }
    }
}

/// A [`QRouteNetwork`] with its arcs listed.
#[derive(Clone, Debug)]
pub struct QRouteFlow {
    network: Network,
    edges: Vec<u32>,
    costs: Vec<f64>,
}

impl QRouteFlow {
    /// The nodes, arcs and supplies.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The same nodes, with only the arcs to `keep`.
    #[must_use]
    pub fn restricted(&self, keep: impl Fn(ArcId) -> bool) -> Self {
        let (mut builder, mut edges, mut costs) = (NetworkBuilder::new(), Vec::new(), Vec::new());
        self.network.nodes().for_each(|node| _ = builder.add_node(self.network.supply(node)));
        for arc in self.network.arcs().filter(|&arc| keep(arc)) {
            builder.add_arc(self.network.tail(arc), self.network.head(arc), f64::INFINITY);
            edges.push(self.edges[arc.index()]);
            costs.push(self.costs[arc.index()]);
        }
        Self { network: builder.build().expect("the arcs come from a network"), edges, costs }
    }

    /// The edge that an arc drives along. Only the idle arc of a free fleet has none.
    #[inline]
    pub fn edge(&self, arc: ArcId) -> Option<usize> {
        let edge = self.edges[arc.index()];
        (edge != NONE).then_some(edge as usize)
    }

    /// The recourse cost d of each arc.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }
}

fn network_grid(instance: &Instance) -> Result<LoadGrid, NetworkError> {
    let grid = LoadGrid::exact(instance).ok_or(NetworkError::NoGrid)?.reduced();
    if instance.vertex_count().saturating_mul(grid.capacity() + 1) > MAX_CELLS {
        return Err(NetworkError::TooManyLoads {
            customers: instance.customers().len(),
            loads: grid.capacity(),
        });
    }
    Ok(grid)
}
