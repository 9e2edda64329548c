//! The benchmark on integer recourse. It runs `corner-benders`, which a test of the workspace builds.

use std::fs;
use std::process::Command;

#[test]
fn the_methods_agree_on_a_generated_program() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_vrpsd-study"));
    command.args(["stochastic", "--time-limit", "60", "--model", "sslp-4-10-6-0"]);
    command.args(["--contender", "auto,corner,lagrange,highs", "--out"]).arg(folder.path());
    assert!(command.output().unwrap().status.success());
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("runs.jsonl").matches(r#""status":"optimal""#).count(), 4);
    assert_eq!(["margins", "roots"].map(|name| read(&format!("tables/{name}.csv")).lines().count()), [2, 4]);
}
