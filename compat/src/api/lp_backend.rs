use super::prelude::*;
use lp_backend::*;

shape!(Stop: Stop::TimeLimit => [], Stop::MemoryLimit => [], Stop::Interrupted => [], _ => []);
shape!(Engine: Engine::Clp => [], Engine::Highs => [], _ => []);
const _: &'static [Engine] = Engine::AVAILABLE;
shape!(Error: Error::NotBuilt(a) => [a: Engine], Error::UnknownEngine(a) => [a: String], Error::Numerical { rows, columns } => [rows: usize, columns: usize], _ => []);
shape!(Algorithm: Algorithm::Automatic => [], Algorithm::Dual => [], Algorithm::Primal => [], Algorithm::Presolve => [], _ => []);
shape!(Probe: Probe { down, up } => [down: f64, up: f64]);
shape!(SolveOptions: SolveOptions { algorithm, iteration_limit, cutoff, .. } => [algorithm: Algorithm, iteration_limit: Option<u32>, cutoff: Option<f64>]);
shape!(Status: Status::Optimal => [], Status::Infeasible => [], Status::Unbounded => [], Status::IterationLimit => [], Status::Stopped(a) => [a: Stop], _ => []);
shape!(MipOutcome: MipOutcome { status, values, objective, bound, .. } => [status: MipStatus, values: Option<Vec<f64>>, objective: Option<f64>, bound: f64]);
shape!(MipStatus: MipStatus::Optimal => [], MipStatus::Infeasible => [], MipStatus::Unbounded => [], MipStatus::Stopped(a) => [a: Stop], _ => []);
shape!(Basis: Basis { columns, rows } => [columns: Vec<BasisStatus>, rows: Vec<BasisStatus>]);
shape!(BasisStatus: BasisStatus::Basic => [], BasisStatus::AtLower => [], BasisStatus::AtUpper => [], BasisStatus::Free => []);
shape!(Column: Column { cost, lower, upper, entries } => [cost: f64, lower: f64, upper: f64, entries: Vec<(usize, f64)>]);
shape!(Row: Row { lower, upper, entries } => [lower: f64, upper: f64, entries: Vec<(usize, f64)>]);

implements! {
    Budget: Clone + Default + Send + Sync + Debug,
    Stop: Clone + Copy + Eq + PartialEq + Send + Sync + Debug,
    Engine: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug + Display + Hash + FromStr,
    Error: Clone + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    Algorithm: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug,
    Lp: Send + Debug,
    Probe: Clone + Copy + PartialEq + Send + Sync + Debug,
    SolveOptions: Clone + Copy + Default + Send + Sync + Debug,
    Status: Clone + Copy + Eq + PartialEq + Send + Sync + Debug,
    Mip: Clone + Default + Send + Sync + Debug,
    MipOutcome: Clone + Send + Sync + Debug,
    MipStatus: Clone + Copy + Eq + PartialEq + Send + Sync + Debug,
    Basis: Clone + Default + Eq + PartialEq + Send + Sync + Debug + Hash,
    BasisStatus: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash,
    Column: Clone + PartialEq + Send + Sync + Debug,
    Row: Clone + PartialEq + Send + Sync + Debug,
}

calls! {
    Budget::unlimited() -> Budget;
    Budget::with_time_limit(a: Budget, b: Duration) -> Budget;
    Budget::with_memory_limit(a: Budget, b: usize) -> Budget;
    Budget::slice(a: &Budget, b: Duration) -> Budget;
    Budget::interrupt(a: &Budget);
    Budget::elapsed(a: &Budget) -> Duration;
    Budget::remaining(a: &Budget) -> Option<Duration>;
    Budget::spare_memory(a: &Budget) -> Option<usize>;
    Budget::check(a: &Budget) -> Result<(), Stop>;
    Engine::name(a: Engine) -> &'static str;
    Engine::version(a: Engine) -> Option<String>;
    Lp::solve(a: &mut Lp, b: &Budget) -> Result<Status, Error>;
    Lp::solve_with(a: &mut Lp, b: &SolveOptions, c: &Budget) -> Result<Status, Error>;
    Lp::probe(a: &mut Lp, b: &[(usize, f64)], c: u32, d: &Budget) -> Vec<Probe>;
    Lp::new(a: Engine) -> Result<Lp, Error>;
    Lp::engine(a: &Lp) -> Engine;
    Lp::row_count(a: &Lp) -> usize;
    Lp::column_count(a: &Lp) -> usize;
    Lp::set_scaling(a: &mut Lp, b: bool);
    Lp::add_rows(a: &mut Lp, b: &[Row]);
    Lp::add_columns(a: &mut Lp, b: &[Column]);
    Lp::delete_rows(a: &mut Lp, b: &[usize]);
    Lp::delete_columns(a: &mut Lp, b: &[usize]);
    Lp::row_bounds(a: &Lp, b: usize) -> (f64, f64);
    Lp::set_row_bounds(a: &mut Lp, b: usize, c: f64, d: f64);
    Lp::column_bounds(a: &Lp, b: usize) -> (f64, f64);
    Lp::set_column_bounds(a: &mut Lp, b: usize, c: f64, d: f64);
    Lp::costs(a: &Lp) -> &[f64];
    Lp::set_cost(a: &mut Lp, b: usize, c: f64);
    Lp::column(a: &Lp, b: usize) -> Column;
    Lp::objective(a: &Lp) -> f64;
    Lp::values(a: &Lp) -> &[f64];
    Lp::reduced_costs(a: &Lp) -> &[f64];
    Lp::activities(a: &Lp) -> &[f64];
    Lp::duals(a: &Lp) -> &[f64];
    Lp::iterations(a: &Lp) -> u64;
    Lp::basis(a: &Lp) -> Basis;
    Lp::set_basis(a: &mut Lp, b: &Basis);
    Lp::copy_to(a: &Lp, b: Engine) -> Result<Lp, Error>;
    Lp::unbounded_ray(a: &mut Lp, b: &Budget) -> Result<Option<Vec<f64>>, Error>;
    Lp::farkas_ray(a: &mut Lp, b: &Budget) -> Result<Option<Vec<f64>>, Error>;
    SolveOptions::new(a: Algorithm) -> SolveOptions;
    SolveOptions::with_iteration_limit(a: SolveOptions, b: u32) -> SolveOptions;
    SolveOptions::with_cutoff(a: SolveOptions, b: f64) -> SolveOptions;
    Mip::new() -> Mip;
    Mip::add_column(a: &mut Mip, b: Column, c: bool) -> usize;
    Mip::add_row(a: &mut Mip, b: Row) -> usize;
    Mip::solve(a: &Mip, b: Engine, c: &Budget) -> Result<MipOutcome, Error>;
    Column::new(a: f64, b: f64, c: f64) -> Column;
    Column::non_negative(a: f64, b: Vec<(usize, f64)>) -> Column;
    Column::with_entries(a: Column, b: Vec<(usize, f64)>) -> Column;
    Row::new(a: f64, b: f64, c: Vec<(usize, f64)>) -> Row;
    Row::at_least(a: f64, b: Vec<(usize, f64)>) -> Row;
    Row::at_most(a: f64, b: Vec<(usize, f64)>) -> Row;
    Row::equal(a: f64, b: Vec<(usize, f64)>) -> Row;
    Row::activity(a: &Row, b: &[f64]) -> f64;
    Row::violation(a: &Row, b: &[f64]) -> f64;
}
