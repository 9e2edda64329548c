//! The Python package's checks, and its wheel.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{self, cargo, root};

/// The set-up, and then each check. The tests compare the package with the commands.
pub fn checks() -> Result<Vec<Command>> {
    let mut link = script("link-python-package.sh");
    link.arg(binaries()?);
    // With `--tests`, the features are those of `cargo test`, and no crate is compiled twice.
    let mut steps = vec![
        cargo("build --release --locked --workspace --lib --bins --tests"),
        script("install-python-tools.sh"),
        link,
    ];
    let stubs = "mypy.stubtest --mypy-config-file pyproject.toml corner_cuts._native";
    for check in ["ruff format --check", "ruff check", "mypy", stubs, "pytest --quiet"] {
        steps.push(tool(check)?);
    }
    Ok(steps)
}

/// Builds a wheel with the engines' libraries inside, and tries it.
pub fn wheel() -> Result<()> {
    let wheels = root().join("target/wheels");
    if wheels.exists() {
        std::fs::remove_dir_all(&wheels)?;
    }
    shell::run(&mut script("install-python-tools.sh"))?;
    shell::run(tool("maturin build --release --out")?.arg(&wheels))?;
    let wheel = wheels.read_dir()?.next().context("maturin wrote no wheel")??.path();
    try_package(wheel.as_ref(), |_| {})?;
    eprintln!("\n{} installs, and runs the README's examples.", wheel.display());
    Ok(())
}

/// Installs the package into a new environment outside the checkout, and runs the README's examples there.
pub fn try_package(source: &OsStr, prepare_pip: impl FnOnce(&mut Command)) -> Result<()> {
    let folder = tempfile::tempdir()?;
    shell::run(&mut script("install-python-tools.sh"))?;
    shell::run(tool("venv")?.arg(folder.path()))?;
    let python = |arguments| {
        let mut command = shell::command(folder.path().join("bin/python"), arguments);
        command.current_dir(folder.path());
        command
    };
    let mut pip = python("-I -m pip install --quiet --no-compile");
    prepare_pip(pip.arg(source));
    shell::run(&mut pip)?;
    shell::readme_examples("python")?.iter().try_for_each(|example| shell::run(python("-I -c").arg(example)))
}

fn script(name: &str) -> Command {
    shell::command(root().join("scripts").join(name), "")
}

/// A module of target/python, run with that environment's programs and the project's commands on the path.
fn tool(arguments: &str) -> Result<Command> {
    let (tools, path) = (root().join("target/python/bin"), env::var_os("PATH").unwrap_or_default());
    let mut command = shell::command(tools.join("python"), &format!("-m {arguments}"));
    command.env("PATH", env::join_paths([tools, binaries()?].into_iter().chain(env::split_paths(&path)))?);
    Ok(command)
}

/// Where Cargo puts what it builds, as it did this program.
fn binaries() -> Result<PathBuf> {
    Ok(env::current_exe()?.parent().context("this program lies in no folder")?.to_owned())
}
