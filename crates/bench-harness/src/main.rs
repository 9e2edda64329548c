//! `vrpsd-study`, the program behind `cargo xtask reproduce`.
//!
//! ```text
//! cargo xtask reproduce --vertices 20 --method parada,corner --time-limit 10
//! ```
//!
//! A study goes through four steps, and each reads only what the one before has stored:
//!
//! 1. [`plan`] turns a preset and filters into a [`study::Study`], which a [`store::Store`] keeps.
//! 2. [`run`](mod@run) makes a [`record::Record`] of each run, in a process of its own.
//! 3. [`results`] holds the records against each other, by the rule in [`check`].
//! 4. [`report`] writes the tables, the figures and the verdicts on the paper's claims.
//!
//! [`blocks`] and [`stochastic`] are the benchmarks behind the tasks of those names. Each is a [`contest`].

mod blocks;
mod check;
mod cli;
mod conduct;
mod contest;
mod files;
#[cfg(test)]
mod fixtures;
mod instances;
mod optima;
mod plan;
mod provenance;
mod publish;
mod record;
mod report;
mod results;
mod run;
mod statistics;
mod stochastic;
mod store;
mod study;
mod variant;

use anyhow::Result;
use clap::Parser;

use crate::cli::{Cli, Internal};
use crate::optima::Optima;
use crate::publish::Contradiction;
use crate::record::Run;

fn main() {
    command_kit::main(run, |error| !error.is::<Contradiction>())
}

fn run() -> Result<()> {
    let cli = Cli::parse();
    match cli.internal {
        Some(Internal::Blocks(args)) => return blocks::run(&args),
        Some(Internal::Stochastic(args)) => return stochastic::run(&args),
        Some(Internal::Worker) => return run::worker::serve(),
        Some(Internal::Job { out, data, method, instance }) => {
            return run::scheduler::job(&out, data.as_deref(), &Run { instance, method });
        }
        None => {}
    }
    let output = &cli.output;
    let optima = Optima::load(&output.optima)?;
    if output.write_manifest {
        instances::lookalikes::write_manifest(&files::checkout().join("data"))
    } else if let (Some(table), Some(folder)) = (&output.write_optima, &output.out) {
        publish::optima(folder, &table.clone().unwrap_or_else(optima::project_file), &optima)
    } else if output.report_only {
        publish::rebuild(output.out.as_deref(), &optima)
    } else {
        conduct::study(&cli, &optima)
    }
}
