use super::prelude::*;
use vrpsd_bc::*;
use vrpsd_bc::Budget as _;
use vrpsd_bc::Engine as _;

shape!(AutoSettings: AutoSettings { fixing, ng_routes, subset_rows, enumeration, edge_tree, long_route, corner_cuts, ascent_vertices, max_arcs, .. } => [fixing: bool, ng_routes: bool, subset_rows: bool, enumeration: bool, edge_tree: bool, long_route: usize, corner_cuts: bool, ascent_vertices: usize, max_arcs: usize]);
shape!(Error: Error::UnknownMethod(a) => [a: String], Error::UnknownStep(a) => [a: String], Error::BadStart(a) => [a: String], Error::Unsuitable(a) => [a: String], Error::Engine(a) => [a: lp_backend::Error], Error::Internal(a) => [a: String], _ => []);
shape!(Infeasibility: Infeasibility::CustomerTooLarge { customer } => [customer: usize], Infeasibility::TooManyVehicles { vehicles, customers } => [vehicles: usize, customers: usize], Infeasibility::TooFewVehicles { vehicles, needed } => [vehicles: usize, needed: usize], _ => []);
shape!(Outcome: Outcome { status, solution, bound, root_bound, root_seconds, seconds, nodes, cuts, infeasibility, history, cut_records, .. } => [status: Status, solution: Option<vrpsd_model::Solution>, bound: Option<f64>, root_bound: Option<f64>, root_seconds: Option<f64>, seconds: f64, nodes: u64, cuts: std::collections::BTreeMap<&'static str, u64>, infeasibility: Option<Infeasibility>, history: Vec<Progress>, cut_records: Vec<CutRecord>]);
shape!(Progress: Progress { seconds, bound, incumbent, nodes, cuts, .. } => [seconds: f64, bound: Option<f64>, incumbent: Option<f64>, nodes: u64, cuts: u64]);
shape!(Status: Status::Optimal => [], Status::Infeasible => [], Status::TimeLimit => [], Status::MemoryLimit => [], Status::Interrupted => [], Status::RootOnly => [], _ => []);
shape!(CutRecord: CutRecord { seconds, rays, bound, elapsed, .. } => [seconds: f64, rays: usize, bound: f64, elapsed: f64]);
shape!(PaperSettings: PaperSettings { ray_scan, flow_dual, fix_arcs, second_corner, corner_cuts_in_tree, dense_tableau, max_arcs, .. } => [ray_scan: RayScan, flow_dual: bool, fix_arcs: bool, second_corner: bool, corner_cuts_in_tree: bool, dense_tableau: bool, max_arcs: usize]);
shape!(RayScan: RayScan::Sweep => [], RayScan::ArcList => [], RayScan::Cycles => [], _ => []);
shape!(Method: Method::Auto => [], Method::Corner => [], Method::Lagrange => [], Method::Benders => [], Method::Parada => [], Method::Objective => [], _ => []);
const _: &'static [Method] = Method::ALL;
shape!(Settings: Settings { method, engine, threads, seed, root_only, heuristic, start, auto, paper, .. } => [method: Method, engine: lp_backend::Engine, threads: usize, seed: u64, root_only: bool, heuristic: bool, start: Option<vrpsd_model::Solution>, auto: AutoSettings, paper: PaperSettings]);
shape!(Step: Step::Fixing => [], Step::NgRoutes => [], Step::SubsetRows => [], Step::Enumeration => [], Step::EdgeTree => [], Step::CornerCuts => [], Step::FlowDual => [], Step::SecondCorner => [], Step::TreeCorners => [], Step::DenseTableau => [], _ => []);
const _: &'static [Step] = Step::ALL;

implements! {
    AutoSettings: Clone + Default + Send + Sync + Debug,
    Error: From<lp_backend::Error> + Send + Sync + std::error::Error + Debug + Display,
    Infeasibility: Clone + Copy + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    Outcome: Clone + Send + Sync + Debug,
    Progress: Clone + Copy + Default + PartialEq + Send + Sync + Debug,
    Status: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Display,
    CutRecord: Clone + Copy + PartialEq + Send + Sync + Debug,
    PaperSettings: Clone + Default + PartialEq + Send + Sync + Debug,
    RayScan: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug + Hash,
    Method: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Display + Hash + FromStr,
    Settings: Clone + Default + Send + Sync + Debug,
    Step: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Display + Hash + FromStr,
}

calls! {
    Error::is_usage(a: &Error) -> bool;
    Outcome::objective(a: &Outcome) -> Option<f64>;
    Progress::gap(a: &Progress) -> Option<f64>;
    Status::name(a: Status) -> &'static str;
    Method::name(a: Method) -> &'static str;
    Settings::new(a: Method) -> Settings;
    Step::name(a: Step) -> &'static str;
    Step::switch(a: Step, b: &mut Settings) -> Option<&mut bool>;
    solve(a: &vrpsd_model::Instance, b: &Settings, c: &lp_backend::Budget, d: impl FnMut(&Progress) + Send) -> Result<Outcome, Error>;
}
