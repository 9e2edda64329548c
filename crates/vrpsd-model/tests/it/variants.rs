//! Restocking, scenarios, one-way roads and fleets, against plain reckonings of their costs.

use rand::SeedableRng;
use rand_distr::{Distribution, Normal};
use vrpsd_model::io::{parse_solution, write_solution};
use vrpsd_model::testing::{all_solutions, brute_force, random_variant};
use vrpsd_model::{DemandLaw, Fault, Fleet, Instance, Recourse, Solution, generate, simulate};

use crate::seeds;

/// The expected distance from arriving at the first of `stops` with `load`, over every demand and every choice.
fn best_play(instance: &Instance, stops: &[usize], load: f64, law: &dyn Fn(usize) -> Vec<(f64, f64)>) -> f64 {
    let (v, full) = (stops[0], instance.capacity());
    let serve = |(demand, chance): (f64, f64)| {
        let (mut left, mut driven) = (load - demand, 0.0);
        while left < 0.0 {
            (left, driven) = (left + full, driven + instance.distance(v, 0) + instance.distance(0, v));
        }
        let onward = stops.get(1).map_or(instance.distance(v, 0), |&next| {
            let [direct, refilled] = [left, full].map(|load| best_play(instance, &stops[1..], load, law));
            (instance.distance(v, next) + direct)
                .min(instance.distance(v, 0) + instance.distance(0, next) + refilled)
        });
        chance * (driven + onward)
    };
    law(v).into_iter().map(serve).sum()
}

#[test]
fn restocking_is_the_best_play_on_poisson_demands_and_on_independent_days() {
    let (route, mut unusual) = ([2, 3, 1], 0);
    for seed in seeds(40) {
        let (roads, capacity) = (random_variant(seed, 3, 0b100), [1.0, 2.5, 4.0, 7.0][seed as usize % 4]);
        let means = vec![0.0, 0.5, 1.0 + seed as f64 % 3.0, 2.0];
        // On the second map a failure at 3 is the cheapest way to refill for 1.
        let odd = [[0.0, 50.0, 4.0, 1.0], [50.0, 0.0, 9.0, 9.0], [4.0, 9.0, 0.0, 1.0], [1.0, 1.0, 9.0, 0.0]];
        let distance = |u: usize, v: usize| if seed % 5 == 0 { odd[u][v] } else { roads.distance(u, v) };
        let instance = Instance::directed(distance, means, capacity).unwrap();
        let instance = instance.with_law(DemandLaw::Poisson).with_recourse(Recourse::Restocking);
        let poisson = |v: usize| {
            let next = |&(x, mass): &(f64, f64)| Some((x + 1.0, mass * instance.mean(v) / (x + 1.0)));
            std::iter::successors(Some((0.0, (-instance.mean(v)).exp())), next).take(26).collect()
        };
        let expected = instance.distance(0, 2) + best_play(&instance, &route, capacity, &poisson);
        assert!((instance.route_cost(&route) - expected).abs() <= 1e-11 * expected, "seed {seed}");

        let values = [seed as f64 % 2.0, 2.0, 3.0 + seed as f64 % 7.0];
        let days: Vec<_> =
            (0..27).map(|day| vec![0.0, values[day % 3], values[day / 3 % 3], values[day / 9]]).collect();
        let instance = instance.with_scenarios(&days).unwrap();
        let expected = instance.distance(0, 2)
            + best_play(&instance, &route, capacity, &|_| values.map(|x| (x, 1.0 / 3.0)).into());
        assert!((instance.route_cost(&route) - expected).abs() <= 1e-11 * expected, "seed {seed}");
        let plan = Solution::replayed(&instance, vec![route.into()], &[]).unwrap();
        unusual += usize::from(plan.restock_rules()[0].iter().any(|rule| !rule.further().is_empty()));
    }
    assert!(unusual > 0, "some rule should be more than a threshold");
}

#[test]
fn sampled_days_agree_with_the_cost_under_every_mix() {
    let (mut sampled, mut covered) = (0, 0);
    for seed in seeds(384) {
        let instance = random_variant(seed, 4, seed % 64);
        let Some(solution) = brute_force(&instance) else { continue };
        let best = all_solutions(&instance).iter().map(Solution::objective).fold(f64::INFINITY, f64::min);
        let parts = solution.travel_cost() + solution.recourse_cost() + solution.vehicle_cost();
        assert!([best, parts].iter().all(|cost| (cost - solution.objective()).abs() < 1e-9), "seed {seed}");
        let days = simulate(&instance, &solution, 3000, seed);
        if days.days_with_failure > 100 && days.deviation > 1e-9 {
            let [low, high] = days.interval;
            assert!((days.mean - solution.objective()).abs() < 1.3 * (high - low), "seed {seed}");
            sampled += 1;
            covered += usize::from((low..=high).contains(&solution.objective()));
        }
    }
    assert!(sampled > 100 && covered * 10 > sampled * 9, "{covered} of {sampled}");
}

#[test]
fn counting_normal_demands_in_units_moves_the_recourse_by_little() {
    let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(0);
    for seed in 0..4 {
        let instance = generate(8, 1, 0.95, seed).unwrap().with_recourse(Recourse::Restocking);
        let plan = Solution::new(&instance, vec![(1..8).collect()]).unwrap();
        let mut draw =
            |v| Normal::new(instance.mean(v), instance.variance(v).sqrt()).unwrap().sample(rng).max(0.0);
        let days: Vec<Vec<f64>> = (0..200_000).map(|_| (0..8).map(&mut draw).collect()).collect();
        let real = instance.clone().with_scenarios(&days).unwrap();
        let driven = Solution::replayed(&real, plan.routes().to_vec(), plan.restock_rules()).unwrap();
        let (real, counted) = (driven.recourse_cost(), plan.recourse_cost());
        assert!((real - counted).abs() < 0.01 * counted.abs() + 0.01, "seed {seed}: {real} {counted}");
    }
}

#[test]
fn restocking_on_days_never_costs_more_than_not_restocking() {
    for seed in seeds(100) {
        let (instance, route) = (random_variant(seed, 5, 0b111), [3, 1, 5, 2, 4]);
        let classical = instance.clone().with_recourse(Recourse::Classical).route_cost(&route);
        assert!(instance.route_cost(&route) <= classical * (1.0 + 1e-12), "seed {seed}");
    }
}

#[test]
fn a_saved_plan_keeps_its_rules() {
    for seed in seeds(60) {
        let Some(plan) = brute_force(&random_variant(seed, 4, 0b101 + 2 * (seed % 2))) else { continue };
        assert_eq!(
            parse_solution(write_solution(&plan).as_bytes(), "a.sol").unwrap().restock_rules,
            plan.restock_rules()
        );
    }
}

#[test]
fn a_restocking_driver_avoids_a_forbidden_road_at_no_loss_of_digits() {
    let instance =
        Instance::from_fn(|u, _| if u == 0 { 1e-5 } else { 1e12 }, vec![0.0, 1.0, 1.0], 9.0).unwrap();
    let instance = instance.with_law(DemandLaw::Fixed).with_recourse(Recourse::Restocking);
    let plan = Solution::new(&instance, vec![vec![1, 2]]).unwrap();
    assert!((plan.objective() - 4e-5).abs() < 1e-18 && plan.restock_rules()[0][0].threshold() > 9.0);
}

#[test]
fn the_checker_knows_the_fleet_and_the_limit() {
    let instance =
        Instance::directed(|u, v| if v == (u + 1) % 3 { 1.0 } else { 5.0 }, vec![0.0, 1.0, 1.0], 9.0)
            .unwrap();
    let instance = instance
        .with_fleet(Fleet::AtMost(1))
        .with_max_length(7.0)
        .unwrap()
        .with_service_times(vec![2.0; 3])
        .unwrap();
    let faults = |routes| Solution::new(&instance, routes).unwrap_err().faults().to_vec();
    assert_eq!(faults(vec![vec![2, 1]]), [Fault::TooLong { route: 0, length: 19.0, limit: 7.0 }]);
    assert!(faults(vec![vec![1], vec![2]]).contains(&Fault::TooManyRoutes { routes: 2, vehicles: 1 }));
    assert_eq!(Solution::best_directions(&instance, vec![vec![2, 1]]).unwrap().routes(), [[1, 2]]);
}
