//! Carrying out runs: here, or through a scheduler. Either way each is a process of its own.

pub mod child;
pub mod local;
pub mod scheduler;
mod supervisor;
pub mod worker;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::Result;

use self::supervisor::{Caps, supervise};
use self::worker::Task;
use crate::provenance::{self, Build};
use crate::record::{FORMAT_VERSION, Record, Run};
use crate::store::Store;
use crate::study::Study;

/// All that it takes to carry out any run of a study.
pub struct Runner<'a> {
    pub store: &'a Store,
    pub study: &'a Study,
    pub build: &'a Build,
    /// The executable of that build.
    pub program: PathBuf,
    /// The absolute path of the instance files, unless the instances are generated.
    pub data: Option<&'a Path>,
}

impl Runner<'_> {
    /// Carries out one run, and stores its record.
    pub fn execute(&self, run: &Run) -> Result<Record> {
        let entry = self.study.entry(run)?;
        // A missing or changed file is the user's to mend, and must not be recorded as a crash.
        entry.load(self.data)?;
        let settings = self.study.settings.clone();
        let task = Task {
            entry: entry.clone(),
            data: self.data.map(Path::to_owned),
            method: run.method,
            settings: settings.clone(),
        };
        let started = SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs();
        let mut command = Command::new(&self.program);
        // A threaded BLAS under CLP would otherwise take cores from the other runs.
        command.arg("worker").env("OPENBLAS_NUM_THREADS", "1").env("RUST_BACKTRACE", "0");
        let outcome = supervise(command, &serde_json::to_string(&task)?, Caps::above(&settings))?;
        let record = Record {
            version: FORMAT_VERSION,
            run: run.clone(),
            instance_checksum: entry.checksum.clone(),
            settings,
            build: self.build.clone(),
            machine: provenance::machine(),
            started,
            outcome,
        };
        self.store.add(&record)?;
        Ok(record)
    }
}

/// A finished run in one line.
pub fn describe(record: &Record) -> String {
    let (Run { instance, method }, outcome) = (&record.run, &record.outcome);
    let value = |value: Option<f64>| value.map_or("-".to_owned(), |value| format!("{value:.3}"));
    let detail = match &outcome.error {
        Some(error) => error.clone(),
        None => format!("cost {:>9}  bound {:>9}", value(outcome.objective), value(outcome.bound)),
    };
    format!("{instance:<21} {method:<15} {:<12} {:>7.2} s  {detail}", outcome.status, outcome.seconds)
}

/// A span of time, as roughly as people say it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..100.0 => format!("{seconds:.0} s"),
        ..6_000.0 => format!("{:.0} min", (seconds / 60.0).ceil()),
        ..172_800.0 => format!("{:.1} h", seconds / 3_600.0),
        _ => format!("{:.0} days", (seconds / 86_400.0).ceil()),
    }
}

/// The time that so many runs take if each reaches its limit.
pub fn worst_case(runs: usize, jobs: usize, study: &Study) -> String {
    duration(runs.div_ceil(jobs) as f64 * study.settings.time_limit)
}
