//! The ways to solve a block model. Each runs in processes of its own, as a user would run it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

/// A name is a solver, or a solver and the method of `strengthen` that wrote its file.
pub const CONTENDERS: [&str; 10] = [
    "highs",
    "auto",
    "corner",
    "lagrange",
    "highs+corner",
    "highs+lagrange",
    "scip",
    "scip+corner",
    "scip+lagrange",
    "gcg",
];

/// What a process printed.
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
    #[serde(skip_serializing_if = "std::collections::BTreeMap::is_empty")]
    pub cuts: std::collections::BTreeMap<String, usize>,
}

pub struct Programs {
    pub corner_benders: PathBuf,
    /// The interpreters that have PySCIPOpt and PyGCGOpt.
    pub scip: Option<PathBuf>,
    pub gcg: Option<PathBuf>,
}

/// `python`, if it can import `module`.
pub fn having(python: &Path, module: &str) -> Option<PathBuf> {
    let output = Command::new(python).args(["-c", &format!("import {module}")]).output();
    output.is_ok_and(|output| output.status.success()).then(|| python.to_owned())
}

impl Programs {
    pub fn can_run(&self, contender: &str) -> bool {
        (self.scip.is_some() || !contender.starts_with("scip")) && (self.gcg.is_some() || contender != "gcg")
    }

    /// The answer of `strengthen`, if the contender uses it, and that of the solver. The cuts get half of the time.
    pub fn run(
        &self,
        contender: &str,
        model: &Path,
        dec: &Path,
        limit: f64,
    ) -> Result<(Option<Answer>, Answer)> {
        let folder = tempfile::tempdir()?;
        let (solver, method) =
            contender.split_once('+').map_or((contender, None), |(solver, method)| (solver, Some(method)));
        let ours = |subcommand: &str, model: &Path, dec: &Path, method: &str, limit: f64| {
            let mut command = Command::new(&self.corner_benders);
            command.arg(subcommand).arg(model).arg("--dec").arg(dec);
            command.args(["--json", "--method", method, "--time-limit", &limit.to_string()]);
            command
        };
        let stronger = folder.path().join("stronger.mps");
        let cuts = method
            .map(|method| {
                answer(ours("strengthen", model, dec, method, limit / 2.0).arg("--out").arg(&stronger))
            })
            .transpose()?;
        let (model, limit) =
            cuts.as_ref().map_or((model, limit), |cuts| (&stronger, (limit - cuts.seconds).max(0.0)));
        let mut command = match (solver, &self.scip, &self.gcg) {
            ("scip", Some(python), _) | ("gcg", _, Some(python)) => {
                let mut command = Command::new(python);
                command
                    .args(["-c", include_str!("peer.py"), &limit.to_string()])
                    .arg(model)
                    .args((solver == "gcg").then_some(dec));
                command
            }
            ("highs", ..) => ours("solve", model, Path::new("auto"), "extensive", limit),
            _ => ours("solve", model, dec, solver, limit),
        };
        Ok((cuts, answer(&mut command)?))
    }
}

/// A peer's log fills its standard output, so it answers on standard error. A process that fails is a result too.
fn answer(command: &mut Command) -> Result<Answer> {
    let output =
        command.output().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    let parsed = serde_json::from_slice(&output.stdout)
        .ok()
        .or_else(|| errors.lines().rev().find_map(|line| serde_json::from_str(line).ok()));
    Ok(parsed.unwrap_or_else(|| Answer { status: "failed".into(), ..Answer::default() }))
}
