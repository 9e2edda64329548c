//! Random problems, restated with numbers of very different sizes but the same optimum.

use corner_cuts::{Block, Engine, Method, Problem, Settings, Status};
use rand::RngExt;

use crate::random::{Rng, rng, seeds};
use crate::twin::{Shape, Twin};

/// Rare cases: steep cuts in HiGHS, long directions, large terms that cancel, and CBC.
const HARD_SEEDS: [u64; 9] = [82, 266, 352, 521, 646, 1132, 1427, 1463, 1799];

#[derive(Clone, Copy, Debug)]
enum Distortion {
    /// Each row and each continuous variable has a unit of its own.
    Units,
    /// All quantities are huge, and their costs tiny.
    Quantities(f64),
    /// Each row of a block may be missed, at a price that never pays.
    Penalty(f64),
    /// This stands in for infinity.
    LooseBounds(f64),
}

fn restate(twin: &Twin, distortion: Distortion, rng: &mut Rng) -> Problem {
    let mut unit = |powers| match distortion {
        Distortion::Units => 10_f64.powi(rng.random_range(powers)),
        Distortion::Quantities(factor) => factor,
        _ => 1.0,
    };
    let reach = if let Distortion::LooseBounds(reach) = distortion { reach } else { f64::INFINITY };
    let range = |lower: f64, upper: f64, unit: f64| (unit * lower).max(-reach)..=(unit * upper).min(reach);
    let block_of = |column: usize| twin.starts.partition_point(|&start| start <= column).checked_sub(1);

    let (mut problem, mut blocks) = (Problem::new(), vec![Block::new(); twin.starts.len()]);
    let (mut units, mut x, mut y) = (Vec::new(), Vec::new(), Vec::new());
    for (index, column) in twin.columns.iter().enumerate() {
        let whole = twin.integer.get(index) == Some(&true);
        units.push(if whole { 1.0 } else { unit(-2..=4) });
        let (cost, bounds) = (column.cost / units[index], range(column.lower, column.upper, units[index]));
        match block_of(index) {
            Some(block) => y.push(blocks[block].add_variable(cost, bounds)),
            None if whole => x.push(problem.add_integer(cost, bounds)),
            None => x.push(problem.add_variable(cost, bounds)),
        }
    }
    for row in &twin.rows {
        let unit = unit(-1..=4);
        let terms = row.entries.iter().map(|&(column, value)| (column, unit * value / units[column]));
        let (in_x, in_y): (Vec<_>, Vec<_>) = terms.partition(|&(column, _)| column < x.len());
        let (in_x, bounds) = (in_x.iter().map(|term| (x[term.0], term.1)), range(row.lower, row.upper, unit));
        let Some(block) = in_y.first().and_then(|term| block_of(term.0)) else {
            problem.add_constraint(in_x, bounds);
            continue;
        };
        let mut in_y: Vec<_> = in_y.iter().map(|term| (y[term.0 - x.len()], term.1)).collect();
        if let Distortion::Penalty(price) = distortion {
            in_y.extend([1.0, -1.0].map(|sign| (blocks[block].add_variable(price, 0.0..), sign)));
        }
        blocks[block].add_link(in_x, in_y, bounds);
    }
    blocks.into_iter().for_each(|block| _ = problem.add_block(block));
    problem
}

fn assert_optima(distortions: &[Distortion]) {
    let (mut solves, mut wrong) = (0, Vec::new());
    let hard =
        HARD_SEEDS.into_iter().flat_map(|seed| distortions.iter().map(move |distortion| (seed, distortion)));
    for (seed, &distortion) in seeds(0..120).zip(distortions.iter().cycle()).chain(hard) {
        let (rng, alike) = (&mut rng(seed), seed % 5 == 0);
        let blocks = if alike { 4 } else { 1 + seed as usize % 3 };
        let twin = Twin::new(rng, Shape { blocks, integers: seed % 7 < 3, oracles: false, alike });
        let Some(optimum) = twin.plain_optimum().objective else { continue };
        let problem = restate(&twin, distortion, rng);
        for &method in Method::ALL.iter().filter(|&&method| method != Method::Auto) {
            let mut settings = Settings::new(method);
            settings.engine = Engine::AVAILABLE[rng.random_range(0..Engine::AVAILABLE.len())];
            solves += 1;
            let outcome = problem.solve(&settings).map(|outcome| (outcome.status, outcome.objective()));
            let is_close = |value: f64| (value - optimum).abs() <= 1e-5 * optimum.abs().max(1.0);
            if !matches!(outcome, Ok((Status::Optimal, Some(objective))) if is_close(objective)) {
                wrong.push(format!(
                    "seed {seed}, {distortion:?}, {method}, {}: {outcome:?}, not {optimum}",
                    settings.engine
                ));
            }
        }
    }
    assert!(solves > 200 && wrong.is_empty(), "{} in {solves}:\n{}", wrong.len(), wrong.join("\n"));
}

#[test]
fn units_of_their_own() {
    assert_optima(&[Distortion::Units]);
}

#[test]
fn huge_quantities_at_tiny_costs() {
    assert_optima(&[1e4, 1e6, 1e8].map(Distortion::Quantities));
}

#[test]
fn penalties_that_never_pay() {
    assert_optima(&[1e5, 1e7, 1e9].map(Distortion::Penalty));
}

#[test]
fn large_numbers_for_infinity() {
    assert_optima(&[1e6, 1e9, 1e12, 1e30].map(Distortion::LooseBounds));
}
