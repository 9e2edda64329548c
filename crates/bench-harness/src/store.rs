//! A study's folder.
//!
//! A finished run renames one file into `work/records/`. That needs no lock, so any number of
//! machines can share the folder. Whoever holds the lock later gathers those files into
//! `records.jsonl`: it replaces that file first and deletes them second, so a kill at any moment
//! leaves each record in at least one place, and reading keeps one of each.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::files;
use crate::provenance::Build;
use crate::record::{Record, Run, parse_versioned};
use crate::study::Study;

pub type Records = BTreeMap<Run, Record>;

pub struct Store {
    folder: PathBuf,
}

/// The right to rewrite the plan and `records.jsonl`. It ends with the process.
pub struct Lock {
    _file: File,
}

impl Store {
    pub fn new(folder: &Path) -> Result<Self> {
        let folder = std::path::absolute(folder).context("the study's folder has no name")?;
        Ok(Self { folder })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn name(&self) -> String {
        self.folder.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Files that only a running study needs. Git ignores them.
    pub fn work(&self) -> PathBuf {
        self.folder.join("work")
    }

    fn plan_file(&self) -> PathBuf {
        self.folder.join("study.json")
    }

    fn records_file(&self) -> PathBuf {
        self.folder.join("records.jsonl")
    }

    fn spool(&self) -> PathBuf {
        self.work().join("records")
    }

    pub fn holds_study(&self) -> bool {
        self.plan_file().exists()
    }

    /// Refuses a folder with other people's files, which the report could overwrite.
    pub fn ensure_usable(&self) -> Result<()> {
        if self.folder.exists() && !self.holds_study() {
            let is_empty = files::list(&self.folder)?.iter().all(|path| *path == self.work());
            ensure!(
                is_empty,
                "{} is neither empty nor a study; choose another --out",
                files::shown(&self.folder)
            );
        }
        Ok(())
    }

    /// Takes the lock, unless another process has it.
    pub fn try_lock(&self) -> Result<Option<Lock>> {
        files::write(&self.work().join(".gitignore"), "*\n")?;
        let path = self.work().join("lock");
        let file = File::create(&path).with_context(|| format!("cannot write {}", files::shown(&path)))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Ok(None),
            // Some cluster file systems have no locks. A study must still run there.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(Lock { _file: file })),
        }
    }

    pub fn study(&self) -> Result<Study> {
        let path = self.plan_file();
        parse_versioned(&files::read(&path)?).with_context(|| format!("{} is no study", files::shown(&path)))
    }

    pub fn save_study(&self, study: &Study, _: &Lock) -> Result<()> {
        files::write(&self.plan_file(), serde_json::to_string_pretty(study)? + "\n")
    }

    /// Keeps a copy of the program, so that compiling during a study does not change its solver.
    pub fn keep_program(&self, build: &Build, executable: &[u8]) -> Result<PathBuf> {
        let path = self.work().join(format!("vrpsd-study-{}", build.checksum));
        if !path.exists() {
            files::write(&path, executable)?;
        }
        let mode = fs::metadata(&path)?.mode();
        if mode & 0o100 == 0 {
            // Whoever may read it may run it.
            fs::set_permissions(&path, fs::Permissions::from_mode(mode | (mode & 0o444) >> 2))?;
        }
        Ok(path)
    }

    pub fn add(&self, record: &Record) -> Result<()> {
        let path = self.spool().join(format!("{}.{}.json", record.run.instance, record.run.method));
        files::write(&path, serde_json::to_string(record)?)
    }

    pub fn records(&self, study: &Study) -> Result<Records> {
        self.read(study, &self.spooled()?)
    }

    /// Moves the records of finished runs into `records.jsonl`, and drops those not to `keep`.
    pub fn gather(&self, study: &Study, _: &Lock, keep: impl Fn(&Record) -> bool) -> Result<Records> {
        let spooled = self.spooled()?;
        let mut records = self.read(study, &spooled)?;
        records.retain(|_, record| keep(record));
        let mut text = String::new();
        for record in records.values() {
            text += &(serde_json::to_string(record)? + "\n");
        }
        files::write(&self.records_file(), text)?;
        for path in spooled {
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", files::shown(&path)))?;
        }
        Ok(records)
    }

    fn spooled(&self) -> Result<Vec<PathBuf>> {
        if self.spool().exists() { files::list(&self.spool()) } else { Ok(Vec::new()) }
    }

    /// Reads `records.jsonl` last: a file that another process gathers meanwhile is in it by then.
    fn read(&self, study: &Study, spooled: &[PathBuf]) -> Result<Records> {
        let mut records = Records::new();
        for path in spooled {
            records.append(&mut read_file(study, path)?);
        }
        records.append(&mut read_file(study, &self.records_file())?);
        Ok(records)
    }
}

fn read_file(study: &Study, path: &Path) -> Result<Records> {
    let text = match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
        text => text.with_context(|| format!("cannot read {}", files::shown(path)))?,
    };
    let mut records = Records::new();
    for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let mut add = || {
            let record: Record = parse_versioned(line).context("this is no record")?;
            study.admit(&record)?;
            match records.insert(record.run.clone(), record) {
                Some(twin) => bail!("{} is recorded twice", twin.run),
                None => Ok(()),
            }
        };
        add().with_context(|| format!("{}, line {}", files::shown(path), index + 1))?;
    }
    Ok(records)
}
