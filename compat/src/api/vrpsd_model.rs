use super::prelude::*;
use vrpsd_model::*;

shape!(io::SolutionFile: io::SolutionFile { routes, cost, .. } => [routes: Vec<Vec<usize>>, cost: Option<f64>]);
shape!(io::NotSvrp: io::NotSvrp { .. } => []);
const _: u64 = io::MAX_FILE_BYTES;
shape!(io::Format: io::Format::Svrp => [], io::Format::Vrplib => [], io::Format::Jabali => [], io::Format::Csv => [], _ => []);
shape!(io::Rounding: io::Rounding::Nearest => [], io::Rounding::Up => [], io::Rounding::None => [], _ => []);
shape!(io::ReadOptions: io::ReadOptions { law, fleet, rounding, capacity, distances, .. } => [law: Option<DemandLaw>, fleet: Option<Fleet>, rounding: Option<io::Rounding>, capacity: Option<f64>, distances: Option<PathBuf>]);
shape!(io::InstanceFile: io::InstanceFile { instance, format, rounding, demand_divisor, notes, .. } => [instance: Instance, format: io::Format, rounding: io::Rounding, demand_divisor: f64, notes: Vec<String>]);
shape!(Fleet: Fleet::Exactly(a) => [a: usize], Fleet::Free => [], _ => []);
const _: f64 = MAX_DEMAND;
const _: f64 = MAX_DISTANCE;
const _: usize = MAX_VERTICES;
shape!(ModelError: ModelError::VertexCount(a) => [a: usize], ModelError::Length { what, expected, found } => [what: &'static str, expected: usize, found: usize], ModelError::Range { what, value, min, max } => [what: String, value: f64, min: f64, max: f64], ModelError::Asymmetric(a, b) => [a: usize, b: usize], ModelError::DepotDemand => [], _ => []);
shape!(DemandLaw: DemandLaw::Normal => [], DemandLaw::Poisson => [], DemandLaw::Fixed => [], _ => []);
shape!(NetworkError: NetworkError::NoGrid => [], NetworkError::TooManyLoads { customers, loads } => [customers: usize, loads: usize], NetworkError::TooManyArcs { size, max_arcs } => [size: NetworkSize, max_arcs: usize], _ => []);
shape!(NetworkSize: NetworkSize { nodes, arcs } => [nodes: usize, arcs: usize]);
shape!(Simulation: Simulation { days, mean, deviation, interval, days_with_failure, .. } => [days: u64, mean: f64, deviation: f64, interval: [f64; 2], days_with_failure: u64]);
shape!(Fault: Fault::NotACustomer { route, vertex } => [route: usize, vertex: usize], Fault::Missing(a) => [a: usize], Fault::Repeated { customer, first, again } => [customer: usize, first: usize, again: usize], Fault::EmptyRoute(a) => [a: usize], Fault::Overloaded { route, load, capacity } => [route: usize, load: f64, capacity: f64], Fault::FleetSize { routes, vehicles } => [routes: usize, vehicles: usize], _ => []);

implements! {
    io::ReadError: Clone + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    io::SolutionFile: Clone + Default + PartialEq + Send + Sync + Debug,
    io::NotSvrp: Clone + Copy + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    io::Format: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Display,
    io::Rounding: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Display,
    io::ReadOptions: Clone + Default + PartialEq + Send + Sync + Debug,
    io::InstanceFile: Clone + PartialEq + Send + Sync + Debug,
    LoadGrid: Clone + PartialEq + Send + Sync + Debug,
    Fleet: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Display + Hash,
    Instance: Clone + PartialEq + Send + Sync + Debug,
    ModelError: Clone + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    DemandLaw: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Display + Hash,
    NetworkError: Clone + Copy + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    NetworkSize: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Display,
    QRouteFlow: Clone + Send + Sync + Debug,
    QRouteNetwork: Clone + Send + Sync + Debug,
    Simulation: Clone + Copy + PartialEq + Send + Sync + Debug,
    Fault: Clone + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    InvalidSolution: Clone + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    Solution: Clone + PartialEq + Send + Sync + Debug,
}

calls! {
    io::ReadError::file(a: &io::ReadError) -> &Path;
    io::ReadError::line(a: &io::ReadError) -> Option<usize>;
    io::ReadError::cause(a: &io::ReadError) -> &str;
    io::parse_solution(a: &[u8], b: impl AsRef<Path>) -> Result<io::SolutionFile, io::ReadError>;
    io::read_solution(a: impl AsRef<Path>) -> Result<io::SolutionFile, io::ReadError>;
    io::write_solution(a: &Solution) -> String;
    io::write_svrp(a: &Instance) -> Result<String, io::NotSvrp>;
    io::read_instance(a: impl AsRef<Path>, b: &io::ReadOptions) -> Result<io::InstanceFile, io::ReadError>;
    io::parse_instance(a: &[u8], b: impl AsRef<Path>, c: &io::ReadOptions) -> Result<io::InstanceFile, io::ReadError>;
    edge_ends(a: usize) -> (usize, usize);
    edge_index(a: usize, b: usize) -> usize;
    can_pack(a: &Instance, b: usize) -> Option<bool>;
    generate(a: usize, b: usize, c: f64, d: u64) -> Result<Instance, ModelError>;
    LoadGrid::exact(a: &Instance) -> Option<LoadGrid>;
    LoadGrid::reduced(a: &LoadGrid) -> LoadGrid;
    LoadGrid::weight(a: &LoadGrid, b: usize) -> usize;
    LoadGrid::weights(a: &LoadGrid) -> &[usize];
    LoadGrid::capacity(a: &LoadGrid) -> usize;
    LoadGrid::mean_load(a: &LoadGrid, b: usize) -> f64;
    Fleet::fixed_size(a: Fleet) -> Option<usize>;
    Instance::new(a: Vec<Vec<f64>>, b: Vec<f64>, c: f64) -> Result<Instance, ModelError>;
    Instance::from_fn(a: impl FnMut(usize, usize) -> f64, b: Vec<f64>, c: f64) -> Result<Instance, ModelError>;
    Instance::with_law(a: Instance, b: DemandLaw) -> Instance;
    Instance::with_variances(a: Instance, b: Vec<f64>) -> Result<Instance, ModelError>;
    Instance::with_fleet(a: Instance, b: Fleet) -> Instance;
    Instance::with_name(a: Instance, b: impl Into<String>) -> Instance;
    Instance::with_coordinates(a: Instance, b: Vec<[f64; 2]>) -> Result<Instance, ModelError>;
    Instance::with_labels(a: Instance, b: Vec<String>) -> Result<Instance, ModelError>;
    Instance::name(a: &Instance) -> &str;
    Instance::vertex_count(a: &Instance) -> usize;
    Instance::edge_count(a: &Instance) -> usize;
    Instance::customers(a: &Instance) -> Range<usize>;
    Instance::distance(a: &Instance, b: usize, c: usize) -> f64;
    Instance::distances_from(a: &Instance, b: usize) -> &[f64];
    Instance::mean(a: &Instance, b: usize) -> f64;
    Instance::variance(a: &Instance, b: usize) -> f64;
    Instance::capacity(a: &Instance) -> f64;
    Instance::law(a: &Instance) -> DemandLaw;
    Instance::fleet(a: &Instance) -> Fleet;
    Instance::coordinates(a: &Instance) -> Option<&[[f64; 2]]>;
    Instance::label(a: &Instance, b: usize) -> Option<&str>;
    Instance::dispersion(a: &Instance) -> Option<f64>;
    Instance::load_limit(a: &Instance) -> f64;
    Instance::fits(a: &Instance, b: f64) -> bool;
    Instance::vehicles_needed(a: &Instance, b: f64) -> usize;
    Instance::expected_failures(a: &Instance, b: f64, c: f64) -> f64;
    Instance::load(a: &Instance, b: &[usize]) -> f64;
    Instance::total_load(a: &Instance) -> f64;
    Instance::failure_probability(a: &Instance, b: &[usize]) -> f64;
    Instance::travel_cost(a: &Instance, b: &[usize]) -> f64;
    Instance::recourse_cost(a: &Instance, b: &[usize]) -> f64;
    Instance::reverse_recourse_cost(a: &Instance, b: &[usize]) -> f64;
    NetworkSize::of(a: &Instance) -> Result<NetworkSize, NetworkError>;
    QRouteFlow::network(a: &QRouteFlow) -> &flownet::Network;
    QRouteFlow::edge(a: &QRouteFlow, b: flownet::ArcId) -> Option<usize>;
    QRouteFlow::costs(a: &QRouteFlow) -> &[f64];
    QRouteNetwork::new(a: &Instance, b: usize) -> Result<QRouteNetwork, NetworkError>;
    QRouteNetwork::restricted(a: &QRouteNetwork, b: impl Fn(usize) -> bool) -> QRouteNetwork;
    QRouteNetwork::size(a: &QRouteNetwork) -> NetworkSize;
    QRouteNetwork::grid(a: &QRouteNetwork) -> &LoadGrid;
    QRouteNetwork::is_exact(a: &QRouteNetwork) -> bool;
    QRouteNetwork::neighbours(a: &QRouteNetwork, b: usize) -> &[usize];
    QRouteNetwork::source(a: &QRouteNetwork) -> flownet::NodeId;
    QRouteNetwork::sink(a: &QRouteNetwork) -> flownet::NodeId;
    QRouteNetwork::node(a: &QRouteNetwork, b: usize, c: usize) -> Option<flownet::NodeId>;
    QRouteNetwork::state(a: &QRouteNetwork, b: flownet::NodeId) -> (usize, usize);
    QRouteNetwork::psi(a: &QRouteNetwork, b: usize, c: usize) -> f64;
    QRouteNetwork::psi_by_load(a: &QRouteNetwork, b: usize) -> &[f64];
    QRouteNetwork::successors(a: &QRouteNetwork, b: flownet::NodeId) -> impl Iterator<Item = flownet::NodeId>;
    QRouteNetwork::to_flow(a: &QRouteNetwork, b: Fleet) -> QRouteFlow;
    simulate(a: &Instance, b: &Solution, c: u64, d: u64) -> Simulation;
    InvalidSolution::faults(a: &InvalidSolution) -> &[Fault];
    Solution::new(a: &Instance, b: Vec<Vec<usize>>) -> Result<Solution, InvalidSolution>;
    Solution::best_directions(a: &Instance, b: Vec<Vec<usize>>) -> Result<Solution, InvalidSolution>;
    Solution::routes(a: &Solution) -> &[Vec<usize>];
    Solution::travel_cost(a: &Solution) -> f64;
    Solution::recourse_cost(a: &Solution) -> f64;
    Solution::objective(a: &Solution) -> f64;
}
