use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use serde_json::Value;

use crate::{Lab, assert_says, expect, files};

#[test]
fn a_killed_study_resumes_and_keeps_what_it_had() {
    assert_eq!(resume_after(libc::SIGKILL), "");
}

#[test]
fn a_terminated_study_says_how_to_go_on() {
    assert_says(&resume_after(libc::SIGTERM), "the same command resumes");
}

/// Ends a study with `signal`, resumes it, and returns its last words.
fn resume_after(signal: i32) -> String {
    let lab = Lab::new();
    let mut child = lab
        .study("--method parada,corner,auto --jobs 1")
        .stderr(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    lines.find(|line| line.as_ref().unwrap().starts_with("[ 3/12]")).unwrap().unwrap();
    // SAFETY: the process is this test's child, and has not been waited for.
    unsafe { libc::kill(child.id().cast_signed(), signal) };
    let words = lines.map_while(Result::ok).filter(|line| !line.starts_with('[')).collect();
    child.wait().unwrap();

    let parse = |path| serde_json::from_slice::<Value>(&fs::read(path).unwrap()).unwrap();
    let mut before: Vec<_> = files(&lab.path("out/work/records")).into_iter().map(parse).collect();
    before.extend(lab.records());
    assert!(before.len() >= 3);

    expect(0, &mut lab.study("--method parada,corner,auto"));
    let after = lab.records();
    assert_eq!(after.len(), 12);
    assert!(before.iter().all(|record| after.contains(record)));
    assert!(after.iter().all(|record| record["outcome"]["status"] != "crashed"));
    words
}

#[test]
fn a_kill_while_gathering_doubles_nothing() {
    let lab = Lab::new();
    expect(0, &mut lab.study("--method auto"));
    let records = lab.records();
    // What such a kill leaves: a record in both places, and half of a draft.
    fs::write(lab.path("out/work/records/twin.json"), records[0].to_string()).unwrap();
    fs::write(lab.path("out/work/records/.tmpAbc"), &records[1].to_string()[..40]).unwrap();
    assert_says(&expect(0, &mut lab.study("--method auto")), "4 already, 0 to go");
    assert_eq!(lab.records(), records);
}

#[test]
fn a_crash_stands_until_it_is_retried() {
    let lab = Lab::new();
    expect(0, &mut lab.study("--method auto"));
    lab.edit_records(|records| records[0]["outcome"]["status"] = "crashed".into());
    assert_says(&expect(0, &mut lab.study("--method auto")), "auto on 12_2_0.85_1.00_0 failed");
    assert_says(&expect(0, &mut lab.study("--method auto --retry")), "3 already, 1 to go");
    assert_eq!(lab.records()[0]["outcome"]["status"], "optimal");
}

#[test]
fn a_wider_selection_adds_to_a_study() {
    let lab = Lab::new();
    expect(0, &mut lab.study("--method auto -k 2"));
    assert_says(&expect(0, &mut lab.study("--method auto")), "2 already, 2 to go");
    assert_eq!(lab.records().len(), 4);
}

#[test]
fn the_last_releases_study_opens_whole_and_grows() {
    let (lab, stored) =
        (Lab::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../compat/release/study"));
    fs::create_dir(lab.path("out")).unwrap();
    for name in ["study.json", "records.jsonl"] {
        fs::copy(stored.join(name), lab.path("out").join(name)).unwrap();
    }
    let records = lab.records();
    expect(0, &mut lab.program("--report-only --out out"));
    for name in ["runs.csv", "summary.csv"] {
        assert_eq!(lab.read(&format!("out/tables/{name}")), fs::read_to_string(stored.join(name)).unwrap());
    }
    let flags =
        "--vertices 8 -k 2 --per-class 2 --method auto,corner,parada --time-limit 60 --mix-builds --out out";
    if vrpsd_bc::Engine::default() == vrpsd_bc::Engine::Clp {
        assert_says(&expect(0, &mut lab.program(flags)), "3 already, 3 to go");
        assert!(records.iter().all(|record| lab.records().contains(record)));
    }
}
