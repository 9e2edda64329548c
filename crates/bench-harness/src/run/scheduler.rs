//! Handing runs to GNU Parallel or Slurm. All machines must see the study's folder and the data.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use command_kit::console::counted;

use super::supervisor::Caps;
use super::{Runner, describe};
use crate::record::Run;
use crate::store::Store;
use crate::{files, provenance};

/// Slurm's default `MaxArraySize` is 1001. Beyond this many runs, a task takes several in turn.
const MOST_TASKS: usize = 1000;

/// Room in a Slurm request for the supervising process.
const SUPERVISOR_MB: f64 = 128.0;

/// The body of a listed job. A run that has its record is left alone, so a list can be run twice.
pub fn job(folder: &Path, data: Option<&Path>, run: &Run) -> Result<()> {
    let store = Store::new(folder)?;
    let study = store.study()?;
    if store.records(&study)?.contains_key(run) {
        eprintln!("{run} is already recorded");
        return Ok(());
    }
    let build = study.build(&files::checksum(&provenance::executable()?));
    let build = build.context("the study was planned by another build; list its jobs again")?;
    let runner = Runner { store: &store, study: &study, build, program: std::env::current_exe()?, data };
    eprintln!("{}", describe(&runner.execute(run)?));
    Ok(())
}

/// The shell command of one run.
pub fn job_command(runner: &Runner, run: &Run) -> String {
    format!("{} {}", job_prefix(runner), job_arguments(run))
}

fn job_prefix(runner: &Runner) -> String {
    let data = runner.data.map(|data| format!(" --data {}", quote_path(data))).unwrap_or_default();
    format!("{} job --out {}{data} --", quote_path(&runner.program), quote_path(runner.store.folder()))
}

fn job_arguments(run: &Run) -> String {
    format!("{} {}", run.method, quote(&run.instance))
}

/// How to submit.
pub struct Submission<'a> {
    /// The most array tasks to run at a time.
    pub jobs: Option<usize>,
    /// Further options of `sbatch`, which override ours.
    pub options: &'a [String],
    /// The user's tables of optima, for the report job.
    pub optima: &'a [std::path::PathBuf],
}

/// Submits the runs as a job array, and the report as a job that waits for it.
pub fn submit(runner: &Runner, runs: &[Run], submission: &Submission) -> Result<()> {
    let work = runner.store.work();
    let settings = &runner.study.settings;
    let caps = Caps::above(settings);
    let tasks = array_tasks(runs);
    let minutes = (tasks[0].len() as f64 * (caps.seconds + 10.0) / 60.0).ceil();
    let throttle = submission.jobs.map(|jobs| format!("%{jobs}")).unwrap_or_default();

    let mut array = format!(
        "#!/bin/sh\n\
         #SBATCH --job-name=vrpsd-study --array=0-{}{throttle} --output=run-%A-%a.log\n\
         #SBATCH --time={minutes} --mem={}M --ntasks=1 --cpus-per-task={}\n\
         run() {{ {} \"$@\" || failed=1; }}\n\
         case $SLURM_ARRAY_TASK_ID in\n",
        tasks.len() - 1,
        (caps.memory_mb + SUPERVISOR_MB).ceil(),
        settings.threads,
        job_prefix(runner),
    );
    for (index, task) in tasks.iter().enumerate() {
        let calls: Vec<_> = task.iter().map(|run| format!("run {}", job_arguments(run))).collect();
        array += &format!("{index}) {} ;;\n", calls.join("; "));
    }
    array += "esac\nexit \"${failed:-0}\"\n";

    let mut report = format!(
        "#!/bin/sh\n\
         #SBATCH --job-name=vrpsd-report --output=report-%j.log --time=10 --mem=1024M --ntasks=1\n\
         exec {} --report-only --out {}",
        quote_path(&runner.program),
        quote_path(runner.store.folder()),
    );
    for table in submission.optima {
        report += &format!(" --optima {}", quote_path(&std::path::absolute(table)?));
    }

    let folder = work.join("slurm");
    files::write(&folder.join("array.sh"), array)?;
    files::write(&folder.join("report.sh"), report + "\n")?;
    let array_job = sbatch(&folder, submission.options, &["array.sh"])?;
    println!("Submitted job array {array_job}, of {}.", counted(tasks.len(), "task"));
    // `afterany`, since a report of what did finish is wanted even if a task was lost.
    let report_job =
        sbatch(&folder, submission.options, &[&format!("--dependency=afterany:{array_job}"), "report.sh"])?;
    println!(
        "Submitted job {report_job}, which then writes the report. Logs go to {}.",
        files::shown(&folder)
    );
    Ok(())
}

fn array_tasks(runs: &[Run]) -> Vec<&[Run]> {
    runs.chunks(runs.len().div_ceil(MOST_TASKS)).collect()
}

/// Submits from `folder`, where the logs then go, and returns the job's number.
fn sbatch(folder: &Path, options: &[String], arguments: &[&str]) -> Result<String> {
    let mut command = Command::new("sbatch");
    command.arg("--parsable").args(options).args(arguments).current_dir(folder).stderr(Stdio::inherit());
    let output = command.output().context("cannot start sbatch; without Slurm, try --list-jobs")?;
    ensure!(output.status.success(), "sbatch refused the job; its scripts are in {}", files::shown(folder));
    // The answer is `number` or `number;cluster`.
    let answer = String::from_utf8_lossy(&output.stdout);
    Ok(answer.trim().split(';').next().unwrap_or_default().to_owned())
}

pub fn quote_path(path: &Path) -> String {
    quote(&path.to_string_lossy())
}

fn quote(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::variant::Variant;

    #[test]
    fn the_shell_reads_a_quoted_word_back() {
        for word in ["plain/a.b", "two words", "it's $HOME; `x` \"y\" *", ""] {
            let output =
                Command::new("sh").args(["-c", &format!("printf %s {}", quote(word))]).output().unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap(), word);
        }
    }

    #[test]
    fn the_papers_study_fits_a_default_array() {
        let runs: Vec<_> =
            (0..4680).map(|i| Run { instance: i.to_string(), method: Variant::Auto }).collect();
        let tasks = array_tasks(&runs);
        assert_eq!(tasks.len(), 936);
        assert_eq!(tasks.concat(), runs);
        assert_eq!(array_tasks(&runs[..7]).len(), 7);
    }
}
