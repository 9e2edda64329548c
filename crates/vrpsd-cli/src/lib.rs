//! The `vrpsd` command. `docs/vrpsd.md` is its reference, and [`calls`] offers it to other front ends.

pub mod calls;
mod commands;
mod console;
mod model;
mod plot;
mod routes;
mod values;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{check, generate, info, solve};

const EXAMPLES: &str = "\
Examples:
  vrpsd generate --vertices 30 --vehicles 4 --fill 0.9 --seed 1 > demo.svrp
  vrpsd solve demo.svrp --out demo.sol --plot demo.svg
  vrpsd check demo.svrp demo.sol --simulate 100000
  vrpsd solve stops.csv --capacity 120

Exit status: 0 when a status is reported, 2 for bad input or usage, and 1 for a rejected solution
or an internal failure.";

/// Vehicle routing with stochastic demands: plans with the least expected cost, and the proof.
#[derive(Parser)]
#[command(name = "vrpsd", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the best routes, and prove it
    Solve(solve::Args),
    /// Check a solution and work out its cost
    Check(check::Args),
    /// Describe an instance as it is read
    Info(info::Args),
    /// Draw an instance like those of Parada et al., in the .svrp format
    Generate(generate::Args),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(vrpsd completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the process's command line, and ends the process.
pub fn main() -> ! {
    command_kit::main(run, is_bad_input)
}

/// Whether an error is the user's to mend.
pub fn is_bad_input(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_none_or(vrpsd_bc::Error::is_usage)
}

fn run() -> anyhow::Result<()> {
    match Cli::parse().command {
        Command::Solve(args) => solve::run(&args),
        Command::Check(args) if check::run(&args)? => Ok(()),
        Command::Check(_) => command_kit::exit(command_kit::FAILURE),
        Command::Info(args) => info::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Completions { shell } => command_kit::completions(shell, Cli::command()),
    }
}
