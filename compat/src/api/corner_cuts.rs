use super::prelude::*;
use corner_cuts::*;
use corner_cuts::flownet as _;
use corner_cuts::lp_backend as _;
use corner_cuts::Budget as _;
use corner_cuts::Engine as _;
use corner_cuts::Stop as _;

struct Own;
struct Overriding;

impl Cone for Own {
    fn apex(&self) -> &[f64] { unreachable!() }
    fn price(&mut self, _: &[f64], _: &mut Vec<f64>) { unreachable!() }
    fn ray(&mut self, _: usize) -> Vec<(usize, f64)> { unreachable!() }
}
impl Cone for Overriding {
    fn apex(&self) -> &[f64] { unreachable!() }
    fn price(&mut self, _: &[f64], _: &mut Vec<f64>) { unreachable!() }
    fn ray(&mut self, _: usize) -> Vec<(usize, f64)> { unreachable!() }
    fn entering_variable(&self, _: usize) -> Option<usize> { unreachable!() }
    fn minimum(&mut self, _: &[f64]) -> f64 { unreachable!() }
}
impl Corner for Own {
    fn apex(&self) -> Point { unreachable!() }
    fn violated_rays(&mut self, _: &[f64], _: f64, _: f64, _: usize, _: &mut Vec<Ray>) { unreachable!() }
}
shape!(Cut: Cut { alpha, alpha0, rhs } => [alpha: Vec<f64>, alpha0: f64, rhs: f64]);
shape!(Point: Point { w, theta } => [w: Vec<f64>, theta: f64]);
shape!(Ray: Ray { w, theta } => [w: Vec<(usize, f64)>, theta: f64]);
impl Support for Own {
    fn support(&mut self, _: &[f64], _: f64) -> f64 { unreachable!() }
}
shape!(Error: Error::Invalid(a) => [a: String], Error::Lp(a) => [a: lp_backend::Error], Error::Inexact(a) => [a: &'static str], Error::Stalled { objective, bound } => [objective: f64, bound: f64], Error::Stopped(a) => [a: lp_backend::Stop], _ => []);
shape!(Subproblem: Subproblem { columns, own_rows, dimension } => [columns: Vec<SubproblemColumn>, own_rows: Vec<(f64, f64)>, dimension: usize]);
shape!(SubproblemColumn: SubproblemColumn { cost, lower, upper, linking, own } => [cost: f64, lower: f64, upper: f64, linking: Vec<(usize, f64)>, own: Vec<(usize, f64)>]);
shape!(PolarError: PolarError::Lp(a) => [a: lp_backend::Error], PolarError::Inexact => [], _ => []);
shape!(Separation: Separation::Member => [], Separation::Equality(a) => [a: Cut], Separation::Facet(a) => [a: Cut], Separation::Stopped => [], _ => []);
shape!(SeparationRecord: SeparationRecord { rays, rounds, iterations, seconds, .. } => [rays: usize, rounds: usize, iterations: u64, seconds: f64]);
shape!(Minimum: Minimum::Point(a) => [a: Vec<f64>], Minimum::Ray(a) => [a: Vec<f64>], Minimum::Empty => [], _ => []);
impl Oracle for Own {
    fn minimise(&self, _: &[f64]) -> Minimum { unreachable!() }
}
impl Oracle for Overriding {
    fn minimise(&self, _: &[f64]) -> Minimum { unreachable!() }
    fn corner(&self, _: &[f64]) -> Option<Box<dyn Cone>> { unreachable!() }
}
shape!(Evaluation: Evaluation::Optimal { cost, y, cut, multipliers, .. } => [cost: f64, y: Vec<f64>, cut: MasterCut, multipliers: Multipliers], Evaluation::Infeasible { cut, multipliers, .. } => [cut: MasterCut, multipliers: Multipliers], Evaluation::Unbounded => [], _ => []);
shape!(MasterCut: MasterCut { terms, theta, rhs, .. } => [terms: Vec<(Variable, f64)>, theta: f64, rhs: f64]);
shape!(BoundCuts: BoundCuts { bound, cuts, lagrangian_cuts, .. } => [bound: f64, cuts: Vec<Vec<MasterCut>>, lagrangian_cuts: usize]);
shape!(CutCounts: CutCounts { optimality, feasibility, corner, lagrangian, .. } => [optimality: usize, feasibility: usize, corner: usize, lagrangian: usize]);
shape!(LagrangianDual: LagrangianDual { multipliers, relaxation, .. } => [multipliers: Vec<Multipliers>, relaxation: Solution]);
shape!(Method: Method::Auto => [], Method::Corner => [], Method::IteratedCorner => [], Method::Lagrange => [], Method::Benders => [], Method::Extensive => [], _ => []);
const _: &'static [Method] = Method::ALL;
shape!(Outcome: Outcome { status, solution, bound, root_bound, root_seconds, seconds, rounds, nodes, cuts, settings, .. } => [status: Status, solution: Option<Solution>, bound: f64, root_bound: Option<f64>, root_seconds: Option<f64>, seconds: f64, rounds: usize, nodes: u64, cuts: CutCounts, settings: Settings]);
shape!(Progress: Progress { bound, objective, rounds, nodes, cuts, .. } => [bound: f64, objective: Option<f64>, rounds: usize, nodes: u64, cuts: CutCounts]);
shape!(Settings: Settings { method, engine, threads, gap, stabilise, theta_limit, corner_rounds, root_only, .. } => [method: Method, engine: lp_backend::Engine, threads: usize, gap: f64, stabilise: bool, theta_limit: Option<usize>, corner_rounds: usize, root_only: bool]);
shape!(Solution: Solution { objective, x, y, .. } => [objective: f64, x: Vec<f64>, y: Vec<Vec<f64>>]);
shape!(Status: Status::Optimal => [], Status::Infeasible => [], Status::Unbounded => [], Status::RootOnly => [], Status::Stopped(a) => [a: lp_backend::Stop], _ => []);

implements! {
    ProjectedCorner<SimplexCone>: Clone + Corner + Send + Support + Sync + Debug,
    Projection: Clone + Send + Sync + Debug,
    SimplexCone: Clone + Cone + Send + Sync + Debug,
    TreeCone: Clone + Cone + Send + Sync + Debug,
    Cut: Clone + PartialEq + Send + Sync + Debug,
    ExplicitCorner: Clone + Corner + Send + Support + Sync + Debug,
    Point: Clone + PartialEq + Send + Sync + Debug,
    Ray: Clone + PartialEq + Send + Sync + Debug,
    Error: Clone + From<lp_backend::Error> + From<lp_backend::Stop> + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    NormalisedBenders: Send,
    Subproblem: Clone + PartialEq + Send + Sync + Debug,
    SubproblemColumn: Clone + PartialEq + Send + Sync + Debug,
    PolarError: Clone + Eq + From<lp_backend::Error> + PartialEq + Send + Sync + std::error::Error + Debug + Display,
    ReversePolar: Send,
    Separation: Clone + PartialEq + Send + Sync + Debug,
    SeparationRecord: Clone + Copy + Default + PartialEq + Send + Sync + Debug,
    Block: Clone + Default + Send + Sync + Debug,
    Constraint: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash,
    Minimum: Clone + PartialEq + Send + Sync + Debug,
    Problem: Clone + Default + Send + Sync + Debug,
    Recourse: Clone + Copy + Eq + From<flownet::ArcId> + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash,
    Variable: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash,
    Evaluation: Clone + PartialEq + Send + Sync + Debug,
    MasterCut: Clone + PartialEq + Send + Sync + Debug,
    Multipliers: Clone + PartialEq + Send + Sync + Debug,
    Separator: Send,
    BoundCuts: Clone + PartialEq + Send + Sync + Debug,
    CutCounts: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug,
    LagrangianDual: Clone + PartialEq + Send + Sync + Debug,
    Method: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug + Display + Hash + FromStr,
    Outcome: Clone + PartialEq + Send + Sync + Debug,
    Progress: Clone + Copy + PartialEq + Send + Sync + Debug,
    Settings: Clone + Default + PartialEq + Send + Sync + Debug,
    Solution: Clone + PartialEq + Send + Sync + Debug,
    Status: Clone + Copy + Eq + PartialEq + Send + Sync + Debug,
}

calls! {
    ProjectedCorner::new [C: Cone](a: C, b: impl Into<Arc<Projection>>) -> ProjectedCorner<C>;
    ProjectedCorner::to_explicit [C: Cone](a: &mut ProjectedCorner<C>) -> ExplicitCorner;
    Projection::new(a: usize) -> Projection;
    Projection::push(a: &mut Projection, b: f64, c: impl IntoIterator<Item = (usize, f64)>);
    Projection::point(a: &Projection, b: &[f64]) -> Point;
    Projection::ray(a: &Projection, b: &[(usize, f64)]) -> Ray;
    Projection::costs(a: &Projection, b: &[f64], c: f64) -> impl Iterator<Item = f64>;
    SimplexCone::new(a: &lp_backend::Lp, b: &lp_backend::Basis) -> Option<SimplexCone>;
    TreeCone::new(a: impl Into<Arc<flownet::Network>>, b: flownet::TreeBasis) -> TreeCone;
    TreeCone::optimal(a: impl Into<Arc<flownet::Network>>, b: &[f64]) -> Option<TreeCone>;
    Cut::supporting(a: &mut (impl Support + ?Sized), b: Vec<f64>, c: f64) -> Option<Cut>;
    Cut::violation(a: &Cut, b: &Point) -> f64;
    ExplicitCorner::new(a: Point, b: Vec<Ray>) -> ExplicitCorner;
    ExplicitCorner::rays(a: &ExplicitCorner) -> &[Ray];
    ExplicitCorner::interior_point(a: &ExplicitCorner) -> Point;
    Ray::new(a: impl IntoIterator<Item = (usize, f64)>, b: f64) -> Ray;
    Ray::value(a: &Ray, b: &[f64], c: f64) -> f64;
    NormalisedBenders::new(a: lp_backend::Engine, b: &Subproblem) -> Result<NormalisedBenders, PolarError>;
    NormalisedBenders::separate(a: &mut NormalisedBenders, b: &mut (impl Support + ?Sized), c: &Point, d: &lp_backend::Budget) -> Result<Option<Cut>, PolarError>;
    NormalisedBenders::separate_with_pricing [S: Support + ?Sized](a: &mut NormalisedBenders, b: &mut S, c: &Point, d: &lp_backend::Budget, e: impl FnMut(&mut S, &[f64], f64, &[f64]) -> Vec<SubproblemColumn>) -> Result<Option<Cut>, PolarError>;
    ReversePolar::new(a: lp_backend::Engine, b: &(impl Corner + ?Sized), c: &Point) -> Result<ReversePolar, PolarError>;
    ReversePolar::with_rays_per_round(a: ReversePolar, b: usize) -> ReversePolar;
    ReversePolar::with_scaling(a: ReversePolar, b: bool) -> ReversePolar;
    ReversePolar::statistics(a: &ReversePolar) -> &[SeparationRecord];
    ReversePolar::separate(a: &mut ReversePolar, b: &mut (impl Corner + ?Sized), c: &Point, d: &lp_backend::Budget) -> Result<Separation, PolarError>;
    Block::new() -> Block;
    Block::from_network(a: impl Into<Arc<flownet::Network>>, b: impl FnMut(flownet::ArcId) -> f64) -> Block;
    Block::from_patterns [D, I: IntoIterator<Item = (Variable, f64)>](a: &flownet::StateGraph<D>, b: impl IntoIterator<Item = Variable>, c: impl FnMut(&D) -> (f64, I)) -> Block;
    Block::from_oracle(a: impl Oracle + 'static, b: impl IntoIterator<Item = f64>) -> Block;
    Block::add_variable(a: &mut Block, b: f64, c: impl RangeBounds<f64>) -> Recourse;
    Block::add_constraint(a: &mut Block, b: impl IntoIterator<Item = (Recourse, f64)>, c: impl RangeBounds<f64>) -> Constraint;
    Block::add_link(a: &mut Block, b: impl IntoIterator<Item = (Variable, f64)>, c: impl IntoIterator<Item = (Recourse, f64)>, d: impl RangeBounds<f64>) -> Constraint;
    Block::variables(a: &Block) -> impl ExactSizeIterator<Item = Recourse> + Clone + use<>;
    Block::weight(a: &Block) -> f64;
    Block::set_weight(a: &mut Block, b: f64);
    Block::set_cost(a: &mut Block, b: Recourse, c: f64);
    Block::set_bounds(a: &mut Block, b: Recourse, c: impl RangeBounds<f64>);
    Block::set_row_bounds(a: &mut Block, b: Constraint, c: impl RangeBounds<f64>);
    Block::set_coefficient(a: &mut Block, b: Constraint, c: Recourse, d: f64);
    Block::set_link_coefficient(a: &mut Block, b: Constraint, c: Variable, d: f64);
    Problem::new() -> Problem;
    Problem::add_variable(a: &mut Problem, b: f64, c: impl RangeBounds<f64>) -> Variable;
    Problem::add_integer(a: &mut Problem, b: f64, c: impl RangeBounds<f64>) -> Variable;
    Problem::add_constraint(a: &mut Problem, b: impl IntoIterator<Item = (Variable, f64)>, c: impl RangeBounds<f64>);
    Problem::add_block(a: &mut Problem, b: Block) -> usize;
    Problem::blocks(a: &Problem) -> &[Block];
    Problem::relaxed(a: &Problem) -> Problem;
    Problem::bound_cuts(a: &Problem, b: &Settings, c: &lp_backend::Budget) -> Result<Option<BoundCuts>, Error>;
    Problem::lagrangian_dual(a: &Problem, b: lp_backend::Engine, c: &lp_backend::Budget) -> Result<Option<LagrangianDual>, Error>;
    Problem::solve(a: &Problem, b: &Settings) -> Result<Outcome, Error>;
    Problem::solve_with(a: &Problem, b: &Settings, c: &lp_backend::Budget, d: impl FnMut(&Progress)) -> Result<Outcome, Error>;
    Recourse::index(a: Recourse) -> usize;
    Variable::index(a: Variable) -> usize;
    MasterCut::violation(a: &MasterCut, b: &[f64], c: f64) -> f64;
    Separator::interior_point(a: &Separator, b: &lp_backend::Budget) -> Result<Option<Vec<f64>>, Error>;
    Separator::new(a: Block, b: lp_backend::Engine) -> Result<Separator, Error>;
    Separator::evaluate(a: &mut Separator, b: &[f64], c: &lp_backend::Budget) -> Result<Evaluation, Error>;
    Separator::evaluate_direction(a: &mut Separator, b: &[f64], c: &lp_backend::Budget) -> Result<Evaluation, Error>;
    Separator::cut(a: &Separator, b: &Multipliers) -> Result<MasterCut, Error>;
    Separator::choose_corner(a: &mut Separator, b: &Multipliers, c: &lp_backend::Budget) -> Result<bool, Error>;
    Separator::separate_corner(a: &mut Separator, b: &[f64], c: f64, d: &lp_backend::Budget) -> Result<Option<MasterCut>, Error>;
    CutCounts::total(a: &CutCounts) -> usize;
    Method::name(a: Method) -> &'static str;
    Outcome::objective(a: &Outcome) -> Option<f64>;
    Settings::new(a: Method) -> Settings;
    Solution::value(a: &Solution, b: Variable) -> f64;
    Solution::recourse(a: &Solution, b: usize, c: impl Into<Recourse>) -> f64;
}
