//! The public instances; the slower sets are sampled.

use std::path::PathBuf;

use vrpsd_model::io::{ReadOptions, Rounding, read_instance};
use vrpsd_model::{DemandLaw, Fleet, Instance, Recourse};

use crate::{Budget, Settings, Status, solve};

fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var("CORNER_DATA").expect("CORNER_DATA names the public data")).join(name)
}

fn instance(name: &str) -> Instance {
    read_instance(data(name), &Default::default()).unwrap().instance
}

fn rows(table: &str) -> Vec<Vec<String>> {
    std::fs::read_to_string(data(table))
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

fn assert_proves(instance: &Instance, value: &str, tolerance: f64) {
    let outcome = solve(instance, &Settings::default(), &Budget::unlimited(), |_| {}).unwrap();
    let (found, value) = (outcome.objective().unwrap(), value.parse::<f64>().unwrap());
    assert_eq!(outcome.status, Status::Optimal, "{}", instance.name());
    assert!((found - value).abs() <= tolerance, "{}: {found} against {value}", instance.name());
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn every_value_of_the_paper_s_instances() {
    for row in rows("parada.tsv") {
        let fleet = Fleet::Exactly(row[1].parse().unwrap());
        assert_proves(&instance(&format!("parada/{}.svrp", row[0])).with_fleet(fleet), &row[2], 1e-3);
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn poisson_demands() {
    for row in rows("poisson.tsv").iter().filter(|row| row[2] == "yes").step_by(4) {
        assert_proves(&instance(&format!("cvrplib/{}.vrp", row[0])), &row[1], 0.01);
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn a_deviation_for_each_customer() {
    for row in rows("jabali.tsv").iter().filter(|row| row[0].starts_with("40_")) {
        assert_proves(&instance(&format!("jabali/{}", row[0])), &row[1], 0.01);
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn fixed_demands() {
    for (name, value) in [("A-n32-k5", "784"), ("E-n13-k4", "247")] {
        assert_proves(&instance(&format!("cvrplib/{name}.vrp")).with_law(DemandLaw::Fixed), value, 1e-9);
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn restocking_and_scenarios() {
    for row in rows("variants.tsv") {
        let mut options = ReadOptions::default();
        match row[1].split_once(' ') {
            Some(("--demand", _)) => options.law = Some(DemandLaw::Scenarios),
            _ => (options.recourse, options.rounding) = (Some(Recourse::Restocking), Some(Rounding::None)),
        }
        options.fleet =
            row[1].split_once("--vehicles ").map(|(_, count)| Fleet::Exactly(count.parse().unwrap()));
        assert_proves(&read_instance(data(&row[0]), &options).unwrap().instance, &row[2], 0.01);
    }
}
