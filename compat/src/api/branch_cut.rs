use super::prelude::*;
use branch_cut::*;

struct Own;
struct Overriding;

impl Application for Own {
    type Error = ();
    fn enforce(&mut self, _: &Relaxation, _: &mut Vec<lp_backend::Row>) -> Result<(), Self::Error> { unreachable!() }
    fn cutoff(&self) -> f64 { unreachable!() }
}
impl Application for Overriding {
    type Error = ();
    fn enforce(&mut self, _: &Relaxation, _: &mut Vec<lp_backend::Row>) -> Result<(), Self::Error> { unreachable!() }
    fn separate(&mut self, _: &Relaxation, _: usize, _: &mut Vec<lp_backend::Row>) -> Result<(), Self::Error> { unreachable!() }
    fn branching_rows(&mut self, _: &Relaxation, _: &mut Vec<Vec<(usize, f64)>>) { unreachable!() }
    fn cutoff(&self) -> f64 { unreachable!() }
    fn progress(&mut self, _: f64, _: u64) { unreachable!() }
}
shape!(End: End::Exhausted => [], End::Stopped(a) => [a: lp_backend::Stop], End::Unbounded => [], End::Failed(a) => [a: lp_backend::Error], _ => []);
shape!(Report: Report { end, bound, nodes, iterations, .. } => [end: End, bound: f64, nodes: u64, iterations: u64]);
shape!(Settings: Settings { relative_gap, absolute_gap, cut_rounds, tailing_off, strong_variables, strong_rows, strong_iterations, reliability, dense_cells, .. } => [relative_gap: f64, absolute_gap: f64, cut_rounds: usize, tailing_off: f64, strong_variables: usize, strong_rows: usize, strong_iterations: u32, reliability: u32, dense_cells: usize]);

implements! {
    Relaxation: Sized,
    Variable: Clone + Copy + PartialEq + Send + Sync + Debug,
    End: Clone + PartialEq + Send + Sync + Debug,
    Report: Clone + PartialEq + Send + Sync + Debug,
    Settings: Clone + Default + PartialEq + Send + Sync + Debug,
}

calls! {
    Relaxation::new(a: lp_backend::Engine, b: Vec<Variable>) -> Result<Relaxation, lp_backend::Error>;
    Relaxation::set_scaling(a: &mut Relaxation, b: bool);
    Relaxation::add_constraints(a: &mut Relaxation, b: impl IntoIterator<Item = lp_backend::Row>);
    Relaxation::add_cuts(a: &mut Relaxation, b: impl IntoIterator<Item = lp_backend::Row>) -> usize;
    Relaxation::add_lasting_cuts(a: &mut Relaxation, b: impl IntoIterator<Item = lp_backend::Row>) -> usize;
    Relaxation::add_pooled_cuts(a: &mut Relaxation) -> usize;
    Relaxation::purge(a: &mut Relaxation);
    Relaxation::solve(a: &mut Relaxation, b: &lp_backend::Budget) -> Result<lp_backend::Status, lp_backend::Error>;
    Relaxation::objective(a: &Relaxation) -> f64;
    Relaxation::values(a: &Relaxation) -> &[f64];
    Relaxation::is_dropped(a: &Relaxation, b: usize) -> bool;
    Relaxation::row_count(a: &Relaxation) -> usize;
    Relaxation::column_count(a: &Relaxation) -> usize;
    Relaxation::iterations(a: &Relaxation) -> u64;
    Variable::integer(a: f64, b: f64, c: f64) -> Variable;
    Variable::continuous(a: f64, b: f64, c: f64) -> Variable;
    search [A: Application](a: Relaxation, b: &mut A, c: &Settings, d: &lp_backend::Budget) -> Result<Report, A::Error>;
}
