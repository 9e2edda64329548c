//! Seeded look-alikes of the benchmark instances of Parada, Legault, Côté and Gendreau.

mod packing;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::instance::check_range;
use crate::{Fleet, Instance, MAX_VERTICES, ModelError};

const LARGEST_MEAN: usize = 10;

/// Draws a feasible instance like those of the paper. The same arguments give the same instance on
/// every platform.
///
/// Points are uniform in \[0, 100\]², to two decimals, and distances are Euclidean and rounded. Means are
/// uniform on 1 to 10, and demands are normal with that variance. The capacity is
/// ⌊Σ means / (`vehicles` · `fill`)⌋, and at least the largest mean. The fleet is fixed at `vehicles`,
/// and grows by one for as long as a search finds no way to pack the customers into it.
///
/// ```
/// let instance = vrpsd_model::generate(30, 4, 0.9, 1)?;
/// assert_eq!(instance.customers().len(), 29);
/// assert_eq!(instance.fleet(), vrpsd_model::Fleet::Exactly(4));
/// # Ok::<(), vrpsd_model::ModelError>(())
/// ```
pub fn generate(vertices: usize, vehicles: usize, fill: f64, seed: u64) -> Result<Instance, ModelError> {
    if !(2..=MAX_VERTICES).contains(&vertices) {
        return Err(ModelError::VertexCount(vertices));
    }
    check_range(vehicles as f64, 1.0, (vertices - 1) as f64, || "the number of vehicles".into())?;
    check_range(fill, 0.01, 1.0, || "the fill".into())?;

    // Every argument is in the key, so that classes which share a seed do not share their customers.
    let key = [seed, vertices as u64, vehicles as u64, fill.to_bits()].map(u64::to_le_bytes);
    let mut rng = ChaCha8Rng::from_seed(std::array::from_fn(|byte| key[byte / 8][byte % 8]));
    // The raw stream is fixed for good, while the samplers of `rand` may change between releases.
    let mut below = |end: usize| (rng.next_u64() % end as u64) as usize;
    let points: Vec<[f64; 2]> =
        (0..vertices).map(|_| [(); 2].map(|()| below(10_001) as f64 / 100.0)).collect();
    let means: Vec<usize> = (0..vertices).map(|v| if v == 0 { 0 } else { 1 + below(LARGEST_MEAN) }).collect();

    let share = means.iter().sum::<usize>() as f64 / (vehicles as f64 * fill);
    let capacity = means.iter().copied().fold(crate::instance::load_limit(share) as usize, usize::max);
    let mut fleet = vehicles;
    while packing::packs(&means[1..], fleet, capacity) != Some(true) {
        fleet += 1;
    }

    let distance = |u: usize, v: usize| euclidean(points[u], points[v]).round();
    let instance = Instance::from_fn(distance, means.iter().map(|&q| q as f64).collect(), capacity as f64)?;
    instance
        .with_name(format!("lookalike_{vertices}_{vehicles}_{fill:.2}_{seed}"))
        .with_fleet(Fleet::Exactly(fleet))
        .with_coordinates(points)
}

/// Whether the customers of an instance like the paper's go into at most so many vehicles.
///
/// The answer is `None` unless the means are whole numbers up to 10, and if the search gives up.
pub fn can_pack(instance: &Instance, vehicles: usize) -> Option<bool> {
    let size = |v: usize| (0..=LARGEST_MEAN).find(|&size| size as f64 == instance.mean(v));
    let mut sizes: Vec<usize> = instance.customers().map(size).collect::<Option<_>>()?;
    sizes.retain(|&size| size > 0);
    let capacity = instance.load_limit() as usize;
    if vehicles == 0 || sizes.iter().any(|&size| size > capacity) {
        return Some(false);
    }
    packing::packs(&sizes, vehicles.min(sizes.len()), capacity)
}

/// Unlike `hypot`, this gives the same bits on every platform.
pub(crate) fn euclidean(a: [f64; 2], b: [f64; 2]) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    (dx * dx + dy * dy).sqrt()
}
