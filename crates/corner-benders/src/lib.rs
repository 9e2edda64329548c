//! The `corner-benders` command, with a module for each subcommand. `docs/blocks.md` and `docs/two-stage.md` are its
//! reference, and [`calls`] offers it to other front ends.

mod blocks;
pub mod calls;
mod flags;
mod output;
mod solve;
mod strengthen;

use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  corner-benders strengthen model.mps --out stronger.mps  cuts for the MIP solver that you use
  corner-benders solve model.lp.gz --dec auto             find the blocks, and solve
  corner-benders solve lands.cor lands.tim lands.sto
  corner-benders solve stormg2-125.sto --json             find the other two files
  corner-benders solve farmer.cor --method corner         corner cuts from the Lagrangian dual
  corner-benders solve ssn.cor --sample 200 --seed 1      a sample of a huge problem

Exit codes: 0 when a status is reported, 2 for bad input or usage, 1 for an internal failure.";

/// Strengthens and solves block MIPs, and solves two-stage stochastic programs, with corner cuts.
#[derive(Parser)]
#[command(name = "corner-benders", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Add cuts that give a block MIP its Dantzig-Wolfe bound, for any MIP solver
    #[command(after_help = EXAMPLES)]
    Strengthen(strengthen::Args),
    /// Solve a block MIP, or a stochastic program in SMPS format
    #[command(after_help = EXAMPLES)]
    Solve(solve::Args),
    /// Print a script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the process's command line, and ends the process.
pub fn run() -> ! {
    let run = || match Cli::parse().command {
        Command::Strengthen(args) => strengthen::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Completions { shell } => command_kit::completions(shell, Cli::command()),
    };
    command_kit::main(run, is_bad_input)
}

/// Whether an error is the user's to mend.
pub fn is_bad_input(error: &anyhow::Error) -> bool {
    error.is::<smps::Error>()
        || error.is::<mip_files::Error>()
        || matches!(error.downcast_ref(), Some(corner_cuts::Error::Invalid(_)))
}
