//! Instances, solutions, grids, the generator and brute force.

use vrpsd_model::testing::{all_solutions, brute_force, random_instance};
use vrpsd_model::{
    DemandLaw, Fault, Fleet, Instance, LoadGrid, ModelError, Solution, can_pack, generate, simulate,
};

fn on_a_line(means: &[f64], capacity: f64) -> Instance {
    Instance::from_fn(|u, v| (v - u) as f64, means.to_vec(), capacity).unwrap()
}

#[test]
fn the_figure_of_the_paper_costs_88_and_90() {
    let distance = |u, v| if v - u == 2 { 20.0 } else { 14.0 };
    let instance = Instance::from_fn(distance, vec![0.0, 1.0, 2.0, 1.0], 3.0).unwrap();
    let instance =
        instance.with_variances(vec![0.0, 1e-3, 1e-3, 1e-3]).unwrap().with_fleet(Fleet::Exactly(2));
    let shortest = Solution::best_directions(&instance, vec![vec![1, 2], vec![3]]).unwrap();
    assert_eq!((shortest.travel_cost(), shortest.recourse_cost()), (76.0, 14.0));
    assert_eq!(shortest.routes()[0], [2, 1]);
    assert_eq!(instance.failure_probability(&[2, 1]), 0.5);
    assert_eq!(brute_force(&instance).unwrap().objective(), 88.0);
}

#[test]
fn bad_data_make_no_instance() {
    let square = |back: f64| vec![vec![0.0, 1.0], vec![back, 0.0]];
    for back in [2.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Instance::new(square(back), vec![0.0, 1.0], 1.0), Err(ModelError::Asymmetric(0, 1)));
    }
    assert_eq!(Instance::new(square(1.0), vec![1.0, 1.0], 1.0), Err(ModelError::DepotDemand));
    assert_eq!(Instance::new(vec![], vec![], 1.0), Err(ModelError::VertexCount(0)));
    assert!(matches!(Instance::new(square(1.0), vec![0.0; 3], 1.0), Err(ModelError::Length { .. })));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Instance::new(square(1.0), vec![0.0, bad], 1.0), Err(ModelError::Range { .. })));
        assert!(matches!(Instance::new(square(1.0), vec![0.0, 1.0], bad), Err(ModelError::Range { .. })));
        assert!(Instance::from_fn(|_, _| bad, vec![0.0, 1.0], 1.0).is_err());
        assert!(on_a_line(&[0.0, 1.0], 1.0).with_variances(vec![0.0, bad]).is_err());
    }
}

#[test]
fn the_checker_names_every_fault() {
    let instance = on_a_line(&[0.0, 3.0, 3.0, 1.0], 5.0).with_fleet(Fleet::Exactly(2));
    let error = Solution::new(&instance, vec![vec![1, 2], vec![], vec![0, 2, 9]]).unwrap_err();
    let expected = [
        Fault::Overloaded { route: 0, load: 6.0, capacity: 5.0 },
        Fault::EmptyRoute(1),
        Fault::NotACustomer { route: 2, vertex: 0 },
        Fault::Repeated { customer: 2, first: 0, again: 2 },
        Fault::NotACustomer { route: 2, vertex: 9 },
        Fault::Missing(3),
        Fault::FleetSize { routes: 3, vehicles: 2 },
    ];
    assert_eq!(error.faults(), expected);
}

#[test]
fn dispersion_follows_the_law() {
    let instance = on_a_line(&[0.0, 2.0, 0.0, 3.0], 9.0);
    let with = |variances: [f64; 4]| instance.clone().with_variances(variances.to_vec()).unwrap();
    assert_eq!(with([0.0, 5.0, 0.0, 7.5]).dispersion(), Some(2.5));
    assert_eq!(with([0.0, 2.0, 1.0, 3.0]).dispersion(), None);
    assert_eq!(with([0.0, 4.0, 0.0, 9.0]).with_law(DemandLaw::Poisson).dispersion(), Some(1.0));
    assert_eq!(with([0.0, 4.0, 0.0, 9.0]).with_law(DemandLaw::Fixed).dispersion(), Some(0.0));
}

#[test]
fn a_set_fits_exactly_when_its_weights_do() {
    let special =
        [on_a_line(&[0.0, 0.1, 0.2, 0.0, 0.3], 0.3), on_a_line(&[0.0, 200.0, 0.0, 0.0, 600.0], 799.0)];
    for instance in (0..300).map(|seed| random_instance(seed, 6)).chain(special) {
        let Some(exact) = LoadGrid::exact(&instance) else { continue };
        for grid in [exact.reduced(), exact] {
            assert!(instance.customers().all(|v| grid.weight(v) >= 1));
            for set in 0..1 << instance.customers().len() {
                let members: Vec<usize> = instance.customers().filter(|v| set >> (v - 1) & 1 == 1).collect();
                let weight: usize = members.iter().map(|&v| grid.weight(v)).sum();
                assert_eq!(weight <= grid.capacity(), instance.fits(instance.load(&members)));
                assert!((grid.mean_load(weight) - instance.load(&members)).abs() < 1e-12);
            }
        }
    }
    let whole = LoadGrid::exact(&on_a_line(&[0.0, 20.0, 30.0], 45.5)).unwrap();
    assert_eq!((whole.weights(), whole.capacity()), (&[0, 20, 30][..], 45));
    assert_eq!((whole.reduced().weights(), whole.reduced().capacity()), (&[0, 2, 3][..], 4));
}

#[test]
fn brute_force_finds_the_best_of_all_solutions() {
    let mut infeasible = 0;
    for seed in 0..400 {
        let instance = random_instance(seed, 1 + seed as usize % 6);
        let listed = all_solutions(&instance).iter().map(Solution::objective).min_by(f64::total_cmp);
        match (brute_force(&instance), listed) {
            (Some(solution), Some(best)) => {
                assert!((solution.objective() - best).abs() < 1e-9, "seed {seed}")
            }
            (None, None) => infeasible += 1,
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!((20..100).contains(&infeasible), "{infeasible}");
    assert_eq!(all_solutions(&on_a_line(&[0.0; 7], 1.0)).len(), 1486);
}

#[test]
fn generated_fleets_are_the_smallest_that_pack() {
    let mut enlarged = 0;
    for seed in 0..100 {
        let instance = generate(10, 4, 0.97, seed).unwrap();
        let Fleet::Exactly(fleet) = instance.fleet() else { panic!("the fleet is fixed") };
        assert!(brute_force(&instance).is_some());
        if fleet > 4 {
            assert!(brute_force(&instance.clone().with_fleet(Fleet::Exactly(fleet - 1))).is_none());
            assert_eq!(can_pack(&instance, fleet - 1), Some(false));
            enlarged += 1;
        }
    }
    assert!(enlarged > 0);
}

#[test]
fn the_generator_handles_every_size() {
    for (vertices, vehicles, fill) in
        [(2, 1, 1.0), (9, 8, 1.0), (500, 2, 1.0), (500, 40, 0.9), (500, 170, 0.95)]
    {
        let instance = generate(vertices, vehicles, fill, 3).unwrap();
        assert_eq!(instance.fleet(), Fleet::Exactly(vehicles), "{}", instance.name());
    }
    for (vertices, vehicles, fill) in
        [(1, 1, 0.9), (5001, 1, 0.9), (9, 0, 0.9), (9, 9, 0.9), (9, 2, f64::NAN)]
    {
        assert!(generate(vertices, vehicles, fill, 0).is_err());
    }
}

#[test]
fn sampled_days_agree_with_the_formula() {
    let (mut sampled, mut covered) = (0, 0);
    for seed in 0..200 {
        let instance = random_instance(seed, 5);
        let Some(solution) = brute_force(&instance) else { continue };
        let days = simulate(&instance, &solution, 4000, seed);
        if instance.law() == DemandLaw::Fixed {
            assert_eq!(days.interval, [solution.objective(); 2]);
        } else if days.days_with_failure > 100 && days.deviation > 0.0 {
            let [low, high] = days.interval;
            assert!((days.mean - solution.objective()).abs() < 1.2 * (high - low), "seed {seed}");
            sampled += 1;
            covered += usize::from((low..=high).contains(&solution.objective()));
        }
    }
    assert!(sampled > 100 && covered < sampled && covered * 10 > sampled * 9, "{covered} of {sampled}");
}

#[test]
fn a_tiny_risk_on_a_huge_round_trip_is_costed() {
    let mut options = vrpsd_model::io::ReadOptions::default();
    options.law = Some(DemandLaw::Poisson);
    let instance =
        vrpsd_model::io::read_instance(crate::data("good/tiny-tail.txt"), &options).unwrap().instance;
    assert!((instance.route_cost(&[1, 5, 4, 6, 2, 3]) - 0.027_682_4).abs() < 1e-7);

    // One more unit of mean adds P(X = tC) to each tail, so a tiny demand adds its share of that.
    let far = |u, v| if (u, v) == (0, 2) { 1e12 } else { 1.0 };
    let instance = Instance::from_fn(far, vec![0.0, 8.0, 1e-11], 10.0).unwrap().with_law(DemandLaw::Poisson);
    let mass = |x: u32| (1..=x).fold((-8f64).exp(), |mass, count| mass * 8.0 / f64::from(count));
    let at_capacity: f64 = [10, 20, 30, 40].map(mass).iter().sum();
    let added = instance.recourse_cost(&[1, 2]) - instance.recourse_cost(&[1]);
    assert!((added / (20.0 * at_capacity) - 1.0).abs() < 1e-7, "{added}");
}

#[test]
fn poisson_failures_equal_the_mean_number_of_trips_even_in_far_tails() {
    for capacity in [0.25, 1.0, 2.5, 14.0, 206.0, 498.0, 499.0, 1000.0, 3000.0, 1e5f64] {
        for deviations in [-20.0, -1.0, 0.0, 0.3, 1.0, 4.0, 7.0, 9.0, 10.0] {
            let mean = (capacity.sqrt() - deviations / 2.0).max(0.3).powi(2);
            let distance = |u, _| if u == 0 { 1e12 } else { 1e-6 };
            let instance = Instance::from_fn(distance, vec![0.0, mean, 0.0], capacity).unwrap();
            let failures = instance.with_law(DemandLaw::Poisson).expected_failures(mean, mean);
            // Weights relative to the mode need no factorials, so they keep their digits.
            let (mode, mut weights) = (mean as usize, vec![1.0; 2 * mean.max(capacity) as usize + 200]);
            (mode + 1..weights.len()).for_each(|x| weights[x] = weights[x - 1] * mean / x as f64);
            (0..mode).rev().for_each(|x| weights[x] = weights[x + 1] * (x + 1) as f64 / mean);
            let trips = (1..weights.len()).map(|x| ((x as f64 / capacity).ceil() - 1.0) * weights[x]);
            let expected = trips.sum::<f64>() / weights.iter().sum::<f64>();
            assert!((failures / expected - 1.0).abs() < 1e-9, "{mean} in {capacity}: {failures} {expected}");
        }
    }
}
