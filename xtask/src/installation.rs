//! Tries the ways in which the project reaches people who have no checkout.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::python;
use crate::shell::{self, root};

/// The packages that have a command.
const COMMANDS: [&str; 2] = ["vrpsd-cli", "corner-benders"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn run() -> Result<()> {
    // Outside the checkout, so that neither its workspace nor its Cargo settings apply.
    let folder = tempfile::tempdir()?;
    let scratch = folder.path();

    eprintln!("\n==> Installing the last commit from a Git URL");
    let url = format!("file://{}", root().display());
    shell::run(cargo(scratch, "install --locked --root from-git --git").arg(&url).args(COMMANDS))?;
    try_commands(&scratch.join("from-git"))?;

    eprintln!("\n==> Installing the Python package from that URL");
    python::try_package(format!("git+{url}").as_ref(), share_builds)?;

    eprintln!("\n==> Installing `corner-benders` by its package's earlier name");
    let earlier = root().join("crates/two-stage");
    shell::run(cargo(scratch, "install --locked --force --root from-git --path").arg(earlier))?;
    try_commands(&scratch.join("from-git"))?;

    eprintln!("\n==> Installing the output of `cargo package`");
    unpack_packages(scratch)?;
    for package in COMMANDS {
        shell::run(&mut cargo(scratch, &format!("install --root from-packages --path {package}-{VERSION}")))?;
    }
    try_commands(&scratch.join("from-packages"))?;

    eprintln!("\n==> Running the README's example in a project that depends on corner-cuts alone");
    let project = scratch.join("example");
    write_example(&project)?;
    shell::run(&mut cargo(&project, "run --release"))?;

    eprintln!("\n==> Building that project where CBC cannot be found");
    let output = cargo(&project, "build --release").env("PKG_CONFIG_LIBDIR", scratch).output()?;
    let message = String::from_utf8_lossy(&output.stderr);
    ensure!(
        !output.status.success() && message.contains("coinor-libcbc-dev"),
        "the build should fail and name the missing package, but it said:\n{message}"
    );

    eprintln!("\nEvery way of installing works.");
    Ok(())
}

/// All steps share this, and keep it for the next time. The checkout's own binaries stay as they are.
fn target() -> PathBuf {
    root().join("target/installation")
}

/// Cargo in another folder.
fn cargo(folder: &Path, arguments: &str) -> Command {
    let mut command = shell::cargo(arguments);
    share_builds(command.current_dir(folder));
    command
}

/// Lets a build use [`target`], and the checkout's HiGHS if `make setup` has built it.
fn share_builds(command: &mut Command) {
    command.env("CARGO_TARGET_DIR", target());
    if env::var_os("PKG_CONFIG_PATH").is_none() {
        command.env("PKG_CONFIG_PATH", root().join("target/highs/lib/pkgconfig"));
    }
}

/// Unpacks each library and command into `scratch`, where they then stand in for the registry's.
fn unpack_packages(scratch: &Path) -> Result<()> {
    let archives = target().join("package");
    if archives.exists() {
        fs::remove_dir_all(&archives)?;
    }
    let package = "package --workspace --exclude xtask --exclude compat --exclude bench-harness \
        --exclude corner-cuts-python --allow-dirty --no-verify";
    shell::run(&mut cargo(root(), package))?;

    let mut patches = String::from("[patch.crates-io]\n");
    for entry in fs::read_dir(archives)? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(&format!("-{VERSION}.crate")) {
            // With `-m` the files are new to Cargo, which would otherwise reuse an older build of them.
            shell::run(Command::new("tar").arg("-xzmf").arg(entry.path()).current_dir(scratch))?;
            if !COMMANDS.contains(&name) {
                patches += &format!("{name} = {{ path = \"{name}-{VERSION}\" }}\n");
            }
        }
    }
    fs::create_dir(scratch.join(".cargo"))?;
    Ok(fs::write(scratch.join(".cargo/config.toml"), patches)?)
}

/// Solves a sample with each installed command.
fn try_commands(prefix: &Path) -> Result<()> {
    let command = |name: &str| Command::new(prefix.join("bin").join(name));
    let instance = root().join("data/samples/lookalike_20_5_0.90_0.svrp");
    let solution = prefix.join("routes.sol");
    for engine in ["clp", "highs"] {
        expect_optimal(
            command("vrpsd").args(["solve", "--lp", engine, "--out"]).args([&solution, &instance]),
        )?;
        shell::run(command("vrpsd").arg("check").args([&instance, &solution]))?;
    }
    let program = root().join("data/samples/bakery");
    expect_optimal(
        command("corner-benders").arg("solve").args(["cor", "tim", "sto"].map(|e| program.with_extension(e))),
    )
}

fn expect_optimal(command: &mut Command) -> Result<()> {
    let name = shell::describe(command.arg("--json"));
    let output = command.output().with_context(|| format!("cannot start `{name}`"))?;
    let [answer, messages] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success() && answer.contains("\"optimal\""), "`{name}` said:\n{answer}{messages}");
    Ok(())
}

fn write_example(project: &Path) -> Result<()> {
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("src/main.rs"), &shell::readme_examples("rust")?[0])?;
    let manifest = format!(
        "[package]\nname = \"example\"\nedition = \"2024\"\n\n[dependencies]\ncorner-cuts = \"{VERSION}\"\n"
    );
    Ok(fs::write(project.join("Cargo.toml"), manifest)?)
}
