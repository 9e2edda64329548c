//! Pricing, fixing and enumeration against a list of every route, under random multipliers.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use vrpsd_model::testing::{all_solutions, random_instance, random_variant};
use vrpsd_model::{Fleet, Instance, Structure};

use crate::auto::context::Context;
use crate::auto::cuts;
use crate::auto::master::constraint::{Constraint, Shape, Stop, Subset, edges, vertex_set};
use crate::auto::master::prices::Prices;
use crate::auto::master::{Fractional, Route};
use crate::auto::pricing::loads::{Demand, Loads};
use crate::auto::pricing::memory::{Neighbourhoods, is_elementary};
use crate::auto::pricing::network::Network;
use crate::auto::pricing::{Effort, Pricer, Space};
use crate::auto::scout::Scout;
use crate::search::Search;
use crate::separation::capacity;
use crate::{Budget, Settings};

fn narrow(route: &[usize]) -> Vec<Stop> {
    route.iter().map(|&v| v as Stop).collect()
}

fn all_routes(instance: &Instance) -> Vec<Vec<usize>> {
    let (mut routes, mut done) = (vec![vec![]], 0);
    while let Some(route) = routes.get(done).cloned() {
        done += 1;
        let longer = instance.customers().filter(|v| !route.contains(v)).map(|v| [&route[..], &[v]].concat());
        routes.extend(longer.filter(|route| instance.fits(instance.load(route))));
    }
    routes
        .split_off(1)
        .into_iter()
        .filter(|route| instance.allows_length(instance.route_length(route)))
        .collect()
}

fn random_rows(instance: &Instance, rng: &mut ChaCha8Rng) -> (Vec<Constraint>, Vec<f64>) {
    let count = instance.vertex_count();
    let mut rows: Vec<_> = (0..count).map(|v| (Shape::Visits(v), rng.random_range(0.0..90.0))).collect();
    for _ in 0..3 {
        let mut order: Vec<usize> = instance.customers().collect();
        order.shuffle(rng);
        let set = vertex_set(count, order[..rng.random_range(3..count - 1)].iter().copied());
        rows.push((Shape::Edge(order[0], order[1]), rng.random_range(-20.0..20.0)));
        rows.push((Shape::Entries(set.clone()), rng.random_range(0.0..20.0)));
        let whole = rng.random_range(3..5);
        let members = order.iter().take(rng.random_range(3..6)).filter(|&&v| set[v]);
        let subset = Subset::new(count, whole, members.map(|&v| (v, rng.random_range(1..whole))));
        rows.push((Shape::SubsetRow { subset, memory: set }, rng.random_range(-30.0..0.0)));
    }
    rows.into_iter().map(|(shape, dual)| (Constraint::cut(shape, 0.0, 1.0), dual)).unzip()
}

#[test]
fn pricing_bounds_every_route_and_enumeration_keeps_those_in_the_gap() {
    let (mut tight, mut listed) = (0, 0);
    for seed in 0..428 {
        let instance = if seed < 300 {
            random_instance(seed, 6)
        } else {
            random_variant(seed, 5 + seed as usize % 2, seed / 2 % 64)
        };
        let (instance, rng) = (instance.with_fleet(Fleet::Free), &mut ChaCha8Rng::seed_from_u64(seed));
        let Some(loads) = Loads::new(&instance, if seed % 3 == 0 { 500 } else { 100_000 }) else { continue };
        let (settings, budget) = (Settings::default(), Budget::unlimited());
        let search = Search::new(&instance, &settings, &budget, &|_| {});
        let scout = Scout::new(&search);
        let context = Context::new(&search, &scout, loads, 1.0);
        let space = Space::Walks(Arc::new(Network::new(&instance, &context.loads, |_, _| true)));
        let mut pricer = Pricer::new(&context, space, Arc::new(Neighbourhoods::nearest(&search)));

        let (rows, duals) = random_rows(&instance, rng);
        let prices = Prices::new(&instance, &rows, &duals);
        let paid = |stops: &[Stop]| {
            rows.iter().zip(&duals).map(|(row, dual)| dual * row.shape.on_route(stops)).sum::<f64>()
        };
        let routes = all_routes(&instance);
        let costs: BTreeMap<&[usize], f64> =
            routes.iter().map(|route| (&route[..], instance.route_cost(route))).collect();
        let cost = |route: &[usize]| costs[route];
        let on_edges = |stops: &[Stop]| edges(stops).map(|(u, v)| instance.edge_cost(u, v)).sum::<f64>();
        let customers = |route: &[usize]| route.iter().map(|v| 1 << v).sum::<u32>();
        let is_best = |route: &[usize]| {
            let mut rivals = routes.iter().filter(|other| customers(other) == customers(route));
            rivals.all(|other| cost(other) > cost(route) + 1e-6 || other == route)
        };
        let reduced = |route: &[usize]| cost(route) - paid(&narrow(route));
        let least = routes.iter().map(|route| reduced(route)).fold(0.0, f64::min);

        let exact = pricer.price(&prices, Effort::Exact, 1).unwrap();
        // Pricing by enumeration leaves out a route if another on the same customers is cheaper.
        let by_labels = matches!(instance.structure(), Structure::Moments | Structure::Recursion(_));
        for route in routes.iter().filter(|route| reduced(route) < exact.least - 1e-8) {
            assert!(!by_labels && !is_best(route), "seed {seed}: {route:?} is below {}", exact.least);
        }
        if by_labels && exact.routes.first().is_some_and(|route| is_elementary(&route.stops)) {
            assert!((exact.least - least).abs() < 1e-8, "seed {seed}");
            tight += 1;
        }
        for route in pricer.price(&prices, Effort::Search, 5).unwrap().routes {
            let travel = on_edges(&route.stops);
            let priced = prices.reduced_cost(&route.stops, route.recourse, f64::INFINITY);
            assert!(
                priced < 1e-8 && (priced - (travel + route.recourse - paid(&route.stops))).abs() < 1e-8,
                "seed {seed}"
            );
        }

        // Each route in the gap must leave one on the same customers that costs no more.
        let gap = least + rng.random_range(0.0..60.0);
        pricer.reduce(&prices, gap, u64::MAX, usize::MAX).unwrap();
        let Space::Listed(pool) = &pricer.space else {
            panic!("seed {seed}: nothing limits the enumeration")
        };
        let kept: Vec<_> = (0..pool.len()).map(|index| pool.route(index)).collect();
        for route in routes.iter().filter(|route| reduced(route) < gap - 1e-8) {
            if is_best(route) {
                let stops = narrow(route);
                let same = |known: &Route| {
                    (known.stops.iter().rev().eq(&stops) || known.stops[..] == stops)
                        && (known.recourse + on_edges(&stops) - cost(route)).abs() < 1e-9
                };
                assert!(kept.iter().any(same), "seed {seed}: {route:?} is lost");
                listed += 1;
            }
        }
    }
    assert!(tight > 100 && listed > 300, "{tight} tight, {listed} listed");
}

#[test]
fn the_allowance_in_dominance_covers_every_completion() {
    let mut needed = 0;
    for seed in 0..400 {
        let (instance, rng) = (random_instance(seed, 9), &mut ChaCha8Rng::seed_from_u64(seed));
        let Some(loads) = Loads::new(&instance, 100_000) else { continue };
        for _ in 0..100 {
            let mut order: Vec<usize> = instance.customers().collect();
            order.shuffle(rng);
            let total =
                |stops: &[usize]| stops.iter().fold(Demand::default(), |sum, &v| sum.plus(&instance, v));
            let (mut lighter, mut other) =
                (total(&order[..rng.random_range(1..3)]), total(&order[2..rng.random_range(3..5)]));
            if lighter.mean > other.mean {
                std::mem::swap(&mut lighter, &mut other);
            }
            let (allowance, mut extra) = (loads.extra_failures(lighter, other), 0.0);
            for &v in &order[4..] {
                if instance.fits(other.mean + instance.mean(v)) {
                    let before = lighter.failures(&instance) - other.failures(&instance);
                    (lighter, other) = (lighter.plus(&instance, v), other.plus(&instance, v));
                    extra += (lighter.failures(&instance) - other.failures(&instance) - before).max(0.0);
                }
            }
            assert!(extra <= allowance + 1e-10, "seed {seed}: {extra} against {allowance}");
            needed += usize::from(extra > 1e-3);
        }
    }
    assert!(needed > 100);
}

#[test]
fn every_cut_holds_for_every_solution() {
    let mut seen = [0; 2];
    for seed in 0..40 {
        let (instance, rng) =
            (random_instance(seed, 7).with_fleet(Fleet::Free), &mut ChaCha8Rng::seed_from_u64(seed));
        let (settings, budget) = (Settings::default(), Budget::unlimited());
        let search = Search::new(&instance, &settings, &budget, &|_| {});
        let mut order: Vec<usize> = instance.customers().collect();
        order.shuffle(rng);
        let [a, b, c, d, e, f, g] = order[..] else { unreachable!() };
        // Two triangles of half edges joined by three whole ones, and three routes that overlap in pairs.
        let halves = [(a, b), (b, c), (a, c), (d, e), (e, f), (d, f)].map(|(u, v)| (u, v, 0.5));
        let route = |stops: &[usize]| (Route { stops: narrow(stops).into(), recourse: 0.0 }, 0.5);
        let point = Fractional {
            edges: [&halves[..], &[(a, d, 1.0), (b, e, 1.0), (c, f, 1.0), (0, g, 2.0)]].concat(),
            routes: vec![route(&[a, d, b]), route(&[b, c, e]), route(&[c, f, g, a])],
            bare: 0.0,
        };
        let mut cuts = cuts::capacity(&search, &point, capacity::Effort::Thorough);
        cuts.extend(cuts::subset_rows(8, &point, &[], seed % 2 == 0, true, 10));
        let solutions = all_solutions(&instance);
        for cut in &cuts {
            seen[usize::from(cut.is_subset_row())] += 1;
            for solution in &solutions {
                let activity: f64 =
                    solution.routes().iter().map(|route| cut.shape.on_route(&narrow(route))).sum();
                assert!(cut.lower <= activity && activity <= cut.upper, "seed {seed}: {cut:?}");
            }
        }
    }
    assert!(seen.iter().all(|&count| count >= 40), "{seen:?}");
}

#[test]
fn subset_rows_cut_off_the_point_and_no_solution() {
    // Each set of routes serves the first five customers once, and only the first violates a triple.
    let points: [(&[&[usize]], f64); 3] = [
        (&[&[1, 6, 2], &[2, 3], &[3, 7, 1], &[4], &[4, 5], &[5]], 0.5),
        (&[&[1, 6, 2], &[2, 3], &[3, 7, 4], &[4, 5], &[5, 1]], 0.5),
        (&[&[1, 6, 2, 3], &[2, 3, 4], &[3, 4, 7, 5], &[4, 5, 1], &[5, 1, 2]], 1.0 / 3.0),
    ];
    let solutions = all_solutions(&random_instance(1, 7).with_fleet(Fleet::Free));
    for ((routes, value), forgetful) in points.into_iter().flat_map(|point| [(point, false), (point, true)]) {
        let route = |stops: &&[usize]| (Route { stops: narrow(stops).into(), recourse: 0.0 }, value);
        let point = Fractional { routes: routes.iter().map(route).collect(), ..Fractional::default() };
        let cuts = cuts::subset_rows(8, &point, &[], forgetful, true, 10);
        assert!(!cuts.is_empty(), "{routes:?}");
        for cut in cuts {
            let activity = |routes: &mut dyn Iterator<Item = &[usize]>| {
                routes.map(|route| cut.shape.on_route(&narrow(route))).sum::<f64>()
            };
            assert!(value * activity(&mut routes.iter().copied()) > cut.upper + 0.04, "{cut:?}");
            for solution in &solutions {
                assert!(activity(&mut solution.routes().iter().map(Vec::as_slice)) <= cut.upper, "{cut:?}");
            }
        }
    }
}
