//! Seeded random data. Small integers make degenerate bases common.

use corner_cuts::flownet::{Network, NetworkBuilder, NodeId};
use corner_cuts::lp_backend::{Column, Lp, Row};
use corner_cuts::{Engine, Projection};
use rand::{RngExt, SeedableRng};
pub use rand_chacha::ChaCha8Rng as Rng;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// The seeds, or `SEED_FACTOR` times as many.
pub fn seeds(usual: std::ops::Range<u64>) -> std::ops::Range<u64> {
    let factor: u64 = std::env::var("SEED_FACTOR")
        .or(std::env::var("CORNER_SEEDS"))
        .map_or(1, |factor| factor.parse().unwrap());
    usual.start..usual.start + factor * (usual.end - usual.start)
}

pub fn integer(rng: &mut Rng, range: std::ops::RangeInclusive<i32>) -> f64 {
    f64::from(rng.random_range(range))
}

pub fn vector(rng: &mut Rng, length: usize) -> Vec<f64> {
    (0..length).map(|_| integer(rng, -3..=3)).collect()
}

/// A network with a feasible flow, and with cycles, capacities and often several components.
pub fn network(rng: &mut Rng) -> Network {
    let nodes = rng.random_range(2..8);
    let (mut supplies, mut arcs) = (vec![0.0; nodes], Vec::new());
    for _ in 0..rng.random_range(2..14) {
        let (tail, head, flow) =
            (rng.random_range(0..nodes), rng.random_range(0..nodes), integer(rng, 0..=3));
        supplies[tail] += flow;
        supplies[head] -= flow;
        arcs.push((
            tail,
            head,
            if rng.random_bool(0.2) { f64::INFINITY } else { flow + integer(rng, 0..=2) },
        ));
    }
    let mut builder = NetworkBuilder::new();
    let ids: Vec<NodeId> = supplies.into_iter().map(|supply| builder.add_node(supply)).collect();
    for (tail, head, capacity) in arcs {
        builder.add_arc(ids[tail], ids[head], capacity);
    }
    builder.build().unwrap()
}

/// Each column of Q has two entries.
pub fn projection(rng: &mut Rng, variables: usize, dimension: usize) -> Projection {
    let mut projection = Projection::new(dimension);
    for _ in 0..variables {
        let row = rng.random_range(0..dimension);
        let column = [(row, integer(rng, 1..=3)), ((row + 1) % dimension, integer(rng, -2..=-1))];
        projection.push(integer(rng, 0..=9), column);
    }
    projection
}

/// The network's flow conservation rows, over columns that begin at `start`.
pub fn conservation(network: &Network, start: usize) -> impl Iterator<Item = Row> {
    network.nodes().map(move |node| {
        let sign = |arc| f64::from(network.tail(arc) == node) - f64::from(network.head(arc) == node);
        let terms =
            network.arcs().map(|arc| (start + arc.index(), sign(arc))).filter(|&(_, sign)| sign != 0.0);
        Row::equal(network.supply(node), terms.collect())
    })
}

pub fn lp(columns: &[Column], rows: &[Row]) -> Lp {
    let mut lp = Lp::new(Engine::default()).unwrap();
    lp.add_columns(columns);
    lp.add_rows(rows);
    lp
}

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

pub fn close(left: f64, right: f64) -> bool {
    left == right || (left - right).abs() <= 2e-6 * left.abs().min(right.abs()).max(1.0)
}
