//! The public SMPS files.

use std::path::PathBuf;

use smps::corner_cuts::{Method, Status};
use smps::{Files, Program, Scenarios};

use crate::solve;

fn data() -> PathBuf {
    std::env::var_os("CORNER_DATA").expect("CORNER_DATA is set").into()
}

fn read(name: &str) -> Result<Program, smps::Error> {
    Program::read(&Files::find(&[data().join("smps").join(name)])?)
}

/// Beyond 100 scenarios, only the methods that take under a second run here; the benchmark checks the rest.
fn assert_methods_find(program: &Program, optimum: f64) {
    let methods =
        if program.scenario_count() > 100.0 { &[Method::Auto, Method::Benders] } else { Method::ALL };
    for &method in methods {
        let outcome = solve(program, method);
        assert_eq!(outcome.status, Status::Optimal);
        let error = (outcome.objective().unwrap() - optimum).abs();
        assert!(error <= 2e-6 * optimum.abs(), "{} by {method}: off by {error}", program.name());
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn the_reference_optima_are_found() {
    let table = std::fs::read_to_string(data().join("smps.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for line in table.lines().skip(1) {
        let [core, time, stoch, scenarios, optimum] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [core, time, stoch] = [core, time, stoch].map(|name| data().join("smps").join(name));
        let files = Files::find(std::slice::from_ref(&stoch)).unwrap();
        assert_eq!(files, Files { core, time, stoch });
        let program = Program::read(&files).unwrap();
        assert_eq!(program.scenario_count(), scenarios.parse::<f64>().unwrap());
        assert_methods_find(&program, optimum.parse().unwrap());
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn the_other_files_agree_with_their_extensive_forms() {
    for name in ["4node-32.sto", "airl-second.sto", "baa99.sto", "env-15.sto", "fxm-2-16.sto", "pgp2.sto"] {
        let program = read(name).unwrap();
        assert_methods_find(&program, solve(&program, Method::Extensive).objective().unwrap());
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn what_cannot_be_solved_is_refused_by_name() {
    for (name, cause) in [("pltexpa-3.cor", "3 stages"), ("ssn.cor", "about 1.0e70")] {
        let error = read(name).and_then(|program| program.problem(Scenarios::All)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn integer_recourse_has_the_published_optima() {
    for (name, optimum) in [
        ("smps/sslp_5_25-50.sto", -121.6),
        ("siplib/sslp_5_25_100.sto", -127.37),
        ("siplib/sslp_10_50_50.sto", -364.64),
        ("siplib/sslp_15_45_15.sto", -253.602),
    ] {
        let program = Program::read(&Files::find(&[data().join(name)]).unwrap()).unwrap();
        let outcome = solve(&program, Method::Auto);
        assert!(
            outcome.status == Status::Optimal && (outcome.bound - optimum).abs() < 1e-3,
            "{name}: {}",
            outcome.bound
        );
    }
}
