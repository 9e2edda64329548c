//! Statuses, values and the JSON contract of `solve`.

use serde_json::{Value, json};
use vrpsd_model::testing::brute_force;
use vrpsd_model::{DemandLaw, Fleet, Solution};

use crate::{Desk, STOPS, assert_has, number};

#[test]
fn every_method_and_engine_reports_the_optimum() {
    let (desk, instance) = Desk::with_instance(10, 3);
    let optimum = brute_force(&instance).unwrap().objective();
    for method in ["auto", "corner", "lagrange", "benders", "parada"] {
        for engine in vrpsd_bc::Engine::AVAILABLE {
            let report = desk.json(&format!("solve a.svrp --method {method} --lp {engine} --threads 1"));
            assert_eq!(report["status"], "optimal");
            let solution =
                Solution::new(&instance, serde_json::from_value(report["routes"].clone()).unwrap()).unwrap();
            assert_eq!(number(&report["objective"]), solution.objective());
            assert_eq!(
                number(&report["travel_cost"]) + number(&report["recourse_cost"]),
                solution.objective()
            );
            assert!(
                (solution.objective() - optimum).abs() < 1e-6
                    && (number(&report["bound"]) - optimum).abs() < 1e-4
            );
            assert_eq!([&report["settings"]["method"], &report["settings"]["lp"]], [method, engine.name()]);
            assert_eq!(report["network"], desk.json("info a.svrp")["network"]);
        }
    }
}

#[test]
fn model_flags_change_the_problem() {
    let (desk, instance) = Desk::with_instance(9, 2);
    let cases = [
        (
            "--demand poisson --vehicles free",
            instance.clone().with_law(DemandLaw::Poisson).with_fleet(Fleet::Free),
        ),
        ("--demand FIXED --vehicles 4", instance.with_law(DemandLaw::Fixed).with_fleet(Fleet::Exactly(4))),
    ];
    for (flags, instance) in cases {
        let objective = number(&desk.json(&format!("solve a.svrp {flags}"))["objective"]);
        assert!((objective - brute_force(&instance).unwrap().objective()).abs() < 1e-6, "{flags}");
    }
}

#[test]
fn steps_can_be_switched_without_changing_the_optimum() {
    let (desk, instance) = Desk::with_instance(12, 3);
    let report = desk.json("solve a.svrp --without ng-routes,enumeration --with corner-cuts");
    let is_on = |step: &str| report["settings"]["steps"].as_array().unwrap().contains(&json!(step));
    assert_eq!(["fixing", "ng-routes", "enumeration", "corner-cuts"].map(is_on), [true, false, false, true]);
    assert!((number(&report["objective"]) - brute_force(&instance).unwrap().objective()).abs() < 1e-6);
}

#[test]
fn what_does_not_suit_a_method_is_refused() {
    let (desk, _) = Desk::with_instance(12, 3);
    assert_has(&desk.refusal("solve a.svrp --method parada --with ng-routes"), "no step `ng-routes`");
    let arcs = desk.json("info a.svrp")["network"]["arcs"].to_string();
    assert_has(&desk.refusal("solve a.svrp --method corner --max-arcs 10 --json"), &arcs);
}

#[test]
fn the_manual_lists_every_json_key() {
    fn keys(value: &Value) -> Vec<String> {
        match value {
            Value::Array(items) => items.iter().flat_map(keys).collect(),
            Value::Object(object) => {
                let nested =
                    object.iter().filter(|(key, _)| *key != "cuts").flat_map(|(_, value)| keys(value));
                object.keys().cloned().chain(nested).collect()
            }
            _ => Vec::new(),
        }
    }
    let (desk, _) = Desk::with_instance(6, 2);
    let manual = crate::usage::manual();
    for line in ["solve a.svrp --out a.sol", "check a.svrp a.sol --simulate 9", "info a.svrp"] {
        keys(&desk.json(line)).iter().for_each(|key| assert!(manual.contains(&format!("`{key}`")), "{key}"));
    }
}

#[test]
fn infeasibility_is_a_status_with_a_reason_and_a_hint() {
    let desk = Desk::new().with("stops.csv", STOPS);
    let report = desk.json("solve stops.csv --capacity 6 --vehicles 2");
    assert_eq!(
        [&report["status"], &report["objective"], &report["routes"]],
        [&json!("infeasible"), &Value::Null, &Value::Null]
    );
    assert_has(report["hint"].as_str().unwrap(), "--vehicles 3");

    let (stdout, stderr) = desk.run("solve stops.csv --capacity 4.5 --out a.sol --plot a.svg", 0);
    assert_has(&stdout, "customer 2 (Café Müller) exceeds the capacity");
    assert_has(&stderr, "a.sol is not written");
    assert_has(&desk.read("a.svg"), "infeasible");
    assert!(!desk.path("a.sol").exists());
}

#[test]
fn a_limit_is_a_status_and_keeps_the_start() {
    let (desk, instance) = Desk::with_instance(80, 6);
    let singles: String = instance.customers().map(|v| format!("Route #{v}: {v}\n")).collect();
    let desk = desk.with("start.sol", &singles);
    let start = number(&desk.json("check a.svrp start.sol --vehicles free")["objective"]);
    for (limit, status) in [("--time-limit 0", "time_limit"), ("--memory-limit 1K", "memory_limit")] {
        let report = desk.json(&format!("solve a.svrp --vehicles free --start start.sol {limit}"));
        assert_eq!(report["status"], status);
        assert!(number(&report["objective"]) <= start);
    }
    assert_has(&desk.refusal("solve a.svrp --start start.sol"), "must be exactly 6");
}

#[test]
fn progress_is_quiet_off_a_terminal_unless_asked_for() {
    let (desk, _) = Desk::with_instance(8, 2);
    assert_eq!(desk.run("solve a.svrp", 0).1, "");
    assert_has(&desk.run("solve a.svrp --progress", 0).1, "incumbent");
}

#[cfg(unix)]
#[test]
fn signals_report_the_best_solution_so_far() {
    ["INT", "TERM", "HUP"].into_iter().for_each(assert_reports_on);
}

#[cfg(unix)]
#[test]
fn reading_obeys_the_time_limit() {
    use std::process::Stdio;

    let (desk, _) = Desk::with_instance(8, 2);
    let mut command = desk.command("solve /dev/stdin --json --time-limit 0");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    let report: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert!(report["status"] == "time_limit" && report.get("routes") == Some(&Value::Null));
}

#[cfg(unix)]
fn assert_reports_on(signal: &str) {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let (desk, _) = Desk::with_instance(200, 12);
    let mut command = desk.command("solve a.svrp --json --progress --threads 1 --time-limit 120 --out a.sol");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A gap is shown once there are both a solution and a bound.
    BufReader::new(child.stderr.take().unwrap()).lines().find(|line| line.as_ref().unwrap().contains('%'));
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success());
    assert_eq!(report["status"], "interrupted");
    assert!(number(&report["bound"]) < number(&report["objective"]));
    assert_eq!(desk.json("check a.svrp a.sol")["objective"], report["objective"]);
}
