//! The reader against optima known in closed form.

mod faults;
mod formats;
mod published;
mod scales;

use smps::corner_cuts::{Method, Outcome, Settings};
use smps::{Program, Scenarios};

const CORE: &str = include_str!("../../../../data/samples/bakery.cor");
const TIME: &str = include_str!("../../../../data/samples/bakery.tim");
const STOCH: &str = include_str!("../../../../data/samples/bakery.sto");
/// Two ovens and 80 of flour cost 100. On average 57.5 loaves are baked at 0.2, and 5 bought in at 4.
const OPTIMUM: f64 = 100.0 + 11.5 + 20.0;

fn solve(program: &Program, method: Method) -> Outcome {
    program.problem(Scenarios::All).unwrap().solve(&Settings::new(method)).unwrap()
}

/// `text` with its one occurrence of `old` replaced.
fn edited(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

/// The seeds of a property test. `SEED_FACTOR` multiplies their number.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("SEED_FACTOR").map_or(1, |factor| factor.parse().unwrap())
}
