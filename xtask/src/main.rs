//! The project's chores, run as `cargo xtask TASK`.
//!
//! This crate links no solver. It starts at once, and builds the rest with the same features as
//! `cargo build --release --workspace`, so that nothing is compiled twice.

mod ci;
mod installation;
mod python;
mod shell;

use std::env;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

const USAGE: &str = "\
Usage: cargo xtask TASK

Tasks:
  reproduce [FLAGS]   Run the paper's study and write its report; --help lists the flags
  blocks [FLAGS]      Benchmark corner cuts on block MIPs, and write the report
  stochastic [FLAGS]  Benchmark stochastic programs with integer recourse, and write the report
  ci                  Check format, lints, tests, docs, each LP engine alone, and the Python package
  python              Check only the Python code: ruff, mypy, the stubs and pytest
  wheel               Build the Python wheel into target/wheels, and try it in a new environment
  installation        Install from Git and from packages, and use the library from a new project";

fn main() -> ExitCode {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let result = match (arguments.first().and_then(|task| task.to_str()), arguments.len()) {
        (Some("reproduce"), _) => study(&arguments[1..]),
        (Some("blocks" | "stochastic"), _) => study(&arguments),
        (Some("ci"), 1) => ci::run(),
        (Some("python"), 1) => python::checks().and_then(ci::run_all),
        (Some("wheel"), 1) => python::wheel(),
        (Some("installation"), 1) => installation::run(),
        (Some("help" | "--help" | "-h"), _) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = result {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Becomes the study's process, so that signals and the exit code are its own.
fn study(flags: &[OsString]) -> Result<()> {
    shell::run(&mut shell::cargo("build --release --workspace --bin vrpsd-study --bin corner-benders"))?;
    let program = env::current_exe()?.with_file_name("vrpsd-study");
    Err(Command::new(&program).args(flags).exec())
        .with_context(|| format!("cannot run {}", program.display()))
}
