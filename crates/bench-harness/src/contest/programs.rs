//! The solvers. Each runs in a process of its own, as a user would run it.

use std::collections::BTreeMap;
use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::run::child::{contents, reap};

/// What a process printed, and the memory that it took.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Answer {
    pub status: String,
    pub seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lp_bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dw_bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root_bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root_seconds: Option<f64>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub cuts: BTreeMap<String, usize>,
    pub peak_mib: u64,
}

/// Whether `python` can import `module`.
pub fn has_module(python: &Path, module: &str) -> bool {
    let output = Command::new(python).args(["-c", &format!("import {module}")]).output();
    output.is_ok_and(|output| output.status.success())
}

/// The `corner-benders` beside this program.
pub fn ours(subcommand: &str, model: &Path, method: &str, limit: f64) -> Result<Command> {
    let mut command = Command::new(env::current_exe()?.with_file_name("corner-benders"));
    command.arg(subcommand).arg(model);
    command.args(["--json", "--method", method, "--time-limit", &limit.to_string()]);
    Ok(command)
}

/// One of the solvers that `peer.py` knows. The files to read come next.
pub fn peer(python: &Path, name: &str, limit: f64) -> Command {
    let mut command = Command::new(python);
    command.args(["-c", include_str!("peer.py"), name, &limit.to_string()]);
    command
}

/// A peer's log fills its standard output, so it answers on standard error. A process that fails is a result too.
pub fn answer(command: &mut Command) -> Result<Answer> {
    let (mut output, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let child = command.stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn();
    let child = child.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let peak_mib = reap(&child, true)?.map_or(0, |ended| ended.peak_mib);
    let (output, errors) = (contents(&mut output)?, contents(&mut errors)?);
    let mut texts = [output.as_str()].into_iter().chain(errors.lines().rev());
    let parsed = texts.find_map(|text| serde_json::from_str(text).ok());
    Ok(Answer {
        peak_mib,
        ..parsed.unwrap_or_else(|| Answer { status: "failed".into(), ..Answer::default() })
    })
}
