//! Bad files get their line and cause, and no file makes the reader or the solver panic.

use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use smps::corner_cuts::{Budget, Method, Settings, Status};
use smps::{Error, Program, Scenarios};

use crate::{CORE, STOCH, TIME, edited, seeds};

#[test]
fn each_fault_is_named_with_its_file_and_line() {
    for (file, old, new, expected) in [
        (0, "5.0\nENDATA\n", "5", "core:23: the file ends without ENDATA"),
        (0, &CORE[CORE.find("\nRHS").unwrap()..], "\n", "core:19: the file ends without ENDATA"),
        (0, "ENDATA", " UP OTHER OVENS 4\nENDATA", "core:24: `OTHER` starts a second set"),
        (0, "NAME  ", "TIME  ", "core:3: expected `NAME`"),
        (0, " N  COST", " G  COST", "no objective"),
        (0, " L  HEAT", " X  HEAT", "core:7: the row type `X`"),
        (0, " L  HEAT", " L  BUDGET", "core:7: the row `BUDGET` is declared twice"),
        (0, "-40.0", "-40,5", "core:13: `-40,5` is not a number"),
        (0, "-40.0", "NaN", "core:13: `NaN` is not a number"),
        (0, "-40.0", "1e99", "core:13: `1e99` is too large"),
        (0, "HEAT             -40.0", "HAET -40", "core:13: the model has no row `HAET`"),
        (0, "HEAT             -40.0", "COST 1", "core:13: the column `OVENS` has a second entry"),
        (0, "HEAT             -40.0", "HEAT", "core:13: expected `column row value [row value]`"),
        (0, "'INTEND'", "'SOSORG'", "core:14: the marker `'SOSORG'` is not supported"),
        (0, "BOUNDS", " OTHER HEAT 1\nBOUNDS", "core:22: `OTHER` starts a second set"),
        (0, "BOUNDS", " RHS BUDGET 1\nBOUNDS", "core:22: the row `BUDGET` has another value at line 21"),
        (0, "BOUNDS", "QUADOBJ", "core:22: the section QUADOBJ is not supported"),
        (0, " UP BND", " XX BND", "core:23: `XX` is not a bound type"),
        (0, "ENDATA", " SC BND BAKE 9\nENDATA", "core:24: the semicontinuous column `BAKE` must be"),
        (
            0,
            "ENDATA",
            "ENDATA\nQUADOBJ\n FLOUR FLOUR 1\nENDATA",
            "core:25: the section QUADOBJ is not supported",
        ),
        (1, "ENDATA", " BUYIN ORDERS NIGHT\nENDATA", "time:5: the problem has 3 stages"),
        (1, "BAKE ", "BREAD", "time:4: the model has no column `BREAD`"),
        (1, "HEAT ", "STOCK", "time:4: the first-stage row `HEAT` holds the second-stage column `BAKE`"),
        (2, "\nENDATA\n", "", "stoch:5: the file ends without ENDATA"),
        (2, "DISCRETE", "NORMAL", "stoch:2: only DISCRETE distributions are supported, not `NORMAL`"),
        (2, "0.50", "0.20", "stoch:3: the probabilities of `RHS ORDERS` sum to 0.7, not 1"),
        (2, "0.50", "-0.5", "stoch:4: the probability -0.5"),
        (2, "ENDATA", " FLOWER COST 1 1\nENDATA", "stoch:6: the model has no column `FLOWER`"),
        (
            2,
            "ENDATA",
            " UP BND FLOUR 1 1\nENDATA",
            "stoch:6: the first-stage column `FLOUR` has a random bound",
        ),
        (2, "ENDATA", "BLOCKS\n RHS HEAT 1\nENDATA", "stoch:7: a value comes before any BL or SC line"),
        (
            2,
            "ENDATA",
            "BLOCKS\n BL B 1\n RHS ORDERS 1\nENDATA",
            "stoch:8: this value is also set by `RHS ORDERS`",
        ),
        (2, "ENDATA", "SCENARIOS\n SC A B 1 DAY\nENDATA", "stoch:7: the parent `B`"),
    ] {
        let mut texts = [CORE, TIME, STOCH].map(String::from);
        texts[file] = edited(&texts[file], old, new);
        let message = Program::parse(&texts[0], &texts[1], &texts[2]).expect_err(expected).to_string();
        assert!(message.contains(expected), "{message}, and not {expected}");
    }
}

#[test]
fn too_many_scenarios_are_refused_before_any_is_built() {
    let elements = ["RHS ORDERS", "RHS HEAT", "RHS STOCK", "BAKE COST", "BUYIN COST"];
    let lines = elements
        .map(|element| (0..100).map(|value| format!(" {element} {value} 0.01\n")).collect::<String>());
    let program = Program::parse(CORE, TIME, &format!("STOCH\nINDEP\n{}ENDATA", lines.concat())).unwrap();
    assert!(matches!(program.problem(Scenarios::All), Err(Error::TooManyScenarios { scenarios: 1e10, .. })));
    assert!(program.problem(Scenarios::Sample { size: 0, seed: 0 }).is_err());
    assert_eq!(program.problem(Scenarios::Sample { size: 20, seed: 0 }).unwrap().blocks().len(), 20);
}

fn mutate(text: &str, rng: &mut ChaCha8Rng) -> String {
    const WORDS: [&str; 30] = [
        "",
        "0",
        "-1",
        "7",
        "0.25",
        "-0.3",
        "1e30",
        "-1e30",
        "nan",
        "é",
        "$",
        "*",
        "N",
        "G",
        "E",
        "FR",
        "MI",
        "SC",
        "BL",
        "UP",
        "RHS",
        "RANGES",
        "BLOCKS",
        "SCENARIOS",
        "ROOT",
        "COST",
        "HEAT",
        "BAKE",
        "FLOUR",
        "\n",
    ];
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let (at, other) = (rng.random_range(0..lines.len()), rng.random_range(0..lines.len()));
    match rng.random_range(0..8) {
        0 => lines[at].clear(),
        1 => lines.swap(at, other),
        2 => lines.insert(at, lines[other].clone()),
        3 => lines[at] = lines[at].chars().take(rng.random_range(0..50)).collect(),
        _ => {
            let mut fields: Vec<&str> = std::iter::once("").chain(lines[at].split_whitespace()).collect();
            let field = rng.random_range(0..fields.len());
            fields[field] = WORDS.choose(rng).unwrap();
            lines[at] = fields.join(" ");
        }
    }
    lines.join("\n")
}

#[test]
fn damaged_files_are_refused_or_solved_alike_by_two_methods() {
    let blocks = "STOCH\nBLOCKS\n BL B DAY .5\n RHS ORDERS 30 HEAT 2\n UP BND BAKE 9\n BL B DAY .5\n BAKE STOCK 2\nENDATA";
    let scenarios =
        "STOCH\nSCENARIOS\n SC A ROOT .5 DAY\n FLOUR STOCK -2\n SC B A .5 DAY\n RANGES HEAT 99\nENDATA";
    let (mut refused, mut solved) = (0, 0);
    for seed in seeds(3000) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut texts = [CORE, TIME, [STOCH, blocks, scenarios].choose(rng).unwrap()].map(String::from);
        for _ in 0..rng.random_range(2..5) {
            let file = *[0, 0, 0, 1, 2, 2].choose(rng).unwrap();
            texts[file] = mutate(&texts[file], rng);
        }
        let mut read = None;
        let memory =
            allocation_counter::measure(|| read = Program::parse(&texts[0], &texts[1], &texts[2]).ok());
        assert!(memory.bytes_total as usize <= 500 * texts.concat().len(), "seed {seed}");
        let Some(program) = read else {
            refused += 1;
            continue;
        };
        let problem = program.problem(Scenarios::All).unwrap().relaxed();
        let budget = Budget::unlimited().with_time_limit(Duration::from_secs(60));
        let [decomposed, whole] = [Method::Auto, Method::Extensive].map(|method| {
            problem
                .solve_with(&Settings::new(method), &budget, |_| {})
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        });
        assert_eq!(decomposed.status, whole.status, "seed {seed}");
        assert!(
            whole.status != Status::Optimal || (decomposed.bound - whole.bound).abs() < 1e-3,
            "seed {seed}"
        );
        solved += 1;
    }
    assert!(refused > 1000 && solved > 50, "{refused} refused, {solved} solved");
}
