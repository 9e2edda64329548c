//! The crate as its users see it.

mod fuzz;
mod model;
mod network;
mod published;
mod readers;
mod refusals;
mod tables;
mod variants;

use std::path::PathBuf;

use vrpsd_model::io::ReadOptions;

fn data(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "data", name].iter().collect()
}

/// So many seeds, or `SEED_FACTOR` times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("SEED_FACTOR").map_or(1, |factor| factor.parse().unwrap())
}

fn with_capacity(capacity: f64) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.capacity = Some(capacity);
    options
}
