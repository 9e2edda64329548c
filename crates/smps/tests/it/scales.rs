//! Random programs whose costs, quantities and penalties have very different sizes. Every method must find the
//! optimum that follows from the extensive form of the same program in small numbers.

use std::fmt::Write;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use smps::corner_cuts::{Engine, Method, Settings, Status};
use smps::{Program, Scenarios};

use crate::{seeds, solve};

#[derive(Clone, Copy, Debug)]
struct Scales {
    cost: f64,
    quantity: f64,
    /// The price of missing a second-stage row by a unit, if that is allowed.
    penalty: Option<f64>,
}

/// The same seed gives the same program in any scales.
fn program(seed: u64, Scales { cost, quantity, penalty }: Scales) -> Program {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (first, second, rows) = (rng.random_range(1..6), rng.random_range(2..8), rng.random_range(1..6));
    let integers = if rng.random_bool(0.4) { rng.random_range(1..=first) } else { 0 };
    let senses: Vec<char> = (0..rows).map(|_| *['G', 'G', 'L', 'L', 'E'].choose(rng).unwrap()).collect();
    let mut core = String::from("NAME\nROWS\n N COST\n L BUDGET\n");
    senses.iter().enumerate().for_each(|(row, sense)| _ = writeln!(core, " {sense} R{row}"));
    let mut bounds = String::new();
    core += "COLUMNS\n";
    for column in 0..first + second {
        // An integer column counts lots of the size of the quantities.
        let (kind, lot) = if column < integers { ("UI", quantity) } else { ("UP", 1.0) };
        let price = f64::from(rng.random_range(-30..100)) / 10.0;
        _ = writeln!(core, " C{column} COST {}", price * cost * lot / quantity);
        if column < first {
            _ = writeln!(core, " C{column} BUDGET {}", f64::from(rng.random_range(0..4)) * lot);
        }
        for row in 0..rows {
            let value = f64::from(rng.random_range(-8..12)) / 4.0;
            if rng.random_bool(0.6) {
                _ = writeln!(core, " C{column} R{row} {}", value * lot);
            }
        }
        if column < integers || price <= 0.0 || rng.random_bool(0.3) {
            _ = writeln!(
                bounds,
                " {kind} BND C{column} {}",
                f64::from(rng.random_range(1..20)) * quantity / lot
            );
        }
    }
    for (price, (row, sense)) in penalty.iter().cycle().zip(senses.iter().enumerate()) {
        for (sign, _) in [(1, 'L'), (-1, 'G')].into_iter().filter(|(_, useless)| useless != sense) {
            _ = writeln!(core, " MISS{row}{sign} COST {} R{row} {sign}", price * cost / quantity);
        }
    }
    _ = write!(core, "RHS\n RHS BUDGET {}\nBOUNDS\n{bounds}ENDATA", 30.0 * quantity);

    let (count, mut stoch) = (*[1, 2, 3, 7, 30].choose(rng).unwrap(), String::from("STOCH\nSCENARIOS\n"));
    let usual: Vec<i32> = (0..rows).map(|_| rng.random_range(-3..15)).collect();
    for scenario in 0..count {
        _ = writeln!(stoch, " SC S{scenario} ROOT {} SECOND", 1.0 / f64::from(count));
        for (row, usual) in usual.iter().enumerate() {
            _ = writeln!(stoch, " RHS R{row} {}", f64::from(usual + rng.random_range(-4..5)) * quantity);
        }
    }
    let time = format!("TIME\nPERIODS\n C0 BUDGET FIRST\n C{first} R0 SECOND\nENDATA");
    Program::parse(&core, &time, &(stoch + "ENDATA")).unwrap()
}

/// The optimum, or infinity. It is linear in a penalty that is large enough, which three penalties confirm.
fn optimum(seed: u64, scales: Scales) -> Option<f64> {
    let at = |penalty| {
        let outcome = solve(&program(seed, Scales { cost: 1.0, quantity: 1.0, penalty }), Method::Extensive);
        outcome.objective().unwrap_or(f64::INFINITY)
    };
    let Some(penalty) = scales.penalty else { return Some(scales.cost * at(None)) };
    let [a, b, c] = [1e4, 2e4, 3e4].map(|penalty| at(Some(penalty)));
    let slope = if c - a > 1e-6 { (c - a) / 2e4 } else { 0.0 };
    ((a + c - 2.0 * b).abs() < 1e-6).then_some(scales.cost * (a + slope * (penalty - 1e4)))
}

/// `hard` are seeds that once gave a wrong answer or none.
fn assert_optima(count: u64, hard: &[u64], choices: &[Scales]) {
    let (mut solves, mut faults) = (0, Vec::new());
    for seed in seeds(count).chain(hard.iter().copied()) {
        let scales = choices[seed as usize % choices.len()];
        let Some(optimum) = optimum(seed, scales) else { continue };
        let problem = program(seed, scales).problem(Scenarios::All).unwrap();
        for (&method, &engine) in
            Method::ALL.iter().zip(Engine::AVAILABLE.iter().cycle().skip(seed as usize % 7))
        {
            let mut settings = Settings::new(method);
            settings.engine = engine;
            let found =
                problem.solve(&settings).map(|outcome| (outcome.status, outcome.objective(), outcome.bound));
            let is_close = |value: f64| (value - optimum).abs() <= 2e-6 * optimum.abs().max(1.0);
            let is_right = match found {
                Ok((Status::Optimal, Some(objective), bound)) => {
                    optimum.is_finite() && is_close(objective) && is_close(bound)
                }
                Ok((Status::Infeasible, ..)) => optimum.is_infinite(),
                _ => false,
            };
            faults.extend(
                (!is_right).then(|| {
                    format!("seed {seed}, {scales:?}, {method}, {engine}: {found:?}, not {optimum}")
                }),
            );
            solves += 1;
        }
    }
    assert!(solves > 5 * count && faults.is_empty(), "{} in {solves}:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn big_penalties() {
    assert_optima(
        60,
        &[95, 123, 171, 195, 219, 244, 260, 331, 343, 420],
        &[1e9, 1e7, 1e9, 1e12].map(|penalty| Scales { cost: 1.0, quantity: 1.0, penalty: Some(penalty) }),
    );
}

#[test]
fn costs_and_quantities_of_any_size() {
    let scales = [1e-6, 1e-3, 1.0, 1e4, 1e9].map(|cost| {
        [1e-3, 1.0, 1e3, 1e6]
            .map(|quantity| [None, Some(1e5)].map(|penalty| Scales { cost, quantity, penalty }))
    });
    assert_optima(80, &[127, 317, 432, 479, 752, 967], scales.as_flattened().as_flattened());
}
