//! The flags that every subcommand has.

use command_kit::{Limits, values};
use corner_cuts::Engine;

#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    pub limits: Limits,
    /// How many scenarios or blocks to solve at once, or `all`. The result does not depend on it
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = values::threads)]
    pub threads: usize,
    /// The LP engine: clp or highs [default: highs for the extensive method, and clp for the others]
    #[arg(long, value_name = "ENGINE")]
    pub lp: Option<Engine>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}
