//! `cargo xtask blocks`: the benchmark of corner cuts on block MIPs.

mod contenders;
mod families;
mod report;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, thread};

use anyhow::{Context, Result, ensure};
use command_kit::console::remark;
use command_kit::values::{self, one_of};
use mip_files::Decomposition;
use serde::{Deserialize, Serialize};

use self::contenders::{Answer, CONTENDERS, Programs, having};
use crate::record::{FORMAT_VERSION, parse_versioned};
use crate::{files, provenance, publish};

const QUICK: &str = "mkap-10-10-200-1-0 mkap-25-10-100-0-0 gap-10-60-0-0 sscflp-15-40-3-0";
/// Every size of knapsack assignment, with the kinds in turn, and two of each other family.
const STANDARD: &str = "\
mkap-10-10-100-0-0 mkap-10-10-200-1-0 mkap-10-10-300-2-0 mkap-10-20-100-1-0 mkap-10-20-200-2-0 mkap-10-20-300-0-0 \
mkap-25-10-100-2-0 mkap-25-10-200-0-0 mkap-25-10-300-1-0 mkap-25-20-100-0-0 mkap-25-20-200-1-0 mkap-25-20-300-2-0 \
gap-20-100-0-0 gap-20-100-1-0 sscflp-15-40-3-0 sscflp-30-60-4-0";

/// Compares the plain model, Lagrangian cuts and corner cuts on block MIPs. Run it again to resume
#[derive(clap::Args)]
pub struct Args {
    /// quick: 4 small models and 5 s a run; standard: 16 models and 20 s
    #[arg(long, default_value = "quick", value_parser = ["quick", "standard"])]
    preset: String,
    /// Generated models in place of the preset's
    #[arg(long, value_name = "NAME", value_delimiter = ',', long_help = families::HELP)]
    model: Vec<String>,
    /// Also take each model in this folder that has a .dec file beside it
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The contenders to run [default: all that are installed]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = one_of(&CONTENDERS))]
    contender: Vec<&'static str>,
    /// For each run, cuts included
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_limit: Option<f64>,
    /// How many runs go side by side, each on one thread
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = values::threads)]
    jobs: usize,
    /// A Python that has pyscipopt
    #[arg(long, value_name = "PYTHON", default_value = "python3")]
    scip: PathBuf,
    /// A Python that has pygcgopt
    #[arg(long, value_name = "PYTHON", default_value = "python3")]
    gcg: PathBuf,
    /// The folder of the records and the report [default: results/local/blocks-PRESET]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the report from the records, and run nothing
    #[arg(long)]
    report_only: bool,
}

/// One line of `runs.jsonl`.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Record {
    version: u32,
    model: String,
    family: String,
    contender: String,
    time_limit: f64,
    commit: String,
    machine: String,
    strengthen: Option<Answer>,
    solve: Answer,
}

struct Instance {
    name: String,
    family: String,
    model: PathBuf,
    dec: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let folder =
        args.out.clone().unwrap_or_else(|| publish::trials().join(format!("blocks-{}", args.preset)));
    let path = folder.join("runs.jsonl");
    ensure!(
        path.exists() || !folder.exists() || files::list(&folder)?.is_empty(),
        "{} is neither empty nor a benchmark; choose another --out",
        files::shown(&folder)
    );
    let text = if path.exists() || args.report_only { files::read(&path)? } else { String::new() };
    let parse = |(index, line)| {
        parse_versioned(line).with_context(|| format!("{}, line {}", files::shown(&path), index + 1))
    };
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
    let mut records: Vec<Record> = lines.map(parse).collect::<Result<_>>()?;
    if !args.report_only {
        records = complete(args, records, &path)?;
    }
    report::write(&records, &folder)
}

/// Makes the runs that have no record yet, and saves after each.
fn complete(args: &Args, records: Vec<Record>, path: &Path) -> Result<Vec<Record>> {
    let time_limit = args.time_limit.unwrap_or(if args.preset == "quick" { 5.0 } else { 20.0 });
    ensure!(
        records.iter().all(|record| record.time_limit == time_limit),
        "{} has another time limit; choose another --out",
        files::shown(path)
    );
    let (scip, gcg) = (having(&args.scip, "pyscipopt"), having(&args.gcg, "pygcgopt"));
    let programs =
        Programs { corner_benders: env::current_exe()?.with_file_name("corner-benders"), scip, gcg };
    let wanted = if args.contender.is_empty() { &CONTENDERS } else { &args.contender[..] };
    let (contenders, missing): (Vec<&str>, Vec<_>) = wanted.iter().partition(|name| programs.can_run(name));
    if !missing.is_empty() {
        remark(format_args!("note: leaving out {}; see --scip and --gcg", missing.join(", ")));
    }
    let scratch = tempfile::tempdir()?;
    let instances = instances(args, scratch.path())?;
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
            let (strengthen, solve) = programs.run(contender, &instance.model, &instance.dec, time_limit)?;
            let (model, family, commit, machine) =
                (instance.name.clone(), instance.family.clone(), commit.clone(), machine.clone());
            let record = Record {
                version: FORMAT_VERSION,
                model,
                family,
                contender: contender.into(),
                time_limit,
                commit,
                machine,
                strengthen,
                solve,
            };
            remark(format_args!(
                "{:<22} {contender:<15} {:<11} {:.2} s",
                record.model,
                record.solve.status,
                record.seconds()
            ));
            let mut records = records.lock().expect("no job panics");
            records.push(record);
            let lines = records.iter().map(|record| Ok(serde_json::to_string(record)? + "\n"));
            files::write(path, lines.collect::<Result<String>>()?)?;
        }
        anyhow::Ok(())
    };
    thread::scope(|scope| {
        let jobs: Vec<_> = (0..args.jobs).map(|_| scope.spawn(work)).collect();
        jobs.into_iter().try_for_each(|job| job.join().expect("no job panics"))
    })?;
    Ok(records.into_inner()?)
}

/// Writes the generated models into `scratch`.
fn instances(args: &Args, scratch: &Path) -> Result<Vec<Instance>> {
    let preset = if args.preset == "quick" { QUICK } else { STANDARD };
    let names = if args.model.is_empty() {
        preset.split(' ').map(String::from).collect()
    } else {
        args.model.clone()
    };
    let mut instances = Vec::new();
    for name in names {
        let (generated, blocks) = families::generate(&name)?;
        let [model, dec] = ["mps", "dec"].map(|extension| scratch.join(format!("{name}.{extension}")));
        files::write(&model, generated.to_mps())?;
        files::write(&dec, blocks.to_dec(&generated))?;
        instances.push(Instance {
            family: name.chars().take_while(|&letter| letter != '-').collect(),
            name,
            model,
            dec,
        });
    }
    for model in args.data.as_deref().map_or(Ok(Vec::new()), files::list)? {
        if let Some(dec) = Decomposition::beside(&model).filter(|dec| *dec != model) {
            let name = dec.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            instances.push(Instance { name, family: "files".into(), model, dec });
        }
    }
    Ok(instances)
}
