use super::prelude::*;
use flownet::*;
use flownet::petgraph as _;

shape!(ArcState: ArcState::Tree => [], ArcState::Empty => [], ArcState::Saturated => []);
shape!(Decomposition: Decomposition { paths, cycles, .. } => [paths: Vec<Walk>, cycles: Vec<Walk>]);
shape!(Walk: Walk { arcs, amount, .. } => [arcs: Vec<ArcId>, amount: f64]);
shape!(MinCostFlow: MinCostFlow::Optimal(a) => [a: TreeBasis], MinCostFlow::Infeasible => [], MinCostFlow::Unbounded(a) => [a: Vec<ArcId>], _ => []);
shape!(StateGraph<()>: StateGraph { network, source, sink, decisions, .. } => [network: Network, source: NodeId, sink: NodeId, decisions: Vec<()>]);
shape!(Error: Error::UnknownNode(a, b) => [a: ArcId, b: NodeId], Error::BadCapacity(a, b) => [a: ArcId, b: f64], Error::BadSupply(a, b) => [a: NodeId, b: f64], Error::NegativeCycle => [], Error::NotSpanningForest => [], Error::InfeasibleBasis => [], Error::CyclicProgram => [], Error::NoFinish => [], Error::TooManyArcs(a) => [a: usize], _ => []);

implements! {
    ArcState: Clone + Copy + Eq + PartialEq + Send + Sync + Debug,
    TreeBasis: Clone + Send + Sync + Debug,
    Decomposition: Clone + Default + PartialEq + Send + Sync + Debug,
    Walk: Clone + PartialEq + Send + Sync + Debug,
    ArcId: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash,
    Network: Clone + Send + Sync + Debug,
    NetworkBuilder: Clone + Default + Send + Sync + Debug,
    NodeId: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash,
    ShortestPaths: Clone + Send + Sync + Debug,
    MinCostFlow: Clone + Send + Sync + Debug,
    StateGraph<()>: Clone + Send + Sync + Debug,
    Error: Clone + PartialEq + Send + Sync + std::error::Error + Debug + Display,
}

calls! {
    ArcState::direction(a: ArcState) -> f64;
    TreeBasis::new(a: &Network, b: impl IntoIterator<Item = ArcId>, c: impl IntoIterator<Item = ArcId>) -> Result<TreeBasis, Error>;
    TreeBasis::flow(a: &TreeBasis) -> &[f64];
    TreeBasis::state(a: &TreeBasis, b: ArcId) -> ArcState;
    TreeBasis::potentials(a: &TreeBasis, b: impl Fn(ArcId) -> f64, c: &mut Vec<f64>);
    TreeBasis::cycle ['s](a: &'s TreeBasis, b: &Network, c: ArcId) -> impl Iterator<Item = (ArcId, f64)> + use<'s>;
    ArcId::new(a: usize) -> ArcId;
    ArcId::index(a: ArcId) -> usize;
    Network::from_petgraph [N, E, Ix: petgraph::graph::IndexType](a: &petgraph::graph::DiGraph<N, E, Ix>, b: impl FnMut(petgraph::graph::NodeIndex<Ix>, &N) -> f64, c: impl FnMut(&E) -> f64) -> Result<Network, Error>;
    Network::to_petgraph(a: &Network) -> petgraph::graph::DiGraph<f64, f64>;
    Network::decompose(a: &Network, b: &[f64]) -> Decomposition;
    Network::interior_flow(a: &Network) -> Option<Vec<f64>>;
    Network::node_count(a: &Network) -> usize;
    Network::arc_count(a: &Network) -> usize;
    Network::nodes(a: &Network) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<>;
    Network::arcs(a: &Network) -> impl DoubleEndedIterator<Item = ArcId> + ExactSizeIterator + Clone + use<>;
    Network::tail(a: &Network, b: ArcId) -> NodeId;
    Network::head(a: &Network, b: ArcId) -> NodeId;
    Network::capacity(a: &Network, b: ArcId) -> f64;
    Network::supply(a: &Network, b: NodeId) -> f64;
    Network::outgoing(a: &Network, b: NodeId) -> &[ArcId];
    Network::incoming(a: &Network, b: NodeId) -> &[ArcId];
    Network::topological_order(a: &Network) -> Option<&[NodeId]>;
    Network::shortest_paths_from(a: &Network, b: NodeId, c: &[f64]) -> Result<ShortestPaths, Error>;
    Network::shortest_paths_to(a: &Network, b: NodeId, c: &[f64]) -> Result<ShortestPaths, Error>;
    Network::min_cost_flow(a: &Network, b: &[f64]) -> MinCostFlow;
    NetworkBuilder::new() -> NetworkBuilder;
    NetworkBuilder::add_node(a: &mut NetworkBuilder, b: f64) -> NodeId;
    NetworkBuilder::add_arc(a: &mut NetworkBuilder, b: NodeId, c: NodeId, d: f64) -> ArcId;
    NetworkBuilder::build(a: NetworkBuilder) -> Result<Network, Error>;
    NodeId::new(a: usize) -> NodeId;
    NodeId::index(a: NodeId) -> usize;
    ShortestPaths::distance(a: &ShortestPaths, b: NodeId) -> f64;
    ShortestPaths::path(a: &ShortestPaths, b: NodeId) -> Option<Vec<ArcId>>;
    ShortestPaths::basis(a: &ShortestPaths, b: &Network) -> Result<TreeBasis, Error>;
    StateGraph::explore [D, S: Clone + Eq + Hash, I: IntoIterator<Item = (Option<S>, D)>](a: S, b: f64, c: usize, d: impl FnMut(&S) -> I) -> Result<StateGraph<D>, Error>;
    StateGraph::from_patterns [D](a: impl IntoIterator<Item = D>, b: f64) -> Result<StateGraph<D>, Error>;
    StateGraph::decisions_along ['s, D](a: &'s StateGraph<D>, b: &[ArcId]) -> impl Iterator<Item = &'s D>;
}
