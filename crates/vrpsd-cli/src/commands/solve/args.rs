//! The flags of `vrpsd solve`, and the solver's settings and budget that they stand for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use command_kit::Limits;
use command_kit::values::{self, one_of};
use vrpsd_bc::{Engine, Method, Settings, Step};
use vrpsd_model::io::read_solution;
use vrpsd_model::{Instance, Solution};

use crate::commands::check::describe_faults;
use crate::model::ModelArgs;
use crate::plot;

const EXAMPLES: &str = "\
Examples:
  vrpsd solve A-n32-k5.vrp                      Poisson demands and a free fleet
  vrpsd solve A-n32-k5.vrp --demand fixed       the plain CVRP
  vrpsd solve stops.csv --capacity 120 --plot routes.svg --itinerary routes.csv
  vrpsd solve stops.csv --capacity 120 --history orders.csv --recourse restocking --savings
  vrpsd solve big.svrp --time-limit 60 --start old.sol --out new.sol
  vrpsd solve demo.svrp --method corner --root-only --json

Ctrl-C stops the search, and reports the best solution and bound so far.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub model: ModelArgs,

    /// auto is the fastest; the others are the methods that the paper compares
    #[arg(long, help_heading = "Search", default_value_t, ignore_case = true, value_parser = one_of(Method::ALL))]
    method: Method,

    #[command(flatten, next_help_heading = "Search")]
    pub limits: Limits,

    /// The threads that auto may use [default: all]
    #[arg(long, help_heading = "Search", value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,

    /// The seed of the heuristic; with one thread it fixes the whole search
    #[arg(long, help_heading = "Search", value_name = "N", default_value_t = 0)]
    seed: u64,

    /// The LP engine
    #[arg(long, help_heading = "Search", value_name = "ENGINE", default_value_t, ignore_case = true)]
    #[arg(value_parser = one_of(Engine::AVAILABLE))]
    lp: Engine,

    /// Stop when the root's bound is known
    #[arg(long, help_heading = "Search")]
    root_only: bool,

    /// Begin with this solution as the incumbent
    #[arg(long, help_heading = "Search", value_name = "FILE.sol")]
    pub start: Option<PathBuf>,

    /// Do without the primal heuristic
    #[arg(long, help_heading = "Search")]
    no_heuristic: bool,

    /// Print one JSON object
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Write the best solution in CVRPLIB's format
    #[arg(long, help_heading = "Output", value_name = "FILE.sol")]
    pub out: Option<PathBuf>,

    /// Draw the routes, and the bounds over time
    #[arg(long, help_heading = "Output", value_name = "FILE.svg", value_parser = plot::svg_path)]
    pub plot: Option<PathBuf>,

    /// Write the stops in driving order, for a spreadsheet
    #[arg(long, help_heading = "Output", value_name = "FILE.csv")]
    pub itinerary: Option<PathBuf>,

    /// Also plan for mean demands, and report how much more that plan is expected to cost
    #[arg(long, help_heading = "Output")]
    pub savings: bool,

    /// Show the progress table even if standard error is not a terminal
    #[arg(long, help_heading = "Output", overrides_with = "quiet")]
    pub progress: bool,

    /// Never show the progress table
    #[arg(long, short, help_heading = "Output")]
    pub quiet: bool,

    /// Switch on these steps of the method, separated by commas
    #[arg(long, help_heading = "Experiments", value_name = "STEPS", value_delimiter = ',')]
    #[arg(value_parser = one_of(Step::ALL))]
    with: Vec<Step>,

    /// Switch off these steps
    #[arg(long, help_heading = "Experiments", value_name = "STEPS", value_delimiter = ',')]
    #[arg(value_parser = one_of(Step::ALL), hide_possible_values = true)]
    without: Vec<Step>,

    /// The largest network to build: beyond it auto coarsens or does without, and other methods refuse
    #[arg(long, help_heading = "Experiments", value_name = "N")]
    pub max_arcs: Option<usize>,
}

impl Args {
    pub fn settings(&self, instance: &Instance) -> Result<Settings> {
        let mut settings = Settings::new(self.method);
        settings.engine = self.lp;
        settings.threads = self.threads.unwrap_or_else(values::cores);
        settings.seed = self.seed;
        settings.root_only = self.root_only;
        settings.heuristic = !self.no_heuristic;
        for (steps, on) in [(&self.with, true), (&self.without, false)] {
            for step in steps {
                let missing = || format!("the method {} has no step `{step}`", self.method);
                *step.switch(&mut settings).with_context(missing)? = on;
            }
        }
        if let Some(arcs) = self.max_arcs {
            (settings.auto.max_arcs, settings.paper.max_arcs) = (arcs, arcs);
        }
        if let Some(path) = &self.start {
            settings.start = Some(start(instance, read_solution(path)?.routes, path)?);
        }
        Ok(settings)
    }
}

/// The first incumbent, from the routes that `source` has.
pub fn start(instance: &Instance, routes: Vec<Vec<usize>>, source: &Path) -> Result<Solution> {
    Solution::best_directions(instance, routes).map_err(|invalid| {
        let (source, fault) = (source.display(), &describe_faults(instance, &invalid)[0]);
        anyhow!("{source}: cannot start from this, because {fault}; `vrpsd check` lists all faults")
    })
}
