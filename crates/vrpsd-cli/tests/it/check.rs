//! `check`, with and without simulation.

use serde_json::{Value, json};

use crate::{Desk, STOPS, assert_has, number};

#[test]
fn a_route_is_costed_in_the_direction_given() {
    // The load reaches the capacity at the second stop, so that stop fails half of the time.
    let desk = Desk::new()
        .with("stops.csv", "name,x,y,demand,sd\nDepot,0,0,,\nNear,3,0,5,0.1\nFar,3,4,5,0.1\n")
        .with("out.sol", "Route #1: 1 2\nCost 12\n")
        .with("back.sol", "Route #1: 2 1\nCost 15\n");
    let report = desk.json("check stops.csv out.sol --capacity 10");
    let route = json!({
        "stops": [1, 2], "names": ["Near", "Far"], "load": 10.0,
        "travel_cost": 12.0, "recourse_cost": 5.0, "failure_probability": 0.5,
        "length": 12.0, "thresholds": null, "restock_also": null,
    });
    assert_eq!((&report["objective"], &report["route_details"][0]), (&json!(17.0), &route));
    assert_has(&report["notes"].to_string(), "states 12, which is its travel alone");
    assert_has(&report["notes"].to_string(), "route 1 would cost 2.00 less");
    assert_eq!(desk.json("check stops.csv back.sol --capacity 10")["notes"], json!([]));
}

#[test]
fn a_wrong_solution_is_rejected_with_every_fault() {
    let desk = Desk::new().with("stops.csv", STOPS).with("a.sol", "Route #1: 1 3 3\nRoute #2: 4\n");
    let (stdout, _) = desk.run("check stops.csv a.sol --capacity 9 --vehicles 1", 1);
    for fault in
        ["again on route 1", "mean load of 10", "visits 4", "2 (Café Müller) is not visited", "exactly 1"]
    {
        assert_has(&stdout, fault);
    }
    let report: Value =
        serde_json::from_str(&desk.run("check stops.csv a.sol --capacity 9 --json", 1).0).unwrap();
    assert_eq!((&report["feasible"], report["faults"].as_array().unwrap().len()), (&json!(false), 4));
}

#[test]
fn the_simulated_interval_holds_the_formula() {
    let desk = Desk::new().with("stops.csv", STOPS).with("a.sol", "Route #1: 1 2\nRoute #2: 3\n");
    let line = "check stops.csv a.sol --capacity 9 --simulate 20000";
    let report = desk.json(line);
    let [low, high] = [0, 1].map(|end| number(&report["simulation"]["interval"][end]));
    assert!((low..high).contains(&number(&report["objective"])) && high - low < 0.1);
    assert_eq!(desk.json(line), report);
    assert_ne!(desk.json(&format!("{line} --seed 1"))["simulation"]["mean"], report["simulation"]["mean"]);
    assert_has(&desk.run(line, 0).0, "95 % confidence interval");
}
