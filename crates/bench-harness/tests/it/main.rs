//! The study's program, driven as a user drives it.

mod blocks;
mod cluster;
mod public;
mod refusals;
mod reports;
mod resuming;
mod stochastic;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A folder of four tiny instances, and room for a study of them.
struct Lab {
    root: TempDir,
}

impl Lab {
    fn new() -> Self {
        // The awkward name tests the quoting of every command that is printed or submitted.
        let lab = Self { root: TempDir::with_prefix("it's a lab ").unwrap() };
        fs::create_dir(lab.path("data")).unwrap();
        for (k, seed) in [(2, 0), (2, 1), (5, 0), (5, 1)] {
            let instance = vrpsd_model::generate(12, k, 0.85, seed).unwrap();
            let text = vrpsd_model::io::write_svrp(&instance).unwrap();
            fs::write(lab.path(&format!("data/12_{k}_0.85_1.00_{seed}.svrp")), text).unwrap();
        }
        lab
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn program(&self, flags: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vrpsd-study"));
        command.args(flags.split_whitespace()).current_dir(self.root.path());
        command
    }

    /// The study of all four instances, into `out/`.
    fn study(&self, flags: &str) -> Command {
        self.program(&format!("--preset paper --data data --out out {flags}"))
    }

    fn records(&self) -> Vec<Value> {
        self.read("out/records.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn edit_records(&self, edit: impl FnOnce(&mut Vec<Value>)) {
        let mut records = self.records();
        edit(&mut records);
        let text: String = records.iter().map(|record| format!("{record}\n")).collect();
        fs::write(self.path("out/records.jsonl"), text).unwrap();
    }
}

/// Runs a command, checks its exit code, and returns all that it printed.
#[track_caller]
fn expect(code: i32, command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let text = String::from_utf8([stdout, stderr].concat()).unwrap();
    assert_eq!(status.code(), Some(code), "{text}");
    text
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "`{words}` is not in:\n{text}");
}

/// The visible files of a folder, in order.
fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap());
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
