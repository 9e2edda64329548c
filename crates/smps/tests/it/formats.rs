//! Every feature of the format, and every way of saving a file.

use smps::corner_cuts::{Method, Status};
use smps::{Error, Files, Program, Scenarios};

use crate::{CORE, OPTIMUM, STOCH, TIME, edited, solve};

#[track_caller]
fn assert_optimum(core: &str, time: &str, stoch: &str, expected: f64) {
    let program = Program::parse(core, time, stoch).unwrap();
    for &method in Method::ALL {
        let found = solve(&program, method).objective();
        assert!(found.is_some_and(|found| (found - expected).abs() < 1e-6), "{method}: {found:?}");
    }
}

fn stoch(body: &str) -> String {
    format!("STOCH\n{body}\nENDATA")
}

#[test]
fn free_format_and_names_with_spaces() {
    assert_optimum(CORE, TIME, STOCH, OPTIMUM);
    let flush = |text: &str| {
        text.lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join("\t") + "\n")
            .collect::<String>()
    };
    assert_optimum(&flush(CORE), &flush(TIME), &flush(STOCH), OPTIMUM);
    assert_optimum(&CORE.to_lowercase(), TIME, STOCH, OPTIMUM);
    let spaced = |text: &str| {
        text.replace("ORDERS ", "ORD ERS").replace("ORDERS\n", "ORD ERS\n").replace("OVENS ", "OV ENS")
    };
    assert_optimum(&spaced(CORE), &spaced(TIME), &spaced(STOCH), OPTIMUM);
    assert_optimum(
        &edited(CORE, "    RHS       BUDGET           150.0", " BUDGET 1.5D2"),
        TIME,
        STOCH,
        OPTIMUM,
    );
}

#[test]
fn an_explicit_time_file() {
    let time = "TIME\nPERIODS EXPLICIT\n A\n B\nROWS\n BUDGET A\n HEAT B\n STOCK B\n ORDERS B\n\
                COLUMNS\n BAKE B\n OVENS A\n FLOUR A\n BUYIN B\nENDATA";
    assert_optimum(CORE, time, STOCH, OPTIMUM);
}

#[test]
fn every_kind_of_stoch_section_states_the_same_distribution() {
    for body in [
        "INDEP DISCRETE ADD\n RHS ORDERS -30 .25\n RHS ORDERS 0 .5\n RHS ORDERS 40 .25",
        "INDEP DISCRETE MULTIPLY\n RHS ORDERS .5 .25\n RHS ORDERS 1 .5\n RHS ORDERS 1.66666666667 .25",
        // Later realisations inherit from the first, and scenarios from their parents.
        "BLOCKS DISCRETE\n BL B DAY .1\n RHS ORDERS 30\n BL B DAY .5\n RHS ORDERS 60\n BL B DAY .15\n BL B .25\n RHS ORDERS 100",
        "SCENARIOS\n SC A ROOT .5 DAY\n SC B A .25 DAY\n RHS ORDERS 30\n SC C 'ROOT' .1\n RHS ORDERS 100\n SC D C .15 DAY",
    ] {
        assert_optimum(CORE, TIME, &stoch(body), OPTIMUM);
    }
}

#[test]
fn every_kind_of_number_can_be_random() {
    // With orders of 60 for certain, two ovens and 60 of flour cost 90, and baking costs 12.
    for (first, second, optimum) in [
        ("BAKE COST 0.2", "BAKE COST 0.6", 90.0 + 24.0),
        ("FLOUR COST 0.5", "FLOUR COST 0.7", 96.0 + 12.0),
        ("BAKE STOCK 1", "BAKE STOCK 1.5", 105.0 + 12.0),
        ("FLOUR STOCK -1", "FLOUR STOCK -0.5", 120.0 + 12.0),
        ("BUYIN HEAT 0", "BUYIN HEAT -1", 102.0),
        ("RHS COST 0", "RHS COST -10", 102.0 + 5.0),
        ("RANGE ORDERS -20", "RANGE ORDERS -30", 50.0 + 7.0),
        ("UP BND BAKE 60", "UP BND BAKE 50", 90.0 + 11.0 + 20.0),
        ("LO BND BUYIN 0", "LO BND BUYIN 10", 90.0 + 11.0 + 20.0),
        ("RHS BUDGET 150", "RHS BUDGET 50", 50.0 + 8.0 + 80.0),
    ] {
        assert_optimum(CORE, TIME, &stoch(&format!("INDEP\n {first} 0.5\n {second} DAY 0.5")), optimum);
    }
}

/// The least and the greatest value of a first-stage column X in a row R of this type.
fn range_of_x(row_type: char, tail: &str) -> [f64; 2] {
    ["MIN", "MAX"].map(|sense| {
        let core = format!("NAME\nOBJSENSE\n {sense}\nROWS\n N Z\n {row_type} R\n G S\nCOLUMNS\n X Z 1 R 1\n Y S 1\n{tail}\nENDATA");
        let program = Program::parse(&core, "TIME\nPERIODS\n X R A\n Y S B\nENDATA", "STOCH\nENDATA").unwrap();
        let outcome = solve(&program, Method::Auto);
        assert!(matches!(outcome.status, Status::Optimal | Status::Unbounded));
        let least = outcome.objective().unwrap_or(f64::NEG_INFINITY);
        if program.maximises() { -least } else { least }
    })
}

#[test]
fn ranges_and_every_bound_type() {
    const INF: f64 = f64::INFINITY;
    for (row_type, tail, expected) in [
        ('L', "RHS\n B R 5\nRANGES\n G R -2", [3.0, 5.0]),
        ('G', "RHS\n B R 5\nRANGES\n G R -2", [5.0, 7.0]),
        ('E', "RANGES\n G R 2\nRHS\n B R 5", [5.0, 7.0]),
        ('E', "RHS\n B R 5\nRANGES\n G R -2", [3.0, 5.0]),
        ('L', "RHS\n B R 5 Z 1", [-1.0, 4.0]),
        ('N', "", [0.0, INF]),
        ('N', "BOUNDS\n UP B X 4.5\n LO B X -1.5", [-1.5, 4.5]),
        ('N', "BOUNDS\n UI B X 4.5\n LI B X -1.5", [-1.0, 4.0]),
        ('N', "BOUNDS\n UP X -2", [-INF, -2.0]),
        ('N', "BOUNDS\n FX B X 2.5", [2.5, 2.5]),
        ('N', "BOUNDS\n FR B X", [-INF, INF]),
        ('N', "BOUNDS\n MI X\n UP X 3", [-INF, 3.0]),
        ('N', "BOUNDS\n UP B X 3\n PL B X", [0.0, INF]),
        ('N', "BOUNDS\n LO B X -1e30\n UP B X Inf", [-INF, INF]),
        ('N', "BOUNDS\n BV B X", [0.0, 1.0]),
        ('G', "RHS\n B R 1\nBOUNDS\n SC B X 9\n LO B X 4", [4.0, 9.0]),
        ('L', "RHS\n B R 3\nBOUNDS\n SC B X 9\n LO B X 4", [0.0, 0.0]),
    ] {
        assert_eq!(range_of_x(row_type, tail), expected, "{tail}");
    }
}

#[test]
fn conventions_that_differ_between_readers_are_noted() {
    let program = Program::parse(
        &edited(CORE, " UP BND       OVENS              5.0\n", ""),
        TIME,
        &edited(STOCH, "0.50", "0.49"),
    )
    .unwrap();
    assert!(program.notes()[0].contains("sum to 0.99") && program.notes()[1].contains("taken as binary"));
    // One oven, 40 of flour, and probabilities as written.
    let optimum = 50.0 + 0.25 * 6.0 + 0.49 * 88.0 + 0.25 * 248.0;
    assert!((solve(&program, Method::Auto).objective().unwrap() - optimum).abs() < 1e-6);
}

#[test]
fn a_sample_is_seeded_and_tends_to_the_whole() {
    let program = Program::parse(CORE, TIME, STOCH).unwrap();
    let weights = |seed| {
        let problem = program.problem(Scenarios::Sample { size: 10_000, seed }).unwrap();
        problem.blocks().iter().map(|block| block.weight()).collect::<Vec<_>>()
    };
    assert!(weights(1) == weights(1) && weights(1) != weights(2) && weights(1).len() == 3);
    assert!(
        weights(1).iter().zip([0.25, 0.5, 0.25]).all(|(weight, true_one)| (weight - true_one).abs() < 0.02)
    );
}

#[test]
fn files_as_people_save_them() {
    let folder = tempfile::tempdir().unwrap();
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n\r\n")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| [b"* caf\xe9\n", text.trim_end().as_bytes()].concat(),
        |text| text.replace('\n', " \r").into(),
    ];
    for encode in encodings {
        for (name, text) in [("B.COR", CORE), ("B.TIM", TIME), ("B.STO", STOCH)] {
            std::fs::write(folder.path().join(name), encode(text)).unwrap();
        }
        let program = Program::read(&Files::find(&[folder.path().join("B.TIM")]).unwrap()).unwrap();
        assert!((solve(&program, Method::Auto).objective().unwrap() - OPTIMUM).abs() < 1e-6);
    }
}

#[test]
fn one_file_finds_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for name in ["a.cor", "a-2.tim", "a-3.tim", "a-2-6.sto", "a-2-16.sto", "ab.core", "ab.time", "ab-1.stoch"]
    {
        std::fs::write(at(name), "").unwrap();
    }
    let find = |names: &[&str]| Files::find(&names.iter().map(|name| at(name)).collect::<Vec<_>>());
    let files = |core, time, stoch| Files { core: at(core), time: at(time), stoch: at(stoch) };
    assert_eq!(find(&["a-2-6.sto"]).unwrap(), files("a.cor", "a-2.tim", "a-2-6.sto"));
    assert_eq!(find(&["ab.core"]).unwrap(), files("ab.core", "ab.time", "ab-1.stoch"));
    assert_eq!(find(&["a-2-6.sto", "a.cor", "a-3.tim"]).unwrap(), files("a.cor", "a-3.tim", "a-2-6.sto"));
    for (names, expected) in [
        (&["a-2.tim"][..], "a-2-16.sto, a-2-6.sto"),
        (&["a-3.tim"], "no matching stoch file"),
        (&["missing.cor"], "cannot be read"),
        (&["a.cor", "ab.core"], "at most one each"),
    ] {
        let Err(Error::File { cause, .. }) = find(names) else { panic!("{names:?}") };
        assert!(cause.contains(expected), "{cause}");
    }
}

#[test]
fn files_as_other_programs_write_them() {
    let read = |core: &str, time: &str, stoch: &str, note: &str| {
        let program = Program::parse(core, time, stoch).unwrap();
        assert!(program.notes().iter().any(|found| found.contains(note)), "{:?}", program.notes());
        (program.maximises(), solve(&program, Method::Auto).objective().unwrap())
    };
    let [core, time, stoch] = [CORE, TIME, STOCH].map(|text| edited(text, "ENDATA\n", ""));
    let sets = edited(CORE, "ENDATA", " UP FLOUR FLOUR 80\n LO B1 BAKE 0\n UP B2 BAKE 99\nENDATA");
    let mut pulp = format!("*SENSE:Maximize\n{CORE}");
    for cost in ["30.0", " 0.5", " 0.2", " 4.0"] {
        pulp = edited(&pulp, &format!("COST              {cost}"), &format!("COST -{}", cost.trim()));
    }
    for (maximises, (found, optimum)) in [
        (false, read(&core, TIME, STOCH, "model's file ends without ENDATA")),
        (false, read(CORE, &time, STOCH, "time file ends without ENDATA")),
        (false, read(CORE, TIME, &stoch, "stoch file ends without ENDATA")),
        (false, read(&sets, TIME, STOCH, "sets of several names")),
        (true, read(&pulp, TIME, STOCH, "is maximised")),
    ] {
        assert!(found == maximises && (optimum - OPTIMUM).abs() < 1e-6);
    }
    assert!(!Program::parse(&edited(&pulp, "ROWS", "OBJSENSE MIN\nROWS"), TIME, STOCH).unwrap().maximises());
}

#[test]
fn a_list_names_the_three_files() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for (name, text) in [("a.cor.gz", CORE), ("b.tim", TIME), ("c d.sto", STOCH)] {
        mip_files::save(&at(name), text).unwrap();
    }
    let find = |list: &str| {
        std::fs::write(at("p.smps"), list).unwrap();
        Files::find(&[at("p.smps")])
    };
    let program = Program::read(&find("b.tim\r\n\r\na.cor.gz\r\nc d.sto").unwrap()).unwrap();
    assert!((solve(&program, Method::Auto).objective().unwrap() - OPTIMUM).abs() < 1e-6);
    assert!(matches!(find("a.cor.gz\nb.tim\nc.sto"), Err(Error::Line { line: 3, .. })));
    assert!(matches!(find(""), Err(Error::File { .. })));
}
