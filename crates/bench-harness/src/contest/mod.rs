//! What the benchmarks of `corner-benders` share: each contender runs on each model, and a report compares them.

pub mod programs;
pub mod report;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, ensure};
use command_kit::console::remark;
use command_kit::values;
use serde::{Deserialize, Serialize};

use self::programs::Answer;
use self::report::Runs;
use crate::record::{FORMAT_VERSION, parse_versioned};
use crate::report::table::Table;
use crate::{files, provenance, publish};

/// One benchmark, with its own flags.
pub trait Contest: Sync {
    /// Its name after `cargo xtask`.
    const TASK: &str;
    const TITLE: &str;
    /// In the order of the tables.
    const CONTENDERS: &[&str];
    /// What their names mean.
    const LEGEND: &str;

    /// Generated models are written into `scratch`.
    fn instances(&self, scratch: &Path) -> Result<Vec<Instance>>;

    /// The flag that would make `contender` run, if it is not installed.
    fn lacks(&self, contender: &str) -> Option<&'static str>;

    /// The answer of `strengthen`, if the contender uses it, and that of the solver.
    fn run(&self, contender: &str, instance: &Instance, limit: f64) -> Result<(Option<Answer>, Answer)>;

    /// The tables that follow the summary and the times.
    fn tables(runs: &Runs) -> Vec<Table>;
}

/// The flags of every benchmark.
#[derive(clap::Args)]
pub struct Flags {
    /// For each run, cuts included. In one folder, each contender keeps its limit
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_limit: Option<f64>,
    /// How many runs go side by side, each on one thread
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = values::threads)]
    jobs: usize,
    /// A Python that has pyscipopt
    #[arg(long, value_name = "PYTHON", default_value = "python3")]
    pub scip: PathBuf,
    /// The folder of the records and the report [default: results/local/TASK-PRESET]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the report from the records, and run nothing
    #[arg(long)]
    report_only: bool,
}

/// One line of `runs.jsonl`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    model: String,
    family: String,
    contender: String,
    time_limit: f64,
    commit: String,
    machine: String,
    pub strengthen: Option<Answer>,
    pub solve: Answer,
}

pub struct Instance {
    pub name: String,
    pub family: String,
    /// The model, and the files that go with it.
    pub files: Vec<PathBuf>,
}

/// Runs the `wanted` contenders, or all if there are none, and writes the report.
pub fn hold<C: Contest>(contest: &C, flags: &Flags, preset: &str, wanted: &[&str]) -> Result<()> {
    let folder = flags.out.clone().unwrap_or_else(|| publish::trials().join(format!("{}-{preset}", C::TASK)));
    let path = folder.join("runs.jsonl");
    ensure!(
        path.exists() || !folder.exists() || files::list(&folder)?.is_empty(),
        "{} is neither empty nor a benchmark; choose another --out",
        files::shown(&folder)
    );
    let text = if path.exists() || flags.report_only { files::read(&path)? } else { String::new() };
    let parse = |(index, line)| {
        parse_versioned(line).with_context(|| format!("{}, line {}", files::shown(&path), index + 1))
    };
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
    let mut records: Vec<Record> = lines.map(parse).collect::<Result<_>>()?;
    if !flags.report_only {
        let mut contenders = if wanted.is_empty() { C::CONTENDERS } else { wanted }.to_vec();
        contenders.retain(|name| {
            contest
                .lacks(name)
                .inspect(|flag| remark(format_args!("note: leaving out {name}; see {flag}")))
                .is_none()
        });
        let limit = flags.time_limit.unwrap_or(if preset == "quick" { 5.0 } else { 20.0 });
        records = complete(contest, &contenders, limit, flags.jobs, records, &path)?;
    }
    report::write::<C>(&records, &folder)
}

/// Makes the runs that have no record yet, and saves after each.
fn complete(
    contest: &impl Contest,
    contenders: &[&str],
    time_limit: f64,
    jobs: usize,
    records: Vec<Record>,
    path: &Path,
) -> Result<Vec<Record>> {
    ensure!(
        records
            .iter()
            .all(|record| record.time_limit == time_limit || !contenders.contains(&&*record.contender)),
        "{} has another time limit for one of these contenders; choose another --out",
        files::shown(path)
    );
    let scratch = tempfile::tempdir()?;
    let instances = contest.instances(scratch.path())?;
    let mut open: Vec<_> =
        instances.iter().flat_map(|instance| contenders.iter().map(move |&name| (instance, name))).collect();
    open.retain(|(instance, name)| {
        !records.iter().any(|record| record.model == instance.name && record.contender == *name)
    });

    let (commit, machine) = (provenance::Build::of(&[]).commit, provenance::machine());
    let (open, records) = (Mutex::new(open.into_iter()), Mutex::new(records));
    let next = || open.lock().expect("no job panics").next();
    let work = || {
        while let Some((instance, contender)) = next() {
            let (strengthen, solve) = contest.run(contender, instance, time_limit)?;
            let record = Record {
                version: FORMAT_VERSION,
                model: instance.name.clone(),
                family: instance.family.clone(),
                contender: contender.into(),
                time_limit,
                commit: commit.clone(),
                machine: machine.clone(),
                strengthen,
                solve,
            };
            let (model, status) = (&record.model, &record.solve.status);
            remark(format_args!("{model:<22} {contender:<15} {status:<11} {:.2} s", record.seconds()));
            let mut records = records.lock().expect("no job panics");
            records.push(record);
            let lines = records.iter().map(|record| Ok(serde_json::to_string(record)? + "\n"));
            files::write(path, lines.collect::<Result<String>>()?)?;
        }
        anyhow::Ok(())
    };
    thread::scope(|scope| {
        let jobs: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        jobs.into_iter().try_for_each(|job| job.join().expect("no job panics"))
    })?;
    Ok(records.into_inner()?)
}
