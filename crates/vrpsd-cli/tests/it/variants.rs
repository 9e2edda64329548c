//! Restocking, past demands, one-way roads and fleets, from files to reports.

use serde_json::json;

use crate::{Desk, STOPS, assert_has, number};

fn dairy() -> Desk {
    let sample = |name: &str| {
        std::fs::read_to_string(format!("{}/../../data/samples/dairy-{name}.csv", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    ["stops", "spring", "summer"]
        .iter()
        .fold(Desk::new(), |desk, name| desk.with(&format!("{name}.csv"), &sample(name)))
}

#[test]
fn past_orders_become_a_sheet_a_picture_and_a_plan_that_other_days_can_try() {
    let (desk, model) = (dairy(), "--capacity 50 --recourse restocking --history");
    let outputs = "--savings --out a.sol --plot a.svg --itinerary a.csv --threads 1";
    let report = desk.json(&format!("solve stops.csv {model} spring.csv {outputs}"));
    assert_eq!((&report["status"], &report["settings"]["scenarios"]), (&json!("optimal"), &json!(60)));
    let (objective, other) = (number(&report["objective"]), &report["mean_demand_plan"]);
    assert!(number(&other["travel_cost"]) < number(&report["travel_cost"]));
    assert!(number(&other["saving"]) > 0.0 && number(&other["objective"]) > objective);
    assert_has(&desk.read("a.svg"), "the driver refills");
    assert_has(&desk.read("a.csv"), "failure_probability,threshold");

    let again = desk.json(&format!("check stops.csv a.sol {model} spring.csv --simulate 40000"));
    let [low, high] = [0, 1].map(|end| number(&again["simulation"]["interval"][end]));
    assert!(number(&again["objective"]) == objective && (low.midpoint(high) - objective).abs() < high - low);
    let later = desk.json(&format!("check stops.csv a.sol {model} summer.csv"));
    assert_ne!(later["objective"], report["objective"]);
    for route in 0..3 {
        assert_eq!(later["route_details"][route]["thresholds"], report["route_details"][route]["thresholds"]);
    }
    assert_has(
        &desk.run(&format!("check stops.csv a.sol {model} summer.csv"), 0).0,
        "refill at the depot if less than",
    );
}

#[test]
fn busier_days_are_costed_though_their_mean_does_not_fit() {
    let desk =
        Desk::new().with("stops.csv", "name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n").with("a.sol", "Route #1: 1 2\n");
    let desk = desk.with("days.csv", "day,A,B\n1,5,5\n2,5,9\n");
    let report = desk.json("check stops.csv a.sol --capacity 10 --history days.csv");
    assert_eq!(report["objective"], json!(12.0 + 10.0 / 2.0));
    assert_has(&report["notes"].to_string(), "mean load of 12");
}

#[test]
fn roads_have_a_direction_and_fleets_a_price_and_a_day() {
    let desk = Desk::new()
        .with("stops.csv", "name,demand\nDepot,0\nA,1\nB,1\n")
        .with("roads.csv", "0,4,1\n1,0,9\n2,7,0\n");
    let solve = |flags: &str| {
        desk.json(&format!("solve stops.csv --distances roads.csv --capacity 9 --demand fixed {flags}"))
    };
    assert_eq!(solve("")["objective"], json!(8.0));
    assert_eq!(solve("--max-vehicles 1")["routes"], json!([[2, 1]]));
    assert_eq!(solve("--vehicle-cost 10")["objective"], json!(19.0));
    assert_eq!(solve("--vehicle-cost 10 --max-length 10 --service-time 1")["objective"], json!(28.0));
    assert_has(&solve("--max-length 4")["reason"].to_string(), "customer 1 (A) is longer");
    assert_has(&solve("--max-length 8 --max-vehicles 1")["hint"].to_string(), "--max-length");
}

#[test]
fn the_paper_s_methods_refuse_each_variant_by_name() {
    let desk = Desk::new().with("stops.csv", STOPS);
    for (flags, name) in
        [("--recourse restocking", "restocking"), ("--max-length 99", "length"), ("--vehicle-cost 1", "cost")]
    {
        assert_has(
            &desk.refusal(&format!("solve stops.csv --capacity 9 --method corner --json {flags}")),
            name,
        );
    }
    assert_has(&desk.refusal("solve stops.csv --capacity 9 --demand scenarios"), "--history");
}
