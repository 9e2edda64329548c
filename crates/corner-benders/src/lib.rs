//! The `corner-benders` command, with a module for each subcommand. `docs/two-stage.md` is its reference.

mod flags;
mod output;
mod solve;

use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  corner-benders solve lands.cor lands.tim lands.sto
  corner-benders solve stormg2-125.sto --json             find the other two files
  corner-benders solve farmer.cor --method corner         corner cuts from the Lagrangian dual
  corner-benders solve ssn.cor --sample 200 --seed 1      a sample of a huge problem

Exit codes: 0 when a status is reported, 2 for bad input or usage, 1 for an internal failure.";

/// Solves two-stage stochastic linear programs by Benders' decomposition with corner cuts.
#[derive(Parser)]
#[command(name = "corner-benders", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a problem in SMPS format
    #[command(after_help = EXAMPLES)]
    Solve(solve::Args),
    /// Print a script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the process's command line, and ends the process.
pub fn run() -> ! {
    let run = || match Cli::parse().command {
        Command::Solve(args) => solve::run(&args),
        Command::Completions { shell } => command_kit::completions(shell, Cli::command()),
    };
    command_kit::main(run, |error| {
        error.is::<smps::Error>()
            || error.is::<mip_files::Error>()
            || matches!(error.downcast_ref(), Some(corner_cuts::Error::Invalid(_)))
    })
}
