//! Small random instances and brute force, for testing solvers. Not part of the stable interface.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::generator::euclidean;
use crate::{DemandLaw, Fleet, Instance, Solution};

/// An optimal solution by dynamic programming over sets of customers, or `None` if there is no solution.
///
/// Twelve customers take milliseconds. Panics beyond 18.
pub fn brute_force(instance: &Instance) -> Option<Solution> {
    let customers = instance.customers().len();
    assert!(customers <= 18, "too many customers for brute force");
    let routes = best_routes(instance);
    let everyone = routes.len() - 1;

    // plans[k][set]: the least cost of serving the set with k routes, and the customers of one of them.
    let mut plans = vec![vec![(f64::INFINITY, 0); everyone + 1]; customers + 1];
    plans[0][0].0 = 0.0;
    for set in 1..=everyone {
        let first = set & set.wrapping_neg();
        let subsets =
            std::iter::successors(Some(set), |&part| Some((part - 1) & set).filter(|&part| part > 0));
        for part in subsets.filter(|&part| part & first != 0 && routes[part].0.is_finite()) {
            for k in 1..=set.count_ones() as usize {
                let cost = plans[k - 1][set ^ part].0 + routes[part].0;
                if cost < plans[k][set].0 {
                    plans[k][set] = (cost, part);
                }
            }
        }
    }

    let vehicles = (1..=customers)
        .filter(|&k| {
            plans[k][everyone].0.is_finite() && [Fleet::Free, Fleet::Exactly(k)].contains(&instance.fleet())
        })
        .min_by(|&a, &b| plans[a][everyone].0.total_cmp(&plans[b][everyone].0))?;
    let mut left = everyone;
    let chosen = (1..=vehicles).rev().map(|k| {
        let part = plans[k][left].1;
        left ^= part;
        routes[part].1.clone()
    });
    Some(Solution::new(instance, chosen.collect()).expect("the routes fit and partition the customers"))
}

/// The cheapest route through each set of customers, where customer v is bit v − 1. The recourse at a
/// stop depends only on the set served before it, so the recursion of Held and Karp applies.
fn best_routes(instance: &Instance) -> Vec<(f64, Vec<usize>)> {
    let sets = 1 << instance.customers().len();
    let mut failures = vec![0.0; sets];
    // paths[set][v]: the least cost from the depot through the set to v, and the stop before v.
    let mut paths = vec![vec![(f64::INFINITY, 0); instance.vertex_count()]; sets];
    paths[0][0].0 = 0.0;
    let mut routes = vec![(f64::INFINITY, Vec::new()); sets];
    let bit = |v: usize| 1 << (v - 1);
    for set in 1..sets {
        let members: Vec<usize> = instance.customers().filter(|&v| set & bit(v) != 0).collect();
        if !instance.fits(instance.load(&members)) {
            continue;
        }
        let variance = members.iter().map(|&v| instance.variance(v)).sum();
        failures[set] = instance.expected_failures(instance.load(&members), variance);
        let step = |paths: &[(f64, usize)], v: usize| {
            let costs = paths.iter().enumerate().map(|(u, path)| (path.0 + instance.distance(u, v), u));
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a depot")
        };
        for &v in &members {
            let (cost, previous) = step(&paths[set ^ bit(v)], v);
            let recourse = instance.round_trip(v) * (failures[set] - failures[set ^ bit(v)]);
            paths[set][v] = (cost + recourse, previous);
        }
        let (cost, mut v) = step(&paths[set], 0);
        let (mut route, mut left) = (Vec::new(), set);
        while v != 0 {
            route.insert(0, v);
            (v, left) = (paths[left][v].1, left ^ bit(v));
        }
        routes[set] = (cost, route);
    }
    routes
}

/// Every feasible solution, once, with each route in its cheaper direction.
///
/// There are up to 1,486 with six customers and 117,692 with eight. Panics beyond nine.
pub fn all_solutions(instance: &Instance) -> Vec<Solution> {
    fn insert(instance: &Instance, v: usize, routes: &mut Vec<Vec<usize>>, found: &mut Vec<Solution>) {
        if v == instance.vertex_count() {
            if routes.iter().all(|route| route.first() <= route.last()) {
                found.extend(Solution::best_directions(instance, routes.clone()));
            }
            return;
        }
        for route in 0..routes.len() {
            if instance.fits(instance.load(&routes[route]) + instance.mean(v)) {
                for position in 0..=routes[route].len() {
                    routes[route].insert(position, v);
                    insert(instance, v + 1, routes, found);
                    routes[route].remove(position);
                }
            }
        }
        routes.push(vec![v]);
        insert(instance, v + 1, routes, found);
        routes.pop();
    }
    assert!(instance.customers().len() <= 9, "too many customers to list all solutions");
    let mut found = Vec::new();
    insert(instance, 1, &mut Vec::new(), &mut found);
    found
}

/// A random instance with awkward features, each drawn on its own:
///
/// - distances that are Euclidean (rounded or not), mostly zero, or far from a metric;
/// - means that are whole, partly zero, halves or tenths, or (rarely) on no [grid](crate::LoadGrid);
/// - every law, and variances that equal the means, dwarf them, or are unrelated to them;
/// - a free or a fixed fleet. About one instance in eight is infeasible.
pub fn random_instance(seed: u64, customers: usize) -> Instance {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let vertices = customers + 1;
    let per_vertex = |draw: &mut dyn FnMut(usize) -> f64| -> Vec<f64> {
        (0..vertices).map(|v| if v == 0 { 0.0 } else { draw(v) }).collect()
    };

    let kind = rng.random_range(0..20);
    let means = per_vertex(&mut |_| match kind {
        0..12 => f64::from(rng.random_range(1..=10)),
        12..15 => f64::from(rng.random_range(-2..=6).max(0)),
        15..18 => f64::from(rng.random_range(1..=12)) / 2.0,
        18 => f64::from(rng.random_range(0..=30)) / 10.0,
        _ => rng.random_range(0.5..8.0),
    });
    let (total, largest) = (means.iter().sum::<f64>(), means.iter().copied().fold(1.0, f64::max));
    let routes = rng.random_range(1..=customers.div_ceil(2));
    let capacity = match rng.random_range(0..40) {
        0 => largest - 0.25,
        1..5 => (total / routes as f64).max(largest) + 0.5,
        _ => (total / routes as f64 / rng.random_range(0.8..1.0)).max(largest).ceil(),
    };

    let kind = rng.random_range(0..6);
    let points: Vec<[f64; 2]> =
        (0..vertices).map(|_| [(); 2].map(|()| rng.random_range(0.0..100.0))).collect();
    let distance = |u: usize, v: usize| match kind {
        0 | 1 => euclidean(points[u], points[v]).round(),
        2 => euclidean(points[u], points[v]),
        3 => f64::from(rng.random_range(-3..=4).max(0)),
        _ => f64::from(rng.random_range(0..=100)),
    };
    let instance = Instance::from_fn(distance, means.clone(), capacity).expect("the data are in range");

    let needed = instance.vehicles_needed(total);
    let fleet = match rng.random_range(0..20) {
        0..6 => Fleet::Free,
        6..15 => Fleet::Exactly(needed),
        15..17 => Fleet::Exactly(needed + 1),
        17 | 18 => Fleet::Exactly(rng.random_range(needed.min(customers)..=customers + 1)),
        _ => Fleet::Exactly((needed - 1).max(1)),
    };
    let kind = rng.random_range(0..10);
    let ratio = [0.1, 5.0, 40.0][rng.random_range(0..3)];
    let variances = per_vertex(&mut |v| match kind {
        0 | 1 => ratio * means[v],
        2 => (means[v] / 3.0).powi(2),
        3 => rng.random_range(-5.0..20.0f64).max(0.0),
        4 => rng.random_range(-capacity..2.0 * capacity).max(0.0).powi(2),
        _ => means[v],
    });
    let law = match kind {
        0..7 => DemandLaw::Normal,
        7 | 8 => DemandLaw::Poisson,
        _ => DemandLaw::Fixed,
    };
    let instance = instance.with_variances(variances).expect("the variances are in range");
    instance.with_law(law).with_fleet(fleet).with_name(format!("random_{seed}_{customers}"))
}
