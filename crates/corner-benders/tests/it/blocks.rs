//! `strengthen`, and `solve` on block models.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use mip_files::Model;
use serde_json::Value;

use crate::{edited, fixture, report};

fn run(folder: &Path, words: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_corner-benders"))
        .current_dir(folder)
        .args(words.split(' '))
        .output()
        .unwrap()
}

/// A folder with the sample, which maximises, and is given a constant here.
fn sample() -> tempfile::TempDir {
    let (folder, text) = (tempfile::tempdir().unwrap(), fs::read_to_string(fixture("trucks.lp")).unwrap());
    fs::write(folder.path().join("trucks.lp"), edited(&text, "profit:", "profit: 0.25 +")).unwrap();
    folder
}

fn is_near(value: &Value, expected: f64) -> bool {
    value.as_f64().is_some_and(|value| (value - expected).abs() <= 2e-6 * expected.abs())
}

#[test]
fn the_written_model_is_the_original_with_the_bound_and_the_same_optimum() {
    let folder = sample();
    let (folder, original) = (folder.path(), Model::read(&folder.path().join("trucks.lp")).unwrap());
    let plain = report(&run(folder, "solve trucks.lp --method extensive --json"));
    for method in ["corner", "lagrange"] {
        let cuts =
            report(&run(folder, &format!("strengthen trucks.lp --out out.mps.gz --method {method} --json")));
        let [lp, dw] = ["lp_bound", "dw_bound"].map(|key| cuts[key].as_f64().unwrap());
        assert!(
            cuts["status"] == "optimal" && cuts["blocks"] == 12 && is_near(&cuts["strengthened_bound"], dw)
        );
        assert!(plain["objective"].as_f64().unwrap() <= dw + 1e-6 && dw < lp - 1.0);

        let written = Model::read(&folder.join("out.mps.gz")).unwrap();
        assert_eq!((&written.columns, written.maximise, written.constant), (&original.columns, true, 0.25));
        assert!(
            original
                .rows
                .iter()
                .zip(&written.rows)
                .all(|(old, new)| old.name == new.name && old.upper == new.upper)
        );
        assert_eq!(
            cuts["cuts"][method.replace("lagrange", "lagrangian")],
            written.rows.len() - original.rows.len()
        );
        let again = report(&run(
            folder,
            "strengthen out.mps.gz --out again.mps --time-limit 1 --method lagrange --json",
        ));
        assert!(is_near(&again["lp_bound"], dw), "{again}");
        assert_eq!(
            report(&run(folder, "solve out.mps.gz --method extensive --json"))["objective"],
            plain["objective"]
        );
    }
    for method in ["auto", "corner", "lagrange"] {
        let solved = report(&run(
            folder,
            &format!("solve trucks.lp --dec auto --method {method} --out best.sol --json"),
        ));
        let x: Vec<f64> = original
            .columns
            .iter()
            .map(|column| solved["solution"][&column.name].as_f64().unwrap_or(0.0))
            .collect();
        assert!(
            solved["status"] == "optimal"
                && solved["objective"] == plain["objective"]
                && solved["bound"] == plain["objective"]
        );
        assert!(
            original.violation(&x).is_none_or(|worst| worst.amount <= 0.0)
                && solved["objective"] == original.objective(&x)
        );
        assert_eq!(fs::read_to_string(folder.join("best.sol")).unwrap(), original.to_sol(&x));
    }
}

#[test]
fn detected_blocks_are_written_and_then_found_beside_the_model() {
    let folder = sample();
    let first = run(folder.path(), "strengthen trucks.lp --out a.mps --write-dec trucks.dec");
    assert!(String::from_utf8_lossy(&first.stderr).contains("found 12 blocks of 1 row, and 28 master rows"));
    assert_eq!(
        report(&run(folder.path(), "strengthen trucks.lp --out b.mps --threads 2 --json"))["settings"]["dec"],
        "trucks.dec"
    );
    assert_eq!(
        fs::read(folder.path().join("a.mps")).unwrap(),
        fs::read(folder.path().join("b.mps")).unwrap()
    );
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let folder = sample();
    fs::write(folder.path().join("unknown.dec"), "NBLOCKS 1\nBLOCK 1\nload_wet_t1\n").unwrap();
    fs::write(folder.path().join("twice.dec"), "NBLOCKS 2\nBLOCK 1\norder1\nBLOCK 2\norder1\n").unwrap();
    for (words, cause) in [
        ("strengthen trucks.lp --out out.mps --dec unknown.dec", "unknown.dec:3"),
        ("solve trucks.lp --out out.mps --dec twice.dec", "twice.dec:5"),
        ("strengthen trucks.lp --out trucks.lp", "trucks.lp"),
        ("strengthen absent.lp --out out.mps", "absent.lp"),
        ("solve trucks.lp --method benders", "stochastic programs"),
    ] {
        let output = run(folder.path(), words);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(cause), "{words}: {message}");
        assert!(!folder.path().join("out.mps").exists());
    }
}

#[test]
fn an_empty_block_is_a_status_and_a_row_that_says_so() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("odd.lp"),
        "Minimize\n x\nSubject To\n odd: 2 x + 2 y = 1\nBinary\n x y\nEnd\n",
    )
    .unwrap();
    fs::write(folder.path().join("odd.dec"), "NBLOCKS 1\nBLOCK 1\nodd\n").unwrap();
    for words in ["strengthen odd.lp --out out.mps --json", "solve odd.lp --json", "solve out.mps --json"] {
        assert_eq!(report(&run(folder.path(), words))["status"], "infeasible", "{words}");
    }
}

#[test]
#[ignore = "needs the public instances in CORNER_DATA"]
fn the_public_pairs_have_their_published_bounds_and_optima() {
    let data = Path::new(&std::env::var_os("CORNER_DATA").expect("CORNER_DATA names a folder")).to_owned();
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for line in
        fs::read_to_string(data.join("blocks.tsv")).unwrap().lines().filter(|line| line.contains(".gz"))
    {
        let [name, _, bound, optimum] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let model = data.join("blocks").join(name);
        // No method proves noswot in seconds.
        let (method, is_hard) =
            if name.starts_with("noswot") { ("lagrange", true) } else { ("corner", false) };
        let cuts = report(&run(
            folder.path(),
            &format!("strengthen {} --out out.mps --method {method} --json", model.display()),
        ));
        assert!(
            ["dw_bound", "strengthened_bound"].iter().all(|&key| is_near(&cuts[key], bound.parse().unwrap())),
            "{cuts}"
        );
        if !is_hard {
            let solved = report(&run(folder.path(), &format!("solve {} --json", model.display())));
            assert!(
                solved["status"] == "optimal" && is_near(&solved["objective"], optimum.parse().unwrap()),
                "{solved}"
            );
        }
        count += 1;
    }
    assert_eq!(count, 5);
}

#[test]
fn models_that_trouble_the_searches_are_proven() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    for (name, optimum) in [("stale-bound", -173.1), ("endless-dive", -25.35)] {
        for method in ["auto", "corner", "extensive"] {
            let solved = report(&run(&folder, &format!("solve {name}.mps --method {method} --json")));
            assert!(solved["status"] == "optimal" && is_near(&solved["objective"], optimum), "{solved}");
        }
    }
}
