//! Small random instances and brute force, for testing solvers. Not part of the stable interface.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::generator::euclidean;
use crate::{DemandLaw, Fleet, Instance, Recourse, Solution};

/// An optimal solution by dynamic programming over sets of customers, or `None` if there is no solution.
///
/// Twelve customers take milliseconds. Panics beyond 18. With restocking or a limit on the length, it tries every
/// order of every set that fits, so seven customers are many.
pub fn brute_force(instance: &Instance) -> Option<Solution> {
    let customers = instance.customers().len();
    assert!(customers <= 18, "too many customers for brute force");
    let by_sets = instance.recourse() == Recourse::Classical && instance.max_length().is_none();
    let routes = if by_sets { best_routes(instance) } else { best_orders(instance) };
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

    let (fewest, most) = instance.route_range();
    let vehicles = (fewest..=most.min(customers))
        .filter(|&k| plans[k][everyone].0.is_finite())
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
        failures[set] = instance.failures_of(&members);
        let step = |paths: &[(f64, usize)], v: usize| {
            let costs = paths.iter().enumerate().map(|(u, path)| (path.0 + instance.arc_cost(u, v), u));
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

/// The same as [`best_routes`], assuming nothing of a route's cost.
fn best_orders(instance: &Instance) -> Vec<(f64, Vec<usize>)> {
    let mut routes = vec![(f64::INFINITY, Vec::new()); 1 << instance.customers().len()];
    let mut open = vec![(0, Vec::new())];
    while let Some((set, start)) = open.pop() {
        for v in instance.customers().filter(|&v| set >> (v - 1) & 1 == 0) {
            let (set, route) = (set | 1 << (v - 1), [&start[..], &[v]].concat());
            if instance.fits(instance.load(&route)) {
                if instance.allows_length(instance.route_length(&route))
                    && let cost = instance.route_cost(&route)
                    && cost < routes[set].0
                {
                    routes[set] = (cost, route.clone());
                }
                open.push((set, route));
            }
        }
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

/// A [`random_instance`] with the features that the bits of `mix` choose, from the lowest: restocking, scenarios,
/// asymmetry, a largest fleet, a cost for each vehicle, and a limit on the length.
pub fn random_variant(seed: u64, customers: usize, mix: u64) -> Instance {
    let (plain, rng) = (random_instance(seed, customers), &mut ChaCha8Rng::seed_from_u64(!seed));
    let [restocking, scenarios, asymmetric, at_most, priced, limited] =
        [0, 1, 2, 3, 4, 5].map(|bit| mix >> bit & 1 == 1);
    let of_each = |value: &mut dyn FnMut(usize) -> f64| (0..=customers).map(value).collect::<Vec<f64>>();
    let skew = if asymmetric { [3, 30][rng.random_range(0..2)] } else { 0 };
    let distance = |u, v| plain.distance(u, v) + f64::from(rng.random_range(-skew..=skew).max(0));
    let build = Instance::directed(distance, of_each(&mut |v| plain.mean(v)), plain.capacity());
    let build = build.and_then(|instance| instance.with_variances(of_each(&mut |v| plain.variance(v))));
    let mut instance = build.expect("the data are in range").with_law(plain.law()).with_fleet(plain.fleet());
    if scenarios {
        let (count, grain) =
            ([1, 3, 12, 40][rng.random_range(0..4)], [1.0, 1.0, 1e7][rng.random_range(0..3)]);
        let day = |_| {
            let busy = rng.random_range(0.6..1.6);
            of_each(&mut |v| (plain.mean(v) * busy * rng.random_range(0.0..2.0) * grain).round() / grain)
        };
        instance =
            instance.with_scenarios(&(0..count).map(day).collect::<Vec<_>>()).expect("they are in range");
    }
    if at_most {
        instance = instance
            .with_fleet(Fleet::AtMost(plain.vehicles_needed(plain.total_load()) + rng.random_range(0..3)));
    }
    let farthest = instance.customers().map(|v| instance.round_trip(v)).fold(1.0, f64::max);
    if priced {
        instance = instance.with_vehicle_cost(farthest * rng.random_range(0.0..1.0)).expect("it is in range");
    }
    if limited {
        let times = of_each(&mut |_| (farthest * rng.random_range(-0.1..0.2f64)).max(0.0).round());
        let limit = (farthest * rng.random_range(1.0..2.2)).round();
        instance = instance
            .with_service_times(times)
            .and_then(|it| it.with_max_length(limit))
            .expect("they are in range");
    }
    let recourse = if restocking { Recourse::Restocking } else { Recourse::Classical };
    instance.with_recourse(recourse).with_name(format!("variant_{seed}_{customers}_{mix:06b}"))
}
