//! `corner-benders` as a user runs it.

mod blocks;
#[path = "../../../../compat/replay.rs"]
mod replay;
mod smps;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/samples").join(name)
}

fn solve(file: &Path, flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_corner-benders")).arg("solve").arg(file).args(flags).output().unwrap()
}

fn report(output: &Output) -> Value {
    assert_eq!(output.status.code(), Some(0), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// `text` with its one occurrence of `old` replaced.
fn edited(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

#[test]
fn the_last_releases_commands_and_files_still_work() {
    replay::assert_json_is_kept(env!("CARGO_BIN_EXE_corner-benders").as_ref());
}
