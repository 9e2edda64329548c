//! Planning a study or finding it again, and getting its missing runs done.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use command_kit::console::{counted, print, remark};
use command_kit::values::cores;

use crate::cli::{Cli, public_command};
use crate::optima::Optima;
use crate::provenance::{self, Build};
use crate::record::{Record, Run};
use crate::run::scheduler::{self, Submission};
use crate::run::{Runner, local, worst_case};
use crate::store::{Records, Store};
use crate::study::Study;
use crate::{files, plan, publish};

/// Runs side by side slow each other through the shared cache, so more must be asked for.
const DEFAULT_JOBS: usize = 2;

pub fn study(cli: &Cli, optima: &Optima) -> Result<()> {
    let execution = &cli.execution;
    let executable = provenance::executable()?;
    let build = Build::of(&executable);
    let command = public_command(env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()));
    let asked = plan::plan(&cli.selection, &cli.limits, &build, command)?;
    let store = Store::new(&cli.output.out.clone().unwrap_or_else(|| trial_folder(cli, &asked)))?;
    store.ensure_usable()?;

    let wanted = asked.runs();
    let stands = |record: &Record| !(execution.retry && record.has_failed() && wanted.contains(&record.run));
    let missing = |records: &Records| -> Vec<Run> {
        wanted.iter().filter(|run| !records.get(run).is_some_and(stands)).cloned().collect()
    };
    // How many runs a scheduler takes at a time is not known here.
    let most = if execution.slurm || execution.list_jobs { 1 } else { DEFAULT_JOBS };
    let jobs = execution.jobs.unwrap_or((cores() / asked.settings.threads).clamp(1, most));
    if execution.dry_run {
        let study = joined(&store, &asked, execution.mix_builds)?;
        announce(&store, &asked, missing(&store.records(&study)?).len(), jobs);
        return Ok(());
    }

    let lock = store
        .try_lock()?
        .with_context(|| format!("another process is running {}", files::shown(store.folder())))?;
    let study = joined(&store, &asked, execution.mix_builds)?;
    let records = store.gather(&study, &lock, stands)?;
    store.save_study(&study, &lock)?;
    let runs = missing(&records);
    announce(&store, &asked, runs.len(), jobs);

    let data = cli.selection.data.as_deref().map(std::path::absolute).transpose()?;
    let runner = Runner {
        store: &store,
        study: &study,
        build: study.build(&build.checksum).expect("the plan has joined the study"),
        program: store.keep_program(&build, &executable)?,
        data: data.as_deref(),
    };
    if execution.list_jobs {
        let folder = scheduler::quote_path(store.folder());
        eprintln!("When they have run: cargo xtask reproduce --report-only --out {folder}");
        let list: String = runs.iter().map(|run| scheduler::job_command(&runner, run) + "\n").collect();
        return print(&list);
    }
    if execution.slurm && !runs.is_empty() {
        let submission =
            Submission { jobs: execution.jobs, options: &execution.sbatch, optima: &cli.output.optima };
        return scheduler::submit(&runner, &runs, &submission);
    }

    if jobs * asked.settings.threads > cores() {
        eprintln!("warning: that is more threads than this machine has cores, so the times will be too long");
    }
    // Each finished run is on the disk already, and the workers end with this process.
    command_kit::on_signal(|| {
        remark("\nStopped. The finished runs are kept, and the same command resumes the study.");
        command_kit::exit(command_kit::ABORTED)
    })?;
    local::run(&runner, &runs, jobs, records, optima)?;
    if store.gather(&study, &lock, |_| true)?.len() == study.runs().len() {
        fs::remove_file(&runner.program)?;
    }
    publish::report(&store, optima)
}

/// A folder that only this very plan and build lead to. So a trial overwrites nothing, and the
/// same command finds its study again.
fn trial_folder(cli: &Cli, study: &Study) -> PathBuf {
    let preset = cli.selection.preset.to_possible_value().expect("no preset is hidden");
    let identity = serde_json::json!([study.settings, study.builds[0].checksum, study.instances]);
    let checksum = files::checksum(identity.to_string().as_bytes());
    publish::trials().join(format!("{}-{}", preset.get_name(), &checksum[..8]))
}

/// The folder's study with the runs asked for added, or just those if the folder is new.
fn joined(store: &Store, asked: &Study, mix_builds: bool) -> Result<Study> {
    if !store.holds_study() {
        return Ok(asked.clone());
    }
    let mut study = store.study()?;
    let advice = || format!("{} holds another study, so choose a new --out", files::shown(store.folder()));
    study.extend(asked, mix_builds).with_context(advice)?;
    ensure!(study.version == asked.version, "{}: it has an older format", advice());
    Ok(study)
}

fn announce(store: &Store, asked: &Study, missing: usize, jobs: usize) {
    let runs = asked.runs().len();
    let kind = if asked.generated { "generated look-alike" } else { "instance file" };
    eprintln!("Study:      {}", files::shown(store.folder()));
    eprintln!("Plan:       {} on {}", counted(runs, "run"), counted(asked.instances.len(), kind));
    eprintln!("Each run:   {}", asked.settings);
    for (name, planned) in
        asked.instances.iter().filter(|(_, planned)| !asked.generated && planned.entry.has_extra_vehicle())
    {
        eprintln!(
            "Note:       {name} cannot be packed into {} vehicles, and gets one more",
            planned.entry.class.k
        );
    }
    if missing < runs {
        eprintln!("Recorded:   {} already, {missing} to go", runs - missing);
    }
    if missing > 0 {
        eprintln!("Worst case: {}, at {} at a time", worst_case(missing, jobs, asked), counted(jobs, "run"));
    }
}
