//! Whole solves, with each path through the method forced in turn.

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use vrpsd_model::testing::{all_solutions, brute_force, random_instance, random_variant};
use vrpsd_model::{Fleet, Instance, Solution, generate};

use crate::auto::ascent;
use crate::search::Search;
use crate::{Budget, Engine, Infeasibility, Outcome, Settings, Status, solve};

type Change = fn(&mut Settings);

const VARIANTS: [(&str, Change); 14] = [
    ("default", |_| {}),
    ("no fixing", |s| (s.auto.fixing, s.auto.core) = (false, false)),
    ("no enumeration", |s| s.auto.enumeration = false),
    ("q-routes", |s| (s.auto.ng_routes, s.auto.enumeration) = (false, false)),
    ("branching alone", |s| (s.auto.ng_routes, s.auto.enumeration, s.auto.subset_rows) = Default::default()),
    ("branching on listed routes", |s| s.auto.subset_rows = false),
    ("coarse loads", |s| s.auto.max_arcs = 1_200),
    ("no network", |s| s.auto.max_arcs = 0),
    ("edge tree", |s| s.auto.long_route = 0),
    ("edge tree with corner cuts", |s| (s.auto.long_route, s.auto.corner_cuts) = (0, true)),
    ("no ascent", |s| s.auto.ascent = false),
    ("ascent on coarse loads", |s| (s.auto.ascent_vertices, s.auto.max_arcs) = (0, 1_200)),
    ("three threads", |s| (s.threads, s.auto.enumeration, s.auto.subset_rows) = (3, false, false)),
    ("two threads and the edge tree", |s| (s.threads, s.auto.long_route) = (2, 0)),
];

fn run(instance: &Instance, settings: &Settings, optimum: Option<f64>, context: &str) -> Outcome {
    let ceiling = optimum.map_or(f64::INFINITY, |optimum| optimum * (1.0 + 1e-7) + 1e-9);
    let valid = |progress: &crate::Progress| {
        assert!(progress.bound.unwrap_or(0.0) <= ceiling, "{context}: {progress:?}")
    };
    let outcome = solve(instance, settings, &Budget::unlimited(), valid).expect(context);
    match optimum {
        Some(optimum) => {
            assert_eq!(outcome.status, Status::Optimal, "{context}");
            let found = outcome.objective().unwrap();
            assert!(
                found <= ceiling && found >= optimum * (1.0 - 1e-7),
                "{context}: {found} against {optimum}"
            );
        }
        None => assert_eq!(outcome.status, Status::Infeasible, "{context}"),
    }
    outcome
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("SEED_FACTOR").map_or(1, |factor| factor.parse().unwrap())
}

#[test]
fn every_variant_equals_brute_force_without_the_heuristic() {
    let mut branched = 0;
    for seed in seeds(100) {
        let instance = random_instance(seed, 1 + seed as usize % 10);
        let optimum = brute_force(&instance).map(|best| best.objective());
        for (index, (name, change)) in VARIANTS.into_iter().enumerate() {
            let engine = Engine::AVAILABLE
                [usize::from((seed as usize + index).is_multiple_of(7)) % Engine::AVAILABLE.len()];
            let mut settings = Settings { heuristic: false, engine, ..Settings::default() };
            change(&mut settings);
            branched += usize::from(
                run(&instance, &settings, optimum, &format!("seed {seed}, {name}, {engine}")).nodes > 2,
            );
        }
    }
    assert!(branched > 50, "only {branched} runs reached the tree");
}

#[test]
fn every_mix_of_features_equals_brute_force() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in seeds(256) {
        let instance = random_variant(seed, 3 + (seed / 64 % 4) as usize, seed % 64);
        let optimum = brute_force(&instance).map(|best| best.objective());
        let mut solutions = if seed % 3 == 0 { all_solutions(&instance) } else { Vec::new() };
        solutions.retain(|solution| Some(solution.objective() / (1.0 + 1e-6)) > optimum);
        let second = solutions.into_iter().min_by(|a, b| a.objective().total_cmp(&b.objective()));
        let others =
            VARIANTS.into_iter().filter(|variant| variant.0 != "no network").cycle().skip(seed as usize % 13);
        for (name, change) in [VARIANTS[0]].into_iter().chain(others.take(3)) {
            let mut settings =
                Settings { heuristic: seed % 5 == 0, start: second.clone(), ..Settings::default() };
            change(&mut settings);
            branched += usize::from(
                run(&instance, &settings, optimum, &format!("{}, {name}", instance.name())).nodes > 2,
            );
        }
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 20 && infeasible > 10, "{branched} reached the tree, and {infeasible} are infeasible");
}

#[test]
fn larger_mixes_and_forbidden_roads_equal_brute_force() {
    for seed in seeds(96) {
        // Brute force needs every order of the customers only with restocking or a limit on the length.
        let mix = if seed % 3 == 0 { seed % 64 } else { seed * 2 % 32 };
        let instance = random_variant(5000 + seed, if mix & 0b100001 == 0 { 10 } else { 6 }, mix);
        let instance = if seed % 2 == 0 { instance } else { with_forbidden_roads(&instance, seed) };
        let optimum = brute_force(&instance).map(|best| best.objective());
        for long_route in [0, 15] {
            let mut settings = Settings { heuristic: seed % 4 < 2, ..Settings::default() };
            (settings.auto.long_route, settings.auto.corner_cuts) = (long_route, seed % 8 == 0);
            run(&instance, &settings, optimum, &format!("seed {seed}, {}", instance.name()));
        }
    }
}

fn with_forbidden_roads(instance: &Instance, seed: u64) -> Instance {
    let (rng, vertices) = (&mut ChaCha8Rng::seed_from_u64(seed), 0..instance.vertex_count());
    let distance = |u, v| if rng.random_bool(0.15) { 1e12 } else { instance.distance(u, v) };
    let roads = Instance::directed(
        distance,
        vertices.clone().map(|v| instance.mean(v)).collect(),
        instance.capacity(),
    );
    let day = |day| vertices.clone().map(|v| instance.scenarios(v)[day]).collect();
    let days: Vec<_> = (0..instance.scenario_count()).map(day).collect();
    let changed =
        roads.and_then(|it| it.with_scenarios(&days)?.with_vehicle_cost(instance.vehicle_cost())).unwrap();
    let changed =
        changed.with_law(instance.law()).with_fleet(instance.fleet()).with_recourse(instance.recourse());
    instance.max_length().into_iter().fold(changed, |it, limit| it.with_max_length(limit).unwrap())
}

#[test]
fn the_default_equals_brute_force_with_the_heuristic() {
    for seed in seeds(150) {
        let instance = random_instance(1000 + seed, 5 + seed as usize % 9);
        run(
            &instance,
            &Settings::default(),
            brute_force(&instance).map(|best| best.objective()),
            &format!("seed {seed}"),
        );
    }
}

/// The second best makes the gap as small as it can be, so that any error in fixing loses the optimum.
#[test]
fn a_nearly_optimal_or_a_poor_start_does_not_hide_the_optimum() {
    for seed in seeds(60) {
        let instance = random_instance(2000 + seed, 7);
        let mut solutions = all_solutions(&instance);
        solutions.sort_by(|a, b| a.objective().total_cmp(&b.objective()));
        let Some(optimum) = solutions.first().map(Solution::objective) else { continue };
        let second = solutions.iter().find(|solution| solution.objective() > optimum * (1.0 + 1e-6));
        for (start, (name, change)) in
            [second, solutions.last()].into_iter().flat_map(|start| VARIANTS.map(|variant| (start, variant)))
        {
            let mut settings = Settings { heuristic: false, start: start.cloned(), ..Settings::default() };
            change(&mut settings);
            run(&instance, &settings, Some(optimum), &format!("seed {seed}, {name}"));
        }
    }
}

#[test]
fn distances_of_very_different_sizes() {
    for seed in seeds(120) {
        let (base, rng) = (random_instance(3000 + seed, 9), &mut ChaCha8Rng::seed_from_u64(seed));
        let (rare, chance) = [(1e12, 0.3), (0.0, 0.8), (1e-9, 0.6)][seed as usize % 3];
        let distance = |u, v| if rng.random_bool(chance) { rare } else { base.distance(u, v) };
        let means = (0..base.vertex_count()).map(|v| base.mean(v)).collect();
        let instance = Instance::from_fn(distance, means, base.capacity()).unwrap().with_fleet(base.fleet());
        let optimum = brute_force(&instance).map(|best| best.objective());
        for heuristic in [true, false] {
            run(
                &instance,
                &Settings { heuristic, ..Settings::default() },
                optimum,
                &format!("seed {seed}, {heuristic}"),
            );
        }
    }
}

/// Their walks can cycle for long, and tracked labels then hardly ever dominate each other.
#[test]
fn light_customers_with_large_variances() {
    let means = vec![0.0, 0.0, 0.0, 2.6, 2.8, 0.4, 1.0, 0.8, 0.0, 0.0];
    let variances = vec![0.0, 14.7, 16.8, 2.6, 2.8, 0.4, 1.0, 0.8, 4.8, 0.03];
    for seed in seeds(4) {
        let base = random_instance(seed, 9);
        let instance = Instance::from_fn(|u, v| base.distance(u, v), means.clone(), 18.0).unwrap();
        let instance = instance.with_variances(variances.clone()).unwrap().with_fleet(Fleet::Exactly(1));
        run(
            &instance,
            &Settings::default(),
            brute_force(&instance).map(|best| best.objective()),
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn more_customers_than_bits_in_a_memory() {
    // Pairs of customers at one spot fill a vehicle, so the optimum sends one vehicle to each spot.
    let spot = |v: usize| if v == 0 { 0.0 } else { 50.0 + 7.0 * ((v - 1) % 70) as f64 };
    let means = (0..141).map(|v| if v == 0 { 0.0 } else { 5.0 }).collect();
    let instance = Instance::from_fn(|u, v| (spot(u) - spot(v)).abs(), means, 12.0).unwrap();
    let pairs = Solution::new(&instance, (1..=70).map(|v| vec![v, v + 70]).collect()).unwrap();
    run(&instance, &Settings { heuristic: false, ..Settings::default() }, Some(pairs.objective()), "pairs");
}

#[test]
fn the_ascent_comes_close_to_the_optimum() {
    for seed in seeds(4) {
        let instance = generate(40, 5, 0.9, seed).unwrap();
        let instance = if seed % 2 == 0 { instance } else { instance.with_fleet(Fleet::Free) };
        let solved = solve(&instance, &Settings::default(), &Budget::unlimited(), |_| {}).unwrap();
        let (optimum, budget) = (solved.objective().unwrap(), Budget::unlimited());
        let settings = Settings::default();
        let search = Search::new(&instance, &settings, &budget, &|_| {});
        search.offer(solved.solution.unwrap().routes().to_vec()).unwrap();
        let bound = ascent::solve(&search, None).unwrap().unwrap().bound;
        assert!((0.94..=1.0).contains(&(bound / optimum)), "seed {seed}: {bound} of {optimum}");
    }
}

/// With several districts, the sweep rules out arcs unseen.
#[test]
fn no_route_is_negative_under_the_multipliers_of_an_ascent() {
    for seed in seeds(6) {
        let instance = generate(90, 30, 0.8, seed).unwrap();
        let (settings, budget) = (Settings::default(), Budget::unlimited());
        let search = Search::new(&instance, &settings, &budget, &|_| {});
        crate::heuristic::first_run(&search);
        // A hurried ascent leaves the most to the arcs that it has not adopted.
        let paid = ascent::solve(&search, Some(Duration::from_nanos(1))).unwrap().unwrap().multipliers;
        let pairs = || instance.customers().flat_map(|u| instance.customers().map(move |v| [u, v]));
        for ([u, v], w) in pairs().flat_map(|pair| instance.customers().map(move |w| (pair, w))) {
            if u != v && v != w && u != w && instance.fits(instance.load(&[u, v, w])) {
                let reduced = instance.route_cost(&[u, v, w]) - paid[0] - paid[u] - paid[v] - paid[w];
                assert!(reduced > -1e-9, "seed {seed}: {u}, {v}, {w} at {reduced}");
            }
        }
    }
}

#[test]
fn one_thread_repeats_its_search() {
    let instance = generate(25, 3, 0.95, 3).unwrap();
    let [first, second] =
        [(); 2].map(|()| solve(&instance, &Settings::default(), &Budget::unlimited(), |_| {}).unwrap());
    assert_eq!((first.nodes, first.cuts, first.root_bound), (second.nodes, second.cuts, second.root_bound));
}

#[test]
fn limits_end_in_a_status_with_a_solution_and_a_bound() {
    let instance = generate(40, 4, 0.9, 1).unwrap();
    let optimum =
        solve(&instance, &Settings::default(), &Budget::unlimited(), |_| {}).unwrap().objective().unwrap();
    let interrupted = Budget::unlimited();
    interrupted.interrupt();
    for (budget, status) in [
        (Budget::unlimited().with_time_limit(Duration::ZERO), Status::TimeLimit),
        (Budget::unlimited().with_memory_limit(1), Status::MemoryLimit),
        (interrupted, Status::Interrupted),
    ] {
        let outcome = solve(&instance, &Settings::default(), &budget, |_| {}).unwrap();
        assert_eq!(outcome.status, status);
        assert!(outcome.bound.unwrap() <= optimum && optimum <= outcome.objective().unwrap());
    }
}

#[test]
fn an_unpackable_fleet_is_told_how_many_vehicles_it_needs() {
    let instance =
        Instance::from_fn(|u, v| f64::from(u != v), vec![0.0, 6.0, 6.0, 6.0, 6.0, 6.0], 10.0).unwrap();
    let outcome = run(&instance.with_fleet(Fleet::Exactly(3)), &Settings::default(), None, "sixes");
    assert_eq!(outcome.infeasibility, Some(Infeasibility::TooFewVehicles { vehicles: 3, needed: 5 }));
}
