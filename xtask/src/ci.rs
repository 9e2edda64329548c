//! Every check that a change must pass. All use the release profile, so that one build serves.

use std::env;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::python;
use crate::shell::{self, cargo};

const ENGINES: [&str; 2] = ["clp", "highs"];

pub fn run() -> Result<()> {
    // Without a target flag, this runs the unit, integration and doc tests.
    let mut test = cargo("test --release --locked --workspace --no-fail-fast");
    if env::var_os("CORNER_DATA").is_some_and(|folder| !folder.is_empty()) {
        test.args(["--", "--include-ignored"]);
    } else {
        eprintln!("CORNER_DATA is not set, so the tests on public instances are left out.");
    }
    let mut doc = cargo("doc --release --locked --workspace --no-deps");
    doc.env("RUSTDOCFLAGS", "-D warnings");

    let mut steps = vec![
        cargo("fmt --all --check"),
        cargo("clippy --release --locked --workspace --all-targets -- -D warnings"),
        test,
        doc,
    ];
    steps.extend(ENGINES.map(|engine| {
        cargo(&format!("check --release --locked --workspace --no-default-features --features {engine}"))
    }));
    steps.extend(python::checks()?);
    run_all(steps)
}

/// A lint must not hide a failing test, so every step runs.
pub fn run_all(steps: Vec<Command>) -> Result<()> {
    let mut failures = Vec::new();
    for mut step in steps {
        eprintln!("\n==> {}", shell::describe(&step));
        failures.extend(shell::run(&mut step).err().map(|error| format!("{error:#}")));
    }
    ensure!(failures.is_empty(), "some checks failed:\n  {}", failures.join("\n  "));
    eprintln!("\nAll checks passed.");
    Ok(())
}
