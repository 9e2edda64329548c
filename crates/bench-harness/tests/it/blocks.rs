//! The benchmark on block MIPs. It runs `corner-benders`, which a test of the workspace builds.

use std::fs;
use std::process::Command;

#[test]
fn it_resumes_and_fails_on_a_contradiction() {
    let folder = tempfile::tempdir().unwrap();
    let run = |contenders: &str| {
        let models = "mkap-2-2-12-1-0,gap-3-9-0-1,sscflp-3-6-2-0";
        let mut command = Command::new(env!("CARGO_BIN_EXE_vrpsd-study"));
        command.args(["blocks", "--time-limit", "60", "--model", models, "--contender", contenders, "--out"]);
        command.arg(folder.path()).output().unwrap()
    };
    let records = || fs::read_to_string(folder.path().join("runs.jsonl")).unwrap();
    assert!(run("highs").status.success());
    let first = records();
    assert!(run("highs,auto,highs+corner").status.success());
    assert!(
        records().starts_with(&first) && records().matches(r#""solve":{"status":"optimal""#).count() == 9
    );
    assert_eq!(fs::read_to_string(folder.path().join("tables/cuts.csv")).unwrap().lines().count(), 4);

    fs::write(
        folder.path().join("runs.jsonl"),
        records().replacen(r#""objective":-"#, r#""objective":-9"#, 1),
    )
    .unwrap();
    let output = run("highs");
    assert!(
        !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("rules out the optimum")
    );
}
