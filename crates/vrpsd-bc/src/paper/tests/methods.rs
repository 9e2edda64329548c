//! Whole solves.

use vrpsd_model::testing::{brute_force, random_instance};
use vrpsd_model::{Instance, LoadGrid, generate};

use super::public_instance;
use crate::{Budget, Engine, Error, Method, Outcome, RayScan, Settings, Status, solve};

const METHODS: [Method; 5] =
    [Method::Parada, Method::Benders, Method::Lagrange, Method::Corner, Method::Objective];

fn run(instance: &Instance, settings: &Settings) -> Result<Outcome, Error> {
    solve(instance, settings, &Budget::unlimited(), |_| {})
}

fn assert_exact(instance: &Instance, optimum: Option<f64>, settings: &Settings) {
    let context = format!("{} with {settings:?}", instance.name());
    let outcome = match run(instance, settings) {
        Err(Error::Unsuitable(_))
            if settings.method != Method::Parada && LoadGrid::exact(instance).is_none() =>
        {
            return;
        }
        outcome => outcome.expect(&context),
    };
    let Some(optimum) = optimum else { return assert_eq!(outcome.status, Status::Infeasible, "{context}") };
    let limit = optimum * (1.0 + 1e-7) + 1e-12;
    assert_eq!(outcome.status, Status::Optimal, "{context}");
    assert!(outcome.objective().unwrap() <= limit, "{:?} above {optimum}: {context}", outcome.objective());
    assert!(outcome.history.iter().all(|moment| moment.bound.unwrap_or(0.0) <= limit), "{context}");
    assert!(!outcome.cuts.contains_key("failed separations"), "{context}");
}

/// Without the heuristic the tree must find the optimum itself, so a wrong cut or bound shows.
fn unaided(method: Method) -> Settings {
    Settings { heuristic: false, ..Settings::new(method) }
}

fn optimum(instance: &Instance) -> Option<f64> {
    brute_force(instance).map(|solution| solution.objective())
}

#[test]
fn every_method_equals_brute_force_on_both_engines() {
    for seed in 0..120 {
        let instance = random_instance(seed, 1 + seed as usize % 7);
        let optimum = optimum(&instance);
        // The other engine is several times slower, so it gets a share of the instances.
        let engines = if seed % 8 == 0 { Engine::AVAILABLE } else { &Engine::AVAILABLE[..1] };
        for (&engine, method) in engines.iter().flat_map(|engine| METHODS.map(|method| (engine, method))) {
            assert_exact(&instance, optimum, &Settings { engine, ..unaided(method) });
        }
    }
}

#[test]
fn every_variant_equals_brute_force() {
    for seed in 1000..1096 {
        let instance = random_instance(seed, 7 + seed as usize % 3);
        let mut settings = Settings { heuristic: seed & 1 == 0, ..Settings::new(Method::Corner) };
        settings.paper.dense_tableau = seed % 5 > 0;
        settings.paper.fix_arcs = seed & 2 == 0;
        settings.paper.second_corner = seed & 4 == 0;
        settings.paper.corner_cuts_in_tree = seed & 8 == 0;
        settings.paper.ray_scan = [RayScan::Sweep, RayScan::ArcList, RayScan::Cycles][seed as usize / 16 % 3];
        assert_exact(&instance, optimum(&instance), &settings);
    }
}

#[test]
fn the_units_of_distance_do_not_matter() {
    for (seed, unit) in (0..24).zip([1e-7, 1e9, 1.0].into_iter().cycle()) {
        let base = generate(8, 3, 0.9, seed).unwrap();
        // With a unit of one, a few edges are as good as forbidden instead.
        let distance =
            |u, v| if unit == 1.0 && u > 0 && (u + v) % 5 == 0 { 1e12 } else { unit * base.distance(u, v) };
        let instance =
            Instance::from_fn(distance, (0..8).map(|v| base.mean(v)).collect(), base.capacity()).unwrap();
        for method in [Method::Parada, Method::Corner] {
            assert_exact(&instance, optimum(&instance), &unaided(method));
        }
    }
}

#[test]
fn a_cutoff_that_falls_from_outside_forces_new_units() {
    let mut interrupted = 0;
    for seed in 0..40 {
        let base = generate(8, 3, 0.9, seed).unwrap();
        let distance = |u, v| if u > 0 && (u + v) % 5 == 0 { 1e12 } else { base.distance(u, v) };
        let instance =
            Instance::from_fn(distance, (0..8).map(|v| base.mean(v)).collect(), base.capacity()).unwrap();
        let mut solutions = vrpsd_model::testing::all_solutions(&instance);
        solutions.sort_by(|a, b| a.objective().total_cmp(&b.objective()));
        let settings = unaided(Method::Parada);
        super::with_search(&instance, &settings, |search| {
            let offered = std::cell::Cell::new(false);
            let offer_a_near_miss = |_, _| {
                offered.set(true);
                search.offer(solutions[3].routes().to_vec()).is_ok()
            };
            crate::edges::solve(search, &|_| Ok(Default::default()), true, &offer_a_near_miss).unwrap();
            interrupted += usize::from(offered.get());
            assert!(
                search.incumbent().unwrap().objective() <= solutions[0].objective() * (1.0 + 1e-7),
                "seed {seed}"
            );
        });
    }
    assert!(interrupted > 0);
}

#[test]
fn all_ways_to_the_dantzig_wolfe_bound_agree() {
    for seed in 0..10 {
        let instance = generate(9, 3, 0.85, seed).unwrap();
        let root_bound = |method, flow_dual| {
            let mut settings = Settings { root_only: true, ..unaided(method) };
            settings.paper.flow_dual = flow_dual;
            let mut graph = crate::edges::Graph::new(super::Problem::new(&instance, super::NO_CUTOFF));
            let strategy = super::with_search(&instance, &settings, |search| {
                crate::paper::strategy(search, method, &settings.paper, &mut graph).unwrap()
            });
            (
                strategy.target.map(|target| graph.problem.bound(target)),
                run(&instance, &settings).unwrap().root_bound.unwrap(),
            )
        };
        let by_paths = root_bound(Method::Lagrange, false).0.unwrap();
        let by_arcs = root_bound(Method::Lagrange, true).0.unwrap();
        assert!((by_paths - by_arcs).abs() < 1e-3, "seed {seed}: {by_paths} and {by_arcs}");
        for method in &METHODS[1..] {
            assert!(root_bound(*method, false).1 > by_paths - 1e-2, "seed {seed}: {method}");
        }
    }
}

#[test]
fn a_network_that_is_too_large_is_refused_with_its_size() {
    let instance = generate(12, 3, 0.9, 1).unwrap();
    let size = vrpsd_model::NetworkSize::of(&instance).unwrap().to_string();
    for method in METHODS {
        let mut settings = Settings::new(method);
        settings.paper.max_arcs = 10;
        match run(&instance, &settings) {
            Ok(outcome) => assert_eq!((method, outcome.status), (Method::Parada, Status::Optimal)),
            Err(error) => assert!(error.is_usage() && error.to_string().contains(&size), "{error}"),
        }
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn the_papers_instance_has_its_published_bound() {
    let instance = public_instance("parada/30_7_0.95_1.00_8.svrp");
    let lagrange = run(&instance, &Settings { root_only: true, ..Settings::new(Method::Lagrange) }).unwrap();
    let corner = run(&instance, &Settings::new(Method::Corner)).unwrap();
    assert!(lagrange.root_bound.unwrap() >= 1038.06 && corner.root_bound.unwrap() >= 1038.06);
    assert_eq!((corner.status, corner.cut_records.len() as u64), (Status::Optimal, corner.cuts["corner"]));
    assert!((corner.objective().unwrap() - 1038.147395).abs() < 1e-5);
}
