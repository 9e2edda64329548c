//! Every method against brute force, on numbers of very different sizes. `SEED_FACTOR=10` runs ten times the seeds.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use vrpsd_bc::{Budget, Error, Method, Progress, Settings, Status, solve};
use vrpsd_model::io::read_instance;
use vrpsd_model::testing::{brute_force, random_instance};
use vrpsd_model::{DemandLaw, Fleet, Instance};

/// A random instance, which may already have zero demands, no triangle inequality and a tight fleet, with its
/// distances scaled, some points coincident, some roads forbidden, and its demands in other units.
fn distorted(seed: u64) -> Instance {
    let (base, rng) = (random_instance(seed, 3 + seed as usize % 6), &mut ChaCha8Rng::seed_from_u64(!seed));
    let vertices = 0..base.vertex_count();
    let scale = 10f64.powi(rng.random_range(-6..=9));
    let coincident = [0.0, 0.0, 0.4][rng.random_range(0..3)];
    let place: Vec<usize> = vertices
        .clone()
        .map(|v| if rng.random_bool(coincident) { rng.random_range(0..=v) } else { v })
        .collect();
    let [at_depot, between] = [(); 2].map(|()| [0.0, 0.15, 0.5][rng.random_range(0..3)]);
    let huge = [1e12, 1e12, (scale * 1e7).min(1e12)][rng.random_range(0..3)];
    let distance = |u: usize, v: usize| match rng.random_bool(if u == 0 { at_depot } else { between }) {
        true => huge,
        false => scale * base.distance(place[u], place[v]),
    };
    let distances = Instance::from_fn(distance, vec![0.0; vertices.len()], 1.0).unwrap();

    // Spare room makes failures so rare that only a huge round trip makes them matter.
    let room = [1.0, 1.0, 2.0, 4.0][rng.random_range(0..4)];
    let unit =
        if base.law() == DemandLaw::Poisson { 1.0 } else { [1.0, 1.0, 1e-5, 1e6][rng.random_range(0..4)] };
    let means = vertices.clone().map(|v| unit * base.mean(v)).collect();
    let instance =
        Instance::from_fn(|u, v| distances.distance(u, v), means, unit * room * base.capacity()).unwrap();
    let variances = vertices.map(|v| unit * unit * base.variance(v)).collect();
    instance.with_variances(variances).unwrap().with_law(base.law()).with_fleet(base.fleet())
}

/// What is wrong with a solve, if anything.
fn fault(instance: &Instance, optimum: Option<f64>, settings: &Settings) -> Option<String> {
    let (ceiling, mut highest) = (optimum.map_or(f64::INFINITY, |optimum| optimum * (1.0 + 1e-7)), 0.0_f64);
    let watch = |progress: &Progress| highest = highest.max(progress.bound.unwrap_or(0.0));
    let outcome = match solve(instance, settings, &Budget::unlimited(), watch) {
        Err(Error::Unsuitable(_)) if !matches!(settings.method, Method::Auto | Method::Parada) => {
            return None;
        }
        Err(error) => return Some(error.to_string()),
        Ok(outcome) => outcome,
    };
    let (status, cost) = (outcome.status, outcome.objective());
    let expected = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    (status != expected || cost.unwrap_or(0.0) > ceiling || highest > ceiling)
        .then(|| format!("{status} at {cost:?} with a bound of {highest}, against {optimum:?}"))
}

type Change = fn(&mut Settings);

fn assert_exact(seeds: u64, variants: &[(Method, Change)]) {
    let factor = std::env::var("SEED_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    let mut faults = Vec::new();
    for seed in 0..seeds * factor {
        let instance = distorted(seed);
        let optimum = brute_force(&instance).map(|best| best.objective());
        for (index, (method, change)) in variants.iter().enumerate() {
            // Normalised Benders' cuts need minutes for one long route.
            if *method == Method::Benders && instance.vertex_count() > 7 {
                continue;
            }
            let mut settings = Settings::new(*method);
            settings.heuristic = (seed as usize + index).is_multiple_of(5);
            change(&mut settings);
            let found = fault(&instance, optimum, &settings);
            faults.extend(found.map(|fault| format!("seed {seed}, variant {index} of {method}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn auto_equals_brute_force() {
    let changes: [Change; 5] = [
        |_| {},
        |s| s.auto.enumeration = false,
        |s| s.auto.max_arcs = 1_200,
        |s| s.auto.long_route = 0,
        |s| s.auto.ascent_vertices = 0,
    ];
    assert_exact(200, &changes.map(|change| (Method::Auto, change)));
}

#[test]
fn the_papers_methods_equal_brute_force() {
    let mut variants: Vec<(Method, Change)> =
        Method::ALL[1..].iter().map(|&method| (method, (|_| {}) as Change)).collect();
    variants.push((Method::Corner, |s| s.paper.fix_arcs = true));
    assert_exact(60, &variants);
}

#[test]
fn a_forbidden_road_to_the_depot_hides_no_optimum() {
    for (name, optimum) in [("forbidden-road", Some(6.57360e-5)), ("tiny-tail", None)] {
        let path = format!("{}/tests/data/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        let instance =
            read_instance(path, &Default::default()).unwrap().instance.with_law(DemandLaw::Poisson);
        let best = brute_force(&instance).unwrap().objective();
        assert!(optimum.is_none_or(|optimum: f64| (best / optimum - 1.0).abs() < 1e-6), "{best}");
        for &method in Method::ALL {
            let mut settings = Settings::new(method);
            settings.heuristic = false;
            assert_eq!(fault(&instance, Some(best), &settings), None, "{name} by {method}");
        }
    }
}

/// The second customer adds less to the first one's load than a sum can hold, yet its failures cost a fortune.
#[test]
fn a_cost_that_rounding_decides_is_not_called_optimal() {
    let distance = |u, v| if (u, v) == (0, 2) { 1e12 } else { 1.0 };
    let instance =
        Instance::from_fn(distance, vec![0.0, 9.0, 1e-13, 1.0], 10.5).unwrap().with_fleet(Fleet::Exactly(1));
    let outcome = solve(&instance, &Settings::default(), &Budget::unlimited(), |_| {}).unwrap();
    assert_eq!(outcome.status, Status::Imprecise);
    assert!(outcome.bound.unwrap() < outcome.objective().unwrap() * (1.0 - 1e-7));
}
