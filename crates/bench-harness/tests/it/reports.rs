use std::fs;

use crate::{Lab, assert_says, expect, files};

#[test]
fn a_whole_study_gives_every_output_and_the_records_give_them_again() {
    let lab = Lab::new();
    assert_says(&expect(0, &mut lab.study("")), "26 runs on 4 instance files");
    for record in lab.records() {
        let outcome = &record["outcome"];
        assert!(outcome["status"] == "optimal" || record["method"] == "corner-explicit", "{record}");
        assert!(outcome["root_bound"].as_f64().unwrap() > 0.0 && outcome["cpu_seconds"].is_f64(), "{record}");
    }
    assert_says(&lab.read("out/tables/table2-solved.csv"), "corner,4,100.0,636,88.3");

    let outputs = || {
        let paths = [
            files(&lab.path("out/tables")),
            files(&lab.path("out/figures")),
            vec![lab.path("out/report.html")],
        ];
        paths.concat().into_iter().map(|path| (fs::read_to_string(&path).unwrap(), path)).collect::<Vec<_>>()
    };
    let first = outputs();
    assert_eq!(first.len(), (9 * 3 + 1) + 14 + 1);
    for (text, path) in &first {
        assert!(!text.contains("NaN") && !text.contains("a lab"), "{}", path.display());
        fs::remove_file(path).unwrap();
    }
    assert!(!(lab.read("out/study.json") + &lab.read("out/records.jsonl")).contains("a lab"));

    fs::remove_dir_all(lab.path("data")).unwrap();
    fs::remove_dir_all(lab.path("out/work")).unwrap();
    expect(0, &mut lab.program("--report-only --out out"));
    assert!(first == outputs());
}

#[test]
fn a_bound_above_an_optimum_fails_the_study_and_is_never_filed() {
    let lab = Lab::new();
    expect(0, &mut lab.study("--method auto"));
    lab.edit_records(|records| records[0]["outcome"]["root_bound"] = 1e4.into());
    for mut command in [lab.study("--method auto"), lab.program("--out out --write-optima optima.tsv")] {
        assert_says(&expect(1, &mut command), "12_2_0.85_1.00_0: `auto` claims the root bound 10000.000000");
    }
    assert_says(&lab.read("out/report.html"), "THE STUDY FAILED");
    assert!(!lab.path("optima.tsv").exists());
}

#[test]
fn written_optima_bind_later_studies() {
    let lab = Lab::new();
    expect(0, &mut lab.study("--method auto"));
    assert_says(&expect(0, &mut lab.program("--out out --write-optima optima.tsv")), "Added 4 ");
    assert_says(&expect(0, &mut lab.program("--out out --write-optima optima.tsv")), "Added 0 ");
    expect(0, &mut lab.program("--report-only --out out --optima optima.tsv"));

    lab.edit_records(|records| {
        for key in ["objective", "bound", "root_bound"] {
            records[0]["outcome"][key] = 1.0.into();
        }
    });
    expect(0, &mut lab.program("--report-only --out out"));
    assert_says(
        &expect(1, &mut lab.program("--report-only --out out --optima optima.tsv")),
        "the known optimum is",
    );
}

#[test]
fn a_switched_step_is_in_the_records_and_the_report() {
    let lab = Lab::new();
    assert_says(
        &expect(0, &mut lab.study("--method auto --without enumeration")),
        "altered: without enumeration.",
    );
    assert_eq!(lab.records()[0]["settings"]["steps"]["enumeration"], false);
}

#[test]
fn a_limit_is_an_outcome() {
    let lab = Lab::new();
    expect(0, &mut lab.study("--method auto --memory-limit 1"));
    assert!(lab.records().iter().all(|record| record["outcome"]["status"] == "memory_limit"));
    assert_says(&lab.read("out/tables/table2-solved.csv"), "auto,0,0.0");
}

#[test]
fn the_committed_studies_still_open_and_agree_with_the_optima_on_file() {
    let lab = Lab::new();
    let results = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../results");
    let first_format = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/version-1");
    let studies = files(&results).into_iter().filter(|folder| folder.join("study.json").exists());
    for (index, study) in studies.chain([first_format]).enumerate() {
        let copy = lab.path(&index.to_string());
        fs::create_dir(&copy).unwrap();
        for name in ["study.json", "records.jsonl"] {
            fs::copy(study.join(name), copy.join(name)).unwrap();
        }
        assert_says(&expect(0, &mut lab.program(&format!("--report-only --out {index}"))), "| Solved |");
    }
}
