//! Which program made a record, and on which machine.

use std::process::Command;
use std::{env, fmt, fs};

use anyhow::{Context, Result};
use command_kit::values::cores;
use serde::{Deserialize, Serialize};

use crate::files;

/// One compiled program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Build {
    /// The executable's checksum. It tells builds apart: a commit may change no code, and
    /// code may change with no commit.
    pub checksum: String,
    /// The commit, with `-modified` if the code differed from it; outside Git, the version.
    pub commit: String,
}

impl Build {
    pub fn of(executable: &[u8]) -> Self {
        let commit = match git(&["rev-parse", "--short=12", "HEAD"]) {
            None => concat!("v", env!("CARGO_PKG_VERSION")).to_owned(),
            Some(commit) => match git(&["status", "--porcelain", "--", "crates", "Cargo.toml", "Cargo.lock"])
            {
                Some(changes) if changes.is_empty() => commit,
                _ => commit + "-modified",
            },
        };
        Self { checksum: files::checksum(executable), commit }
    }
}

impl fmt::Display for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (executable {})", self.commit, self.checksum)
    }
}

/// The bytes of the running program.
pub fn executable() -> Result<Vec<u8>> {
    // The first stays right even if Cargo has replaced the file since.
    let bytes = fs::read("/proc/self/exe").or_else(|_| fs::read(env::current_exe()?));
    bytes.context("cannot read this program's own executable")
}

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).current_dir(files::checkout()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// The hardware in one line, without the host's name.
pub fn machine() -> String {
    let processor = proc_field("/proc/cpuinfo", "model name").unwrap_or_else(|| env::consts::ARCH.to_owned());
    let memory = megabytes("/proc/meminfo", "MemTotal").map(|mb| format!(", {:.0} GB", mb / 1024.0));
    format!("{processor}, {} cores{}, {}", cores(), memory.unwrap_or_default(), env::consts::OS)
}

/// The most memory that a process has held so far, in MB. Known on Linux only.
pub fn peak_memory(process: u32) -> Option<f64> {
    megabytes(&format!("/proc/{process}/status"), "VmHWM")
}

fn megabytes(file: &str, key: &str) -> Option<f64> {
    let kilobytes: f64 = proc_field(file, key)?.strip_suffix(" kB")?.parse().ok()?;
    Some((kilobytes / 1024.0).ceil())
}

fn proc_field(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let (_, value) =
        text.lines().filter_map(|line| line.split_once(':')).find(|(name, _)| name.trim() == key)?;
    Some(value.trim().to_owned())
}
