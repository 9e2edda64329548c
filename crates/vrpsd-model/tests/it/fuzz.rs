//! Damaged files never make a reader panic, hang, or take memory out of proportion. `SEED_FACTOR` tries more.

use std::fs;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use vrpsd_model::io::{ReadError, ReadOptions, parse_instance, parse_solution};
use vrpsd_model::{DemandLaw, Recourse, Solution, generate};

use crate::{data, seeds, with_capacity};

const SPLINTERS: &str = "\n|\r|\t| |:|,|;|\"|#|.|-|-1|0|2|1e308|1e-320|1e9|0.000001|nan|inf|99999999999999999999|4000|é|\u{feff}|\0|\
                         \nEOF\n|\nDEPOT_SECTION\n|\nDIMENSION 2\n|\nEDGE_WEIGHT_SECTION\n|EXPLICIT|depot|lat|1,234|Route|\
                         \nDIMENSION 5000\n|NA|day|stop|Bakery|\nThresholds #1: 2 1,3:4\n|(lon)|GEO";

/// The bytes that a reader may ask for in all: its fixed tables and buffers, and so many for each of the file's.
/// Counting every request also bounds the work, unless a loop allocates nothing.
const ALLOWANCE: (usize, usize) = (8 << 20, 4000);

fn within_allowance<T>(bytes: &[u8], read: impl FnOnce() -> T) -> T {
    let mut result = None;
    let requested = allocation_counter::measure(|| result = Some(read())).bytes_total as usize;
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]);
    assert!(requested <= ALLOWANCE.0 + ALLOWANCE.1 * bytes.len(), "{requested} bytes for:\n{start}");
    result.unwrap()
}

fn damaged(name: &str) -> impl Iterator<Item = Vec<u8>> {
    let original = fs::read(data("good").join(name)).unwrap();
    let splinters: Vec<&str> = SPLINTERS.split('|').collect();
    seeds(1500).map(move |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut bytes = original.clone();
        for _ in 0..rng.random_range(1..=4) {
            let start = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(start + [0, 1, 1, 3, 20, 1000].choose(&mut rng).unwrap());
            let from = rng.random_range(0..original.len());
            let replacement = match rng.random_range(0..6) {
                0 => Vec::new(),
                1 => vec![rng.random()],
                2 => original[from..].iter().copied().take(rng.random_range(1..40)).collect(),
                _ => splinters.choose(&mut rng).unwrap().as_bytes().to_vec(),
            };
            bytes.splice(start..end, replacement);
        }
        bytes
    })
}

fn assert_presentable(error: &ReadError) {
    assert!(!error.cause().contains(char::is_control) && error.cause().len() < 500, "{error:?}");
}

#[test]
fn instance_readers() {
    for name in ["small.vrp", "small.svrp", "small.jabali", "small.csv", "roads.vrp"] {
        let mut accepted = 0;
        for (round, bytes) in damaged(name).enumerate() {
            let mut options = if name.ends_with("csv") { with_capacity(9.0) } else { ReadOptions::default() };
            let last = if name == "roads.vrp" { DemandLaw::Scenarios } else { DemandLaw::Fixed };
            options.law = Some([DemandLaw::Normal, DemandLaw::Poisson, last][round % 3]);
            match within_allowance(&bytes, || parse_instance(&bytes, name, &options)) {
                Ok(file) => {
                    let everyone: Vec<usize> = file.instance.customers().collect();
                    assert!(file.instance.recourse_cost(&everyone).is_finite());
                    if round % 8 == 0 {
                        assert!(
                            file.instance
                                .with_recourse(Recourse::Restocking)
                                .route_cost(&everyone)
                                .is_finite()
                        );
                    }
                    accepted += 1;
                }
                Err(error) => assert_presentable(&error),
            }
        }
        assert!(accepted > 0, "the damage to {name} is too heavy to reach the end of its reader");
    }
}

/// Reads `bytes` as the matrix or as the history of a small table of stops.
fn beside_stops(folder: &tempfile::TempDir, bytes: &[u8], is_matrix: bool) -> bool {
    let (mut options, stops) = (with_capacity(9.0), fs::read(data("good/small.csv")).unwrap());
    let slot = if is_matrix { &mut options.distances } else { &mut options.history };
    fs::write(slot.insert(folder.path().join("beside.csv")), bytes).unwrap();
    within_allowance(bytes, || parse_instance(&stops, "small.csv", &options))
        .inspect_err(assert_presentable)
        .is_ok()
}

#[test]
fn matrix_and_history_readers() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["small-matrix.csv", "small-history.csv", "small-grid.csv"] {
        assert!(
            damaged(name).filter(|bytes| beside_stops(&folder, bytes, name.contains("matrix"))).count() > 0
        );
    }
}

#[test]
fn files_that_claim_much_or_repeat_one_thing() {
    let folder = tempfile::tempdir().unwrap();
    let claim = "DIMENSION 5000\nCAPACITY 1\nEDGE_WEIGHT_TYPE MATRIX\nDISTANCE_MATRIX\n0 1".to_owned();
    let repeated = [",", "a,", "\"", "1 ", "name,", "day,", "Bakery,", "1,2\n", "A : 1\n"]
        .map(|piece| piece.repeat(5000));
    for text in repeated
        .iter()
        .flat_map(|tail| [tail.clone(), format!("name,demand,{tail}\nBakery,{tail}")])
        .chain([claim])
    {
        let bytes = text.as_bytes();
        assert!(within_allowance(bytes, || parse_instance(bytes, "a", &with_capacity(9.0))).is_err());
        assert!(within_allowance(bytes, || parse_solution(bytes, "a")).is_err());
        assert!(!beside_stops(&folder, bytes, true));
        beside_stops(&folder, bytes, false);
    }
}

#[test]
fn solution_reader() {
    let instance = generate(4, 2, 0.5, 0).unwrap();
    for bytes in damaged("small.sol") {
        match within_allowance(&bytes, || parse_solution(&bytes, "small.sol")) {
            Ok(file) => {
                assert!(Solution::new(&instance, file.routes).ok().is_none_or(|plan| plan.objective() > 0.0))
            }
            Err(error) => assert_presentable(&error),
        }
    }
}
