//! The readers against models stated in code, the writers against the readers, and both against damaged files.

mod dec;
mod fuzz;
mod lp;
mod mps;

use mip_files::{Column, Fault, Model, Row};

const INF: f64 = f64::INFINITY;
const LP: &str = r"\ Every feature.
Maximize
 profit: 3 x + 2y - z[a-1,2] + 5
   + 1e1end + x
Subject To
 weight: 2 x + 2 y <= 3
 -2 <= x - y + 1 <= 8.5
 c2: - - 1.5e-1 y
   + z[a-1,2] => -1 bin: bin + end = 1
 none: 0 >= -1
Bounds
 -inf <= y <= 4
 z[a-1,2] FREE
 7 >= x
 end = 1
Generals
 y
Binary
 x
 bin
semi-continuous
End
";
const MPS: &str = "NAME
OBJSENSE
    MAX
ROWS
 L  weight
 N  profit
 E  c2_
 G  c2
 E  bin
 G  none
COLUMNS
    M         'MARKER'                 'INTORG'
    x         profit    4              weight    2
    x         c2_       1
    y         profit    2              weight    2
    y         c2_       -1             c2        .15
    M         'MARKER'                 'INTEND'
    z[a-1,2]  profit    -1             c2        1
    end       profit    10             bin       1
    bin       bin       1              none      0
RHS
    RHS       profit    -5             weight    3
    RHS       c2_       7.5            c2        -1
    RHS       bin       1              none      -1
RANGES
    RNG       c2_       -10.5
BOUNDS
 UP BND       x         1
 MI BND       y
 UP BND       y         4
 FR BND       z[a-1,2]
 FX BND       end       1
 BV BND       bin
ENDATA
";

/// What both texts state.
fn model() -> Model {
    let mut model = Model::default();
    (model.objective_name, model.maximise, model.constant) = ("profit".into(), true, 5.0);
    model.columns = vec![
        Column::new("x", 4.0, 0.0, 1.0, true),
        Column::new("y", 2.0, -INF, 4.0, true),
        Column::new("z[a-1,2]", -1.0, -INF, INF, false),
        Column::new("end", 10.0, 1.0, 1.0, false),
        Column::new("bin", 0.0, 0.0, 1.0, true),
    ];
    model.rows = vec![
        Row::new("weight", -INF, 3.0, vec![(0, 2.0), (1, 2.0)]),
        Row::new("c2_", -3.0, 7.5, vec![(0, 1.0), (1, -1.0)]),
        Row::new("c2", -1.0, INF, vec![(1, 0.15), (2, 1.0)]),
        Row::new("bin", 1.0, 1.0, vec![(3, 1.0), (4, 1.0)]),
        Row::new("none", -1.0, INF, vec![]),
    ];
    model
}

/// The seeds of a property test. `SEED_FACTOR` multiplies their number.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("SEED_FACTOR").map_or(1, |factor| factor.parse().unwrap())
}

/// Each case replaces a part of `text`, and gives the start of the message.
fn assert_refusals<T: std::fmt::Debug>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, Fault>,
    cases: &[[&str; 3]],
) {
    for [old, new, expected] in cases {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        let message = parse(&text.replace(old, new)).expect_err(expected).to_string();
        assert!(message.starts_with(expected), "{message}, and not {expected}");
    }
}
