//! Random problems, restated with numbers of very different sizes but the same optimum.
//!
//! Floating point may then end a solve with an error. It must never end one with another answer.

use corner_cuts::{Block, Engine, Error, Method, Problem, Settings, Status};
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

fn assert_no_wrong_answer(distortions: &[Distortion], most_errors_in_percent: usize) {
    let (mut solves, mut errors, mut wrong) = (0, 0, Vec::new());
    for (seed, &distortion) in
        seeds(0..120).chain(HARD_SEEDS).map(|seed| (seed, &distortions[seed as usize % distortions.len()]))
    {
        let (rng, alike) = (&mut rng(seed), seed % 5 == 0);
        let blocks = if alike { 4 } else { 1 + seed as usize % 3 };
        let twin = Twin::new(rng, Shape { blocks, integers: seed % 7 < 3, oracles: false, alike });
        let Some(optimum) = twin.plain_optimum().objective else { continue };
        let problem = restate(&twin, distortion, rng);
        for &method in Method::ALL.iter().filter(|&&method| method != Method::Auto) {
            let mut settings = Settings::new(method);
            settings.engine = Engine::AVAILABLE[rng.random_range(0..Engine::AVAILABLE.len())];
            solves += 1;
            let outcome = match problem.solve(&settings) {
                Ok(outcome) => outcome,
                Err(error) => {
                    // CBC is not given such numbers at all.
                    errors += usize::from(!matches!(error, Error::Invalid(_)) || method != Method::Extensive);
                    continue;
                }
            };
            let is_close = |value: f64| (value - optimum).abs() <= 1e-5 * optimum.abs().max(1.0);
            if outcome.status != Status::Optimal || !outcome.objective().is_some_and(is_close) {
                let found = (outcome.status, outcome.objective());
                wrong.push(format!(
                    "seed {seed}, {distortion:?}, {method}, {}: {found:?}, not {optimum}",
                    settings.engine
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{} wrong and {errors} errors in {solves}:\n{}", wrong.len(), wrong.join("\n"));
    assert!(solves > 200 && 100 * errors <= most_errors_in_percent * solves, "{errors} errors in {solves}");
}

#[test]
fn units_of_their_own() {
    assert_no_wrong_answer(&[Distortion::Units], 1);
}

#[test]
fn huge_quantities_at_tiny_costs() {
    assert_no_wrong_answer(&[1e4, 1e6, 1e8].map(Distortion::Quantities), 4);
}

#[test]
fn penalties_that_never_pay() {
    assert_no_wrong_answer(&[1e5, 1e7, 1e9].map(Distortion::Penalty), 4);
}

#[test]
fn large_numbers_for_infinity() {
    assert_no_wrong_answer(&[1e6, 1e9, 1e12, 1e30].map(Distortion::LooseBounds), 1);
}
