//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use command_kit::values::{self, one_of};
use vrpsd_bc::{Engine, Step};

use crate::variant::Variant;

const EXAMPLES: &str = "\
Examples:
  cargo xtask reproduce                                 a small study, in under five minutes
  cargo xtask reproduce --preset standard               every size and k, in about an hour
  cargo xtask reproduce --preset large                  72 instances, enough to rank the methods
  cargo xtask reproduce --preset paper --method auto    one method on all 720 look-alikes
  cargo xtask reproduce --data DIR --vertices 20 --time-limit 10
  cargo xtask reproduce --preset paper --slurm --sbatch=--partition=long
  cargo xtask reproduce --report-only

To resume a study, run the same command again. docs/reproduce.md has the rest.";

/// Runs the computational study of "Approximating value functions via corner Benders' cuts",
/// and writes its tables, figures and report.
#[derive(Parser)]
#[command(name = "vrpsd-study", bin_name = "cargo xtask reproduce", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub struct Cli {
    #[command(subcommand)]
    pub internal: Option<Internal>,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub execution: Execution,
    #[command(flatten)]
    pub output: Output,
}

/// The commands by which the program is called for other work than a routing study.
#[derive(Subcommand)]
pub enum Internal {
    #[command(hide = true, override_usage = "cargo xtask blocks [OPTIONS]")]
    Blocks(crate::blocks::Args),
    #[command(hide = true, override_usage = "cargo xtask stochastic [OPTIONS]")]
    Stochastic(crate::stochastic::Args),
    /// Supervises and records one run of a planned study, for a scheduler
    #[command(hide = true)]
    Job {
        #[arg(long)]
        out: PathBuf,
        #[arg(long)]
        data: Option<PathBuf>,
        method: Variant,
        instance: String,
    },
    /// Solves the task on standard input, and prints the outcome
    #[command(hide = true)]
    Worker,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Preset {
    /// 8 instances of 20 and 30 vertices, 5 s a run
    #[default]
    Quick,
    /// One instance of every size and k, 45 s a run
    Standard,
    /// Three instances of every size and k, one of each fill, 60 s a run
    Large,
    /// All 720 instances, an hour a run
    Paper,
}

#[derive(Args, Default)]
#[command(next_help_heading = "What to run (lists are separated by commas, and override the preset)")]
pub struct Selection {
    /// The size of the study
    #[arg(long, default_value = "quick")]
    pub preset: Preset,
    /// Run the instance files in this folder, in place of generated look-alikes
    #[arg(long, value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// The methods [default: all]
    #[arg(long, alias = "methods", value_delimiter = ',', value_name = "LIST")]
    pub method: Vec<Variant>,
    /// Numbers of vertices, the depot included
    #[arg(long, visible_alias = "size", value_delimiter = ',', value_name = "LIST")]
    #[arg(value_parser = count::<2, 1000>)]
    pub vertices: Vec<usize>,
    /// Numbers of vehicles
    #[arg(long, short = 'k', alias = "k", value_delimiter = ',', value_name = "LIST")]
    #[arg(value_parser = count::<1, 99>)]
    pub vehicles: Vec<usize>,
    /// Shares of the fleet's capacity that the mean demands fill, such as 0.85
    #[arg(long, value_delimiter = ',', value_name = "LIST", value_parser = hundredths)]
    pub fill: Vec<usize>,
    /// At most this many instances of each size and k
    #[arg(long, value_name = "N", value_parser = count::<1, 1_000_000>)]
    pub per_class: Option<usize>,
    /// Only the instances of these names, in place of the preset's
    #[arg(long, value_delimiter = ',', value_name = "LIST")]
    pub instance: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Settings of each run")]
pub struct Limits {
    /// Wall time [default: the preset's]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<f64>,
    /// Resident memory, such as 500M or 2G; a bare number is in MiB
    #[arg(long, value_name = "SIZE", default_value_t = 4096, value_parser = mebibytes)]
    pub memory_limit: u32,
    /// Threads of one solve, or `all`
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = values::threads)]
    pub threads: usize,
    /// The solver's seed; the instances do not depend on it
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The LP engine, clp or highs [default: the solver's]
    #[arg(long, value_name = "ENGINE")]
    pub lp: Option<Engine>,
    /// Switch on these steps, in the methods that have them
    #[arg(long, value_delimiter = ',', value_name = "LIST", value_parser = one_of(Step::ALL))]
    pub with: Vec<Step>,
    /// Switch off these steps
    #[arg(long, value_delimiter = ',', value_name = "LIST", value_parser = one_of(Step::ALL), hide_possible_values = true)]
    pub without: Vec<Step>,
}

#[derive(Args)]
#[command(next_help_heading = "How to run")]
pub struct Execution {
    /// Runs at a time [default: 2, if there are cores for them; with --slurm, no limit]
    #[arg(long, short, value_name = "N", value_parser = count::<1, 100_000>)]
    pub jobs: Option<usize>,
    /// Show the plan and its worst-case time, and stop
    #[arg(long, group = "action")]
    pub dry_run: bool,
    /// Print one shell command for each missing run, for GNU Parallel
    #[arg(long, group = "action")]
    pub list_jobs: bool,
    /// Submit the missing runs as a Slurm job array, and a report job after it
    #[arg(long, group = "action")]
    pub slurm: bool,
    /// Pass an option to sbatch, as in --sbatch=--account=lab; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    pub sbatch: Vec<String>,
    /// Repeat the chosen runs that crashed or were killed
    #[arg(long)]
    pub retry: bool,
    /// Continue a study that another build began; the report says so
    #[arg(long)]
    pub mix_builds: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// The study's folder [default: one under results/local/, named for the plan and the build]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Run nothing; rebuild the reports of --out, or of every study under results/
    #[arg(long, group = "action")]
    pub report_only: bool,
    /// Also check against this table, with columns `instance` and `objective`; may be repeated
    #[arg(long, value_name = "FILE.tsv")]
    pub optima: Vec<PathBuf>,
    /// Run nothing; add the optima that --out has proven to data/optima.tsv, or to this file
    #[arg(long, value_name = "FILE.tsv", group = "action", requires = "out")]
    pub write_optima: Option<Option<PathBuf>>,
    /// Run nothing; write the look-alikes' manifest and the samples into data/
    #[arg(long, group = "action")]
    pub write_manifest: bool,
}

fn count<const LEAST: usize, const MOST: usize>(text: &str) -> Result<usize, String> {
    let count = text.trim().parse().ok().filter(|count| (LEAST..=MOST).contains(count));
    count.ok_or_else(|| format!("expected a whole number from {LEAST} to {MOST}"))
}

fn hundredths(text: &str) -> Result<usize, String> {
    let percent = text.trim().parse().map_or(f64::NAN, |share: f64| 100.0 * share);
    let is_valid = (1.0..=100.0).contains(&percent) && (percent - percent.round()).abs() < 1e-9;
    is_valid
        .then(|| percent.round() as usize)
        .ok_or_else(|| "expected 0.01 to 1, with at most two decimals".into())
}

fn mebibytes(text: &str) -> Result<u32, &'static str> {
    Ok(values::bytes(text)?.div_ceil(1 << 20).clamp(1, u32::MAX as usize) as u32)
}

fn seconds(text: &str) -> Result<f64, String> {
    let seconds = values::seconds(text).ok().filter(|seconds| (1e-3..=1e7).contains(seconds));
    seconds.ok_or_else(|| "expected seconds, from 0.001 to 10000000".into())
}

/// The command as it goes into a published study: with no path of this machine.
pub fn public_command(arguments: impl IntoIterator<Item = String>) -> String {
    let mut words = vec!["cargo xtask reproduce".to_owned()];
    let mut arguments = arguments.into_iter();
    while let Some(word) = arguments.next() {
        let flag = word.split('=').next().unwrap_or_default();
        if !["--data", "--out", "--optima", "--sbatch"].contains(&flag) {
            words.push(word);
            continue;
        }
        if flag == word {
            arguments.next();
        }
        if flag == "--data" {
            words.push("--data DIR".to_owned());
        }
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_published_command_names_no_path() {
        let typed = "--data /home/me/x --out=/tmp/y -k 5 --optima z.tsv --sbatch --account=me --slurm";
        assert_eq!(
            public_command(typed.split(' ').map(String::from)),
            "cargo xtask reproduce --data DIR -k 5 --slurm"
        );
    }

    #[test]
    fn fills_are_exact_hundredths() {
        assert_eq!(["0.85", "0.9", "0.57", "1"].map(|text| hundredths(text).unwrap()), [85, 90, 57, 100]);
        assert!(["0.855", "95", "0", "nan", "-1"].iter().all(|text| hundredths(text).is_err()));
    }
}
