//! The network itself: arrays of arcs, with adjacency in both directions.

use crate::{Error, FLOW_TOLERANCE};

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The one at this position. Panics beyond `u32::MAX`.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("a network is indexed by 32 bits"))
            }

            /// Its position, counted from zero in the order of adding.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A node of a [`Network`].
    NodeId
}
index_type! {
    /// An arc of a [`Network`].
    ArcId
}

/// Collects the nodes and arcs of a [`Network`]. Parallel arcs and loops are allowed.
#[derive(Debug, Clone, Default)]
pub struct NetworkBuilder {
    supplies: Vec<f64>,
    ends: Vec<[NodeId; 2]>,
    capacities: Vec<f64>,
}

impl NetworkBuilder {
    /// An empty network.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node that sends out `supply` more than it receives. A demand is a negative supply.
    pub fn add_node(&mut self, supply: f64) -> NodeId {
        self.supplies.push(supply);
        NodeId::new(self.supplies.len() - 1)
    }

    /// Adds an arc that carries between zero and `capacity`, which may be infinite.
    pub fn add_arc(&mut self, tail: NodeId, head: NodeId, capacity: f64) -> ArcId {
        self.ends.push([tail, head]);
        self.capacities.push(capacity);
        ArcId::new(self.ends.len() - 1)
    }

    /// Checks the data and indexes the arcs by node.
    pub fn build(self) -> Result<Network, Error> {
        let Self { supplies, ends, capacities } = self;
        if let Some(node) = supplies.iter().position(|supply| !supply.is_finite()) {
            return Err(Error::BadSupply(NodeId::new(node), supplies[node]));
        }
        for (arc, (ends, &capacity)) in ends.iter().zip(&capacities).enumerate() {
            if let Some(&node) = ends.iter().find(|node| node.index() >= supplies.len()) {
                return Err(Error::UnknownNode(ArcId::new(arc), node));
            }
            if capacity.is_nan() || capacity < 0.0 {
                return Err(Error::BadCapacity(ArcId::new(arc), capacity));
            }
        }
        let outgoing = Adjacency::new(supplies.len(), &ends, 0);
        let incoming = Adjacency::new(supplies.len(), &ends, 1);
        let mut network = Network { supplies, ends, capacities, outgoing, incoming, order: None };
        network.order = network.sort_topologically();
        Ok(network)
    }
}

/// The arcs at each node, in one array.
#[derive(Debug, Clone)]
struct Adjacency {
    starts: Vec<u32>,
    arcs: Vec<ArcId>,
}

impl Adjacency {
    fn new(node_count: usize, ends: &[[NodeId; 2]], side: usize) -> Self {
        let mut starts = vec![0; node_count + 1];
        for ends in ends {
            starts[ends[side].index() + 1] += 1;
        }
        for node in 0..node_count {
            starts[node + 1] += starts[node];
        }
        let mut next = starts.clone();
        let mut arcs = vec![ArcId(0); ends.len()];
        for (arc, ends) in ends.iter().enumerate() {
            let slot = &mut next[ends[side].index()];
            arcs[*slot as usize] = ArcId::new(arc);
            *slot += 1;
        }
        Self { starts, arcs }
    }

    #[inline]
    fn at(&self, node: NodeId) -> &[ArcId] {
        &self.arcs[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

/// A directed graph with supplies and capacities. It may have cycles and several components.
#[derive(Debug, Clone)]
pub struct Network {
    supplies: Vec<f64>,
    ends: Vec<[NodeId; 2]>,
    capacities: Vec<f64>,
    outgoing: Adjacency,
    incoming: Adjacency,
    order: Option<Vec<NodeId>>,
}

impl Network {
    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.supplies.len()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.ends.len()
    }

    /// Every node, in the order of adding.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<> {
        (0..self.node_count() as u32).map(NodeId)
    }

    /// Every arc, in the order of adding.
    pub fn arcs(&self) -> impl DoubleEndedIterator<Item = ArcId> + ExactSizeIterator + Clone + use<> {
        (0..self.arc_count() as u32).map(ArcId)
    }

    /// The node that `arc` leaves.
    #[inline]
    pub fn tail(&self, arc: ArcId) -> NodeId {
        self.ends[arc.index()][0]
    }

    /// The node that `arc` enters.
    #[inline]
    pub fn head(&self, arc: ArcId) -> NodeId {
        self.ends[arc.index()][1]
    }

    /// The most that `arc` carries.
    #[inline]
    pub fn capacity(&self, arc: ArcId) -> f64 {
        self.capacities[arc.index()]
    }

    /// What `node` sends out, less what it receives.
    #[inline]
    pub fn supply(&self, node: NodeId) -> f64 {
        self.supplies[node.index()]
    }

    /// The arcs that leave `node`.
    #[inline]
    pub fn outgoing(&self, node: NodeId) -> &[ArcId] {
        self.outgoing.at(node)
    }

    /// The arcs that enter `node`.
    #[inline]
    pub fn incoming(&self, node: NodeId) -> &[ArcId] {
        self.incoming.at(node)
    }

    /// The nodes ordered so that every arc points forward, or `None` if there is a directed cycle.
    pub fn topological_order(&self) -> Option<&[NodeId]> {
        self.order.as_deref()
    }

    /// The arcs at `node`, whichever way they point.
    pub(crate) fn incident(&self, node: NodeId) -> impl Iterator<Item = ArcId> {
        self.outgoing(node).iter().chain(self.incoming(node)).copied()
    }

    /// The end of `arc` that is not `node`.
    #[inline]
    pub(crate) fn opposite(&self, arc: ArcId, node: NodeId) -> NodeId {
        if self.tail(arc) == node { self.head(arc) } else { self.tail(arc) }
    }

    /// The only source and the only sink, if the flows are just the mixtures of paths between them.
    pub(crate) fn path_terminals(&self) -> Option<(NodeId, NodeId)> {
        let only = |sign: f64| {
            let mut nodes = self.nodes().filter(|&node| sign * self.supply(node) > 0.0);
            nodes.next().filter(|_| nodes.next().is_none())
        };
        let (source, sink) = (only(1.0)?, only(-1.0)?);
        let balanced = self.supply(source) == -self.supply(sink);
        let uncapacitated = self.capacities.iter().all(|capacity| capacity.is_infinite());
        (balanced && uncapacitated && self.order.is_some()).then_some((source, sink))
    }

    pub(crate) fn flow_tolerance(&self) -> f64 {
        FLOW_TOLERANCE * self.supplies.iter().map(|supply| supply.abs()).sum::<f64>().max(1.0)
    }

    fn sort_topologically(&self) -> Option<Vec<NodeId>> {
        let mut waiting: Vec<usize> = self.nodes().map(|node| self.incoming(node).len()).collect();
        let mut order: Vec<NodeId> = self.nodes().filter(|node| waiting[node.index()] == 0).collect();
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            for &arc in self.outgoing(node) {
                let head = self.head(arc);
                waiting[head.index()] -= 1;
                if waiting[head.index()] == 0 {
                    order.push(head);
                }
            }
        }
        (order.len() == self.node_count()).then_some(order)
    }
}
