//! `solve` on stochastic programs.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

use crate::{edited, fixture, report, solve};

const CORE: &str = include_str!("../../../../data/samples/bakery.cor");
const TIME: &str = include_str!("../../../../data/samples/bakery.tim");
const STOCH: &str = include_str!("../../../../data/samples/bakery.sto");
/// Two ovens and 80 of flour cost 100. On average 57.5 loaves are baked at 0.2, and 5 bought in at 4.
const OPTIMUM: f64 = 100.0 + 11.5 + 20.0;

fn run_with_core(core: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("p.cor", core), ("p.tim", TIME), ("p.sto", STOCH)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    solve(&folder.path().join("p.cor"), &["--json"])
}

#[test]
fn json_has_the_keys_of_the_contract() {
    let (time, stoch) = (fixture("bakery.tim"), fixture("bakery.sto"));
    for method in ["auto", "corner", "iterated-corner", "lagrange", "benders", "extensive"] {
        let flags =
            [time.to_str().unwrap(), stoch.to_str().unwrap(), "--json", "--threads", "2", "--method", method];
        let output = solve(&fixture("bakery.cor"), &flags);
        let report = report(&output);
        assert!(output.stderr.is_empty());
        assert_eq!([&report["status"], &report["settings"]["method"]], ["optimal", method]);
        assert_eq!(report["first_stage"]["OVENS"], 2.0);
        for key in ["objective", "bound"] {
            assert!((report[key].as_f64().unwrap() - OPTIMUM).abs() < 1e-6 * OPTIMUM);
        }
        assert!(
            ["root_bound", "root_seconds", "seconds", "nodes", "cuts"]
                .iter()
                .all(|key| report.get(key).is_some())
        );
        assert_eq!(report["cuts"]["corner"] != 0, method.ends_with("corner"), "{method}");
    }
}

#[test]
fn text_shows_the_result_and_admits_a_sample() {
    let text = |flags| String::from_utf8(solve(&fixture("bakery.sto"), flags).stdout).unwrap();
    assert!(
        text(&[]).contains("status     optimal\nobjective  131.5\n")
            && text(&[]).ends_with("  OVENS  2\n  FLOUR  80\n")
    );
    assert!(text(&["--sample", "7", "--seed", "3"]).contains("a sample of 7 out of 3, with seed 3"));
}

#[test]
fn every_status_exits_with_zero() {
    let outcome = |output: Output| {
        ["status", "objective", "bound", "first_stage"].map(|key| report(&output)[key].clone())
    };
    let only = |status: &str| [json!(status), Value::Null, Value::Null, Value::Null];
    assert_eq!(
        outcome(run_with_core(&edited(CORE, "ENDATA", " UP BND BUYIN 1\n UP BND FLOUR 50\nENDATA"))),
        only("infeasible")
    );
    assert_eq!(outcome(run_with_core(&edited(CORE, "RHS\n", " GIFT COST -1\nRHS\n"))), only("unbounded"));
    for (flag, value, status) in
        [("--time-limit", "0", "time_limit"), ("--memory-limit", "1", "memory_limit")]
    {
        assert_eq!(outcome(solve(&fixture("bakery.cor"), &["--json", flag, value])), only(status));
    }
    assert_eq!(report(&solve(&fixture("bakery.cor"), &["--json", "--root-only"]))["status"], "root_only");
}

/// Loaves are bought in by the batch of eight. Two ovens and 76 of flour cost 98. On average 56.5 loaves are baked
/// at 0.2, and three batches are bought on a quarter of the days.
#[test]
fn integer_recourse_under_a_general_first_stage_is_not_relaxed() {
    let batches = CORE.lines().map(|line| match line.split_whitespace().next() {
        Some("BUYIN") => " M 'MARKER' 'INTORG'\n BUYIN COST 32 ORDERS 8\n M 'MARKER' 'INTEND'",
        _ => line,
    });
    let core = edited(&batches.collect::<Vec<_>>().join("\n"), "ENDATA", " UP BND BUYIN 99\nENDATA");
    let report = report(&run_with_core(&core));
    assert_eq!([&report["status"], &report["settings"]["method_used"]], ["optimal", "extensive"]);
    assert!((report["objective"].as_f64().unwrap() - (98.0 + 11.3 + 24.0)).abs() < 1e-6, "{report}");
}

#[test]
fn a_maximum_is_reported_in_its_own_sign() {
    let mut core = edited(CORE, "ROWS", "OBJSENSE MAX\nROWS");
    for cost in ["30.0", " 0.5", " 0.2", " 4.0"] {
        core = edited(&core, &format!("COST              {cost}"), &format!("COST -{}", cost.trim()));
    }
    let report = report(&run_with_core(&core));
    assert!((report["objective"].as_f64().unwrap() + OPTIMUM).abs() < 1e-6);
    assert!(report["root_bound"].as_f64() > report["objective"].as_f64());
}

#[test]
fn bad_input_and_usage_exit_with_two() {
    let core = fixture("bakery.cor");
    for (output, expected) in [
        (run_with_core(&edited(CORE, "-40.0", "forty")), "p.cor:13: `forty` is not a number"),
        (run_with_core(""), "p.cor:1: the file is empty"),
        (solve(&fixture("missing.cor"), &[]), "missing.cor: it cannot be read"),
        (solve(&core, &["--sample", "4000000000"]), "too many scenarios"),
        (solve(&core, &["--sample", "0"]), "--sample"),
        (solve(&core, &["--time-limit", "-1"]), "zero or more"),
        (solve(&core, &["--time-limit", "nan"]), "zero or more"),
        (solve(&core, &["--method", "magic"]), "possible values"),
    ] {
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && output.stdout.is_empty() && message.contains(expected),
            "{message}"
        );
    }
}

#[test]
fn the_solution_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (core, path) = (fixture("bakery.cor"), folder.path().join("a.sol"));
    let out = path.to_str().unwrap();
    report(&solve(&core, &["--json", "--out", out, "--memory-limit", "8G", "--threads", "all"]));
    report(&solve(&core, &["--json", "--out", out, "--time-limit", "0s"]));
    let text = std::fs::read_to_string(&path).unwrap();
    let lines = text.lines().map(|line| line.split_once(' ').unwrap());
    let rounded = lines.map(|(name, value)| format!("{name} {:.6}", value.parse::<f64>().unwrap()));
    assert!(rounded.eq(["=obj= 131.500000", "OVENS 2.000000", "FLOUR 80.000000"]), "{text}");
    assert_eq!(solve(&core, &["--out", &format!("{out}/b.sol")]).status.code(), Some(2));
}

/// The core file is a pipe that stays open, so that the reading never ends by itself.
#[test]
fn reading_obeys_limits_and_signals() {
    for (start, signal, status) in [
        ("", libc::SIGINT, "interrupted"),
        ("", libc::SIGTERM, "interrupted"),
        ("", libc::SIGHUP, "interrupted"),
        ("trap '' HUP; set -- \"$@\" --time-limit 1;", libc::SIGHUP, "time_limit"),
    ] {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{start} exec \"$@\""), "sh", env!("CARGO_BIN_EXE_corner-benders")]);
        command.args(["solve", "--json", "/dev/stdin"]).args(["bakery.tim", "bakery.sto"].map(fixture));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds, so the program is reading once this returns.
        let mut pipe = child.stdin.take().unwrap();
        _ = pipe.write_all(&[b'\n'; 1 << 21]);
        // SAFETY: the process is this test's child, and has not been waited for.
        unsafe { libc::kill(child.id().cast_signed(), signal) };
        let report = report(&child.wait_with_output().unwrap());
        assert!(report["status"] == status && report.get("objective") == Some(&Value::Null), "{report}");
    }
}
