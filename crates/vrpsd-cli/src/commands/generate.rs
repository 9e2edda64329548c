//! `vrpsd generate`.

use std::path::PathBuf;

use anyhow::Result;
use command_kit::Destination;
use vrpsd_model::io::write_svrp;
use vrpsd_model::{Fleet, generate};

use crate::console;

const EXAMPLES: &str = "\
Example:
  vrpsd generate --vertices 50 --vehicles 4 --fill 0.95 --seed 7 --out demo.svrp";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The number of vertices, the depot included
    #[arg(long, value_name = "N")]
    vertices: usize,

    /// The number of vehicles; a draw that cannot be packed into them gets more
    #[arg(long, value_name = "K")]
    vehicles: usize,

    /// The share of the fleet's capacity that the mean demands take up
    #[arg(long, value_name = "F", default_value_t = 0.9)]
    fill: f64,

    /// The same flags give the same instance on every machine
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Write the instance to a file [default: standard output]
    #[arg(long, value_name = "FILE.svrp")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let [out] = Destination::claim_all([&args.out], &[])?;
    let instance = generate(args.vertices, args.vehicles, args.fill, args.seed)?;
    if instance.fleet() != Fleet::Exactly(args.vehicles) {
        let (asked, given) = (args.vehicles, instance.fleet());
        console::note(format_args!(
            "these demands do not pack into {asked} vehicles, so the instance has {given}"
        ));
    }
    let text = write_svrp(&instance)?;
    out.map_or_else(|| console::print(&text), |out| out.write(&text))
}
