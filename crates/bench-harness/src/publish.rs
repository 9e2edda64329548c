//! What is made of stored studies: reports, the front report, and the table of optima.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use command_kit::console::counted;

use crate::files;
use crate::optima::Optima;
use crate::report;
use crate::results::{Results, proven_optimum};
use crate::store::Store;

/// The error of a study whose runs contradict each other or a known optimum.
#[derive(Debug)]
pub struct Contradiction(Vec<String>);

impl fmt::Display for Contradiction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "THE STUDY FAILED: a solver or a table of optima is wrong.")?;
        self.0.iter().try_for_each(|contradiction| write!(f, "\n  {contradiction}"))
    }
}

impl std::error::Error for Contradiction {}

pub fn ensure_none(contradictions: Vec<String>) -> Result<()> {
    if contradictions.is_empty() { Ok(()) } else { Err(Contradiction(contradictions).into()) }
}

/// The folder of the studies that are kept in Git.
fn committed() -> PathBuf {
    files::checkout().join("results")
}

/// The folder of those that are not.
pub fn trials() -> PathBuf {
    committed().join("local")
}

fn load(store: &Store, optima: &Optima) -> Result<Results> {
    let study = store.study()?;
    let records = store.records(&study)?;
    Ok(Results::new(store.name(), study, records, optima))
}

fn studies_in(folder: &Path) -> Result<Vec<Store>> {
    let folders = if folder.exists() { files::list(folder)? } else { Vec::new() };
    let stores = folders.iter().map(|folder| Store::new(folder)).collect::<Result<Vec<_>>>()?;
    Ok(stores.into_iter().filter(Store::holds_study).collect())
}

/// Writes and prints the report of one study. A contradiction is an error, after the report has shown it.
pub fn report(store: &Store, optima: &Optima) -> Result<()> {
    let contradictions = write_report(store, optima)?;
    write_front_if_listed(store, optima)?;
    ensure_none(contradictions)
}

fn write_report(store: &Store, optima: &Optima) -> Result<Vec<String>> {
    let results = load(store, optima)?;
    report::write(&results, store.folder())?;
    println!("\n{}\nReport: {}", report::digest(&results), files::shown(&store.folder().join("report.html")));
    Ok(results.contradictions)
}

fn write_front_if_listed(store: &Store, optima: &Optima) -> Result<()> {
    if store.folder().canonicalize()?.parent() != committed().canonicalize().ok().as_deref() {
        return Ok(());
    }
    let studies =
        studies_in(&committed())?.iter().map(|store| load(store, optima)).collect::<Result<Vec<_>>>()?;
    report::front::write(&studies, &committed())
}

/// `--report-only`, for one folder or for all under `results/`.
pub fn rebuild(folder: Option<&Path>, optima: &Optima) -> Result<()> {
    let stores = match folder {
        Some(folder) => vec![Store::new(folder)?],
        None => studies_in(&trials())?.into_iter().chain(studies_in(&committed())?).collect(),
    };
    ensure!(!stores.is_empty(), "there is no study under {}", files::shown(&committed()));
    let mut contradictions = Vec::new();
    for store in &stores {
        let study = store.study()?;
        // A study that is still running keeps the lock, and its records are read where they lie.
        if let Some(lock) = store.try_lock()? {
            store.gather(&study, &lock, |_| true)?;
        }
        contradictions.extend(write_report(store, optima)?);
    }
    write_front_if_listed(&stores[stores.len() - 1], optima)?;
    ensure_none(contradictions)
}

/// `--write-optima`. Nothing is written if the study contradicts itself or the table.
pub fn optima(folder: &Path, path: &Path, known: &Optima) -> Result<()> {
    let store = Store::new(folder)?;
    let mut table = Optima::default();
    if path.exists() {
        table.read(path)?;
    }
    ensure_none(load(&store, known)?.contradictions)?;
    let results = load(&store, &table)?;
    ensure_none(results.contradictions)?;

    let mut added = 0;
    for record in results.records.values() {
        let (name, checksum) = (&record.run.instance, &record.instance_checksum);
        if let Some(optimum) = proven_optimum(record).filter(|_| table.of(name, checksum).is_empty()) {
            table.set(name, checksum, optimum);
            added += 1;
        }
    }
    table.write(path)?;
    let instances = &results.study.instances;
    let open =
        instances.iter().filter(|(name, planned)| table.of(name, &planned.entry.checksum).is_empty()).count();
    let total = counted(instances.len(), "instance");
    println!(
        "Added {added} to {}. Of the study's {total}, {open} have no proven optimum.",
        files::shown(path)
    );
    Ok(())
}
