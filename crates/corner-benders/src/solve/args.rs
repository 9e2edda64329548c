//! The flags of `corner-benders solve`.

use std::path::PathBuf;

use clap::value_parser;
use command_kit::values::one_of;
use corner_cuts::{Engine, Method, Settings};
use smps::Scenarios;

use crate::flags::Common;

const METHODS: &str = "\
The method

auto:            what measures best: stabilised Benders' cuts, with at most 2048 θ variables
corner:          corner cuts from one corner for each scenario, chosen by the Lagrangian dual
iterated-corner: corner cuts from a new corner after each Benders' cut
lagrange:        one Lagrangian cut for each scenario
benders:         Benders' cuts, with a θ for each scenario
extensive:       the whole problem at once, in the LP engine

A block model goes to the MIP engine with a start and cuts (corner, lagrange), plain (extensive), or whichever pays (auto)";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A model in MPS or CPLEX LP format; or the core, time and stoch files of a stochastic program, of which any
    /// that are left out are looked for beside the others
    #[arg(required = true, num_args = 1..=3, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub blocks: crate::blocks::Args,
    /// The method
    #[arg(long, default_value = "auto", long_help = METHODS, value_parser = one_of(Method::ALL))]
    method: Method,
    #[command(flatten)]
    pub common: Common,
    /// Solve N scenarios drawn at random, in place of all
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub sample: Option<u32>,
    /// The seed of the sample
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// The relative gap at which a solution is optimal
    #[arg(long, default_value = "1e-6", value_parser = gap)]
    gap: f64,
    /// The most θ variables of the methods benders and auto; beyond it, scenarios share them
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    thetas: Option<u32>,
    /// Use no trust region, and no start from a sample
    #[arg(long)]
    no_stabilise: bool,
    /// Stop once the LP relaxation is solved
    #[arg(long)]
    root_only: bool,
    /// Write the best solution
    #[arg(long, value_name = "FILE.sol")]
    pub out: Option<PathBuf>,
}

impl Args {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::new(self.method);
        // HiGHS is the stronger at one large solve, and heeds Ctrl-C in a MIP, which CBC does not.
        let whole = self.method == Method::Extensive && Engine::AVAILABLE.contains(&Engine::Highs);
        settings.engine = self.common.lp.unwrap_or(if whole { Engine::Highs } else { Engine::default() });
        settings.threads = self.common.threads;
        settings.gap = self.gap;
        settings.theta_limit = self.thetas.map(|limit| limit as usize);
        settings.stabilise = !self.no_stabilise;
        settings.root_only = self.root_only;
        settings
    }

    pub fn scenarios(&self) -> Scenarios {
        self.sample.map_or(Scenarios::All, |size| Scenarios::Sample { size: size as usize, seed: self.seed })
    }
}

fn gap(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|gap| (1e-10..1.0).contains(gap))
        .ok_or("expected a number from 1e-10 to below 1")
}
