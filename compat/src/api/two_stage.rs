use super::prelude::*;
use two_stage::*;
use two_stage::corner_cuts as _;

shape!(Scenarios: Scenarios::All => [], Scenarios::Sample { size, seed } => [size: usize, seed: u64], _ => []);
shape!(Files: Files { core, time, stoch } => [core: PathBuf, time: PathBuf, stoch: PathBuf]);
shape!(Error: Error::File { path, cause } => [path: PathBuf, cause: String], Error::Line { path, line, cause } => [path: PathBuf, line: usize, cause: String], Error::TooManyScenarios { scenarios, limit } => [scenarios: f64, limit: usize], Error::EmptySample => [], _ => []);

implements! {
    Scenarios: Clone + Copy + Eq + PartialEq + Send + Sync + Debug,
    Program: Clone + Send + Sync + Debug,
    Files: Clone + Eq + PartialEq + Send + Sync + Debug,
    Error: Send + Sync + std::error::Error + Debug + Display,
}

calls! {
    Program::problem(a: &Program, b: Scenarios) -> Result<corner_cuts::Problem, Error>;
    Program::read(a: &Files) -> Result<Program, Error>;
    Program::parse(a: &str, b: &str, c: &str) -> Result<Program, Error>;
    Program::name(a: &Program) -> &str;
    Program::notes(a: &Program) -> &[String];
    Program::maximises(a: &Program) -> bool;
    Program::scenario_count(a: &Program) -> f64;
    Program::first_stage ['a](a: &'a Program, b: &'a corner_cuts::Solution) -> impl Iterator<Item = (&'a str, f64)>;
    Files::find(a: &[PathBuf]) -> Result<Files, Error>;
}
