//! The `vrpsd` command, run as its users run it.

mod check;
mod files;
#[path = "../../../../compat/replay.rs"]
mod replay;
mod solve;
mod usage;
mod variants;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use vrpsd_model::io::write_svrp;
use vrpsd_model::{Instance, generate};

const STOPS: &str = "\
name,x,y,demand,deviation
Depot,0,0,0,0
\"Smith & <Sons>, Ltd\",3,4,4,1
Café Müller,1.5,-2,5,1.5
=1+1,-7,1,3,0.5
";

/// An empty folder to run commands in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.path(name), text).unwrap();
        self
    }

    /// A desk with a generated instance in `a.svrp`.
    fn with_instance(vertices: usize, vehicles: usize) -> (Self, Instance) {
        let instance = generate(vertices, vehicles, 0.9, 1).unwrap();
        (Self::new().with("a.svrp", &write_svrp(&instance).unwrap()), instance)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vrpsd"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Standard output and standard error of a command that must end with `code`.
    fn run(&self, line: &str, code: i32) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(status.code(), Some(code), "vrpsd {line}\n{stdout}\n{stderr}");
        (stdout, stderr)
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), 0).0).unwrap()
    }

    /// The message of a command that must be refused before it prints any result.
    fn refusal(&self, line: &str) -> String {
        let (stdout, stderr) = self.run(line, 2);
        assert_eq!(stdout, "");
        stderr
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

#[test]
fn the_last_releases_commands_and_files_still_work() {
    replay::assert_json_is_kept(env!("CARGO_BIN_EXE_vrpsd").as_ref());
}
