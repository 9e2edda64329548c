//! The q-route corner: its rays, its facets, and the paper's worked example.

use corner_cuts::{Corner, Cut, Point, Ray, Support};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use vrpsd_model::testing::{all_solutions, random_instance};
use vrpsd_model::{Fleet, Instance, QRouteNetwork, Solution, edge_index, generate};

use super::{NO_CUTOFF, master_point, polytope, public_instance};
use crate::edges::Problem;
use crate::edges::Separator;
use crate::paper::corner::{CornerSeparator, Root, RouteCorner};
use crate::paper::polytope::Polytope;
use crate::{Budget, Engine, Method, RayScan, Settings, solve};

fn random_normal(rng: &mut ChaCha8Rng, polytope: &Polytope) -> Vec<f64> {
    (0..polytope.edge_count()).map(|_| rng.random_range(-1.0..3.0)).collect()
}

/// The projection of every cycle of an arc outside the tree, and the vertical ray.
fn explicit_rays(polytope: &Polytope, alpha: &[f64], root: Root) -> Vec<Ray> {
    [RouteCorner::new(polytope, alpha, root, RayScan::Sweep).all_rays(), vec![Ray::new([], 1.0)]].concat()
}

fn rank<'a>(rays: impl Iterator<Item = &'a Ray>, edges: usize) -> usize {
    let mut units: Vec<Vec<f64>> = Vec::new();
    for ray in rays {
        let mut rest = vec![0.0; edges + 1];
        ray.w.iter().chain(&[(edges, ray.theta)]).for_each(|&(edge, value)| rest[edge] = value);
        for unit in &units {
            let share: f64 = unit.iter().zip(&rest).map(|(a, b)| a * b).sum();
            rest.iter_mut().zip(unit).for_each(|(value, unit)| *value -= share * unit);
        }
        let length = rest.iter().map(|value| value * value).sum::<f64>().sqrt();
        units.extend((length > 1e-6).then(|| rest.iter().map(|value| value / length).collect()));
    }
    units.len()
}

fn separator(polytope: &Polytope, weights: &[f64], root: Root) -> CornerSeparator {
    let core = RouteCorner::new(polytope, weights, root, RayScan::Sweep).interior_point();
    CornerSeparator::new(Engine::default(), polytope, weights, &core, root, RayScan::Sweep).unwrap()
}

fn separate(separator: &mut CornerSeparator, point: &Point) -> Vec<Cut> {
    let mut cuts = Vec::new();
    separator.separate(&point.w, point.theta, &Budget::unlimited(), &mut cuts).unwrap();
    cuts
}

#[test]
fn the_sweep_prices_like_a_shortest_path_on_listed_arcs() {
    for seed in 0..60 {
        let instance = random_instance(seed, 2 + seed as usize % 12);
        let problem = Problem::new(&instance, NO_CUTOFF);
        let Some(mut polytope) = polytope(&problem) else { continue };
        let alpha = random_normal(&mut ChaCha8Rng::seed_from_u64(seed), &polytope);
        let routes = QRouteNetwork::new(&instance, usize::MAX).unwrap();
        let flow = routes.to_flow(Fleet::Exactly(1));
        let length = |(arc, &cost): (_, &f64)| alpha[flow.edge(arc).unwrap()] + 0.7 * problem.scaled(cost);
        let lengths: Vec<f64> = flow.network().arcs().zip(flow.costs()).map(length).collect();
        let shortest =
            flow.network().shortest_paths_from(routes.source(), &lengths).unwrap().distance(routes.sink());

        assert!((polytope.solve(&alpha, 0.7) - shortest).abs() < 1e-9, "seed {seed}");
        let path = &polytope.shortest_paths(1)[0];
        assert!(
            (0.7 * path.recourse + path.edges.iter().map(|&edge| alpha[edge]).sum::<f64>() - shortest).abs()
                < 1e-9
        );
    }
}

#[test]
fn algorithm_4_finds_the_same_rays_as_explicit_cycles() {
    for (seed, root) in (0..60).zip([Root::Source, Root::Sink].into_iter().cycle()) {
        let instance = random_instance(seed, 3 + seed as usize % 9);
        let Some(polytope) = polytope(&Problem::new(&instance, NO_CUTOFF)) else { continue };
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (weights, alpha) = (random_normal(&mut rng, &polytope), random_normal(&mut rng, &polytope));
        let [sweep, list, cycles] = [RayScan::Sweep, RayScan::ArcList, RayScan::Cycles].map(|scan| {
            let (mut corner, mut rays) = (RouteCorner::new(&polytope, &weights, root, scan), Vec::new());
            corner.activate(&vec![1.0; alpha.len()]);
            corner.violated_rays(&alpha, 0.3, 1e-9, usize::MAX, &mut rays);
            rays.iter().map(|ray| ray.value(&alpha, 0.3)).collect::<Vec<_>>()
        });
        let worst = explicit_rays(&polytope, &weights, root)
            .iter()
            .map(|ray| ray.value(&alpha, 0.3))
            .fold(0.0, f64::min);
        for found in [sweep, list] {
            assert_eq!(found.len(), cycles.len(), "seed {seed}");
            assert!(found.iter().zip(&cycles).all(|(a, b)| (a - b).abs() < 1e-9), "seed {seed}");
            assert!((found.into_iter().fold(0.0, f64::min) - worst).abs() < 1e-9, "seed {seed}");
        }
    }
}

#[test]
fn a_lifted_cut_is_a_facet_of_the_whole_corner() {
    let mut facets = 0;
    for (seed, root) in (0..12).zip([Root::Source, Root::Sink].into_iter().cycle()) {
        let instance = generate(8, 3, 0.9, seed).unwrap();
        let problem = Problem::new(&instance, NO_CUTOFF / 10.0);
        let (polytope, edges) = (polytope(&problem).unwrap(), instance.edge_count());
        let weights = random_normal(&mut ChaCha8Rng::seed_from_u64(seed), &polytope);
        let rays = explicit_rays(&polytope, &weights, root);
        let apex = RouteCorner::new(&polytope, &weights, root, RayScan::Sweep).apex();
        let mut separator = separator(&polytope, &weights, root);
        for solution in all_solutions(&instance).iter().step_by(7).take(5) {
            let point = Point { w: master_point(&problem, solution)[..edges].to_vec(), theta: -1e4 };
            for cut in separate(&mut separator, &point) {
                let value = |ray: &Ray| ray.value(&cut.alpha, cut.alpha0);
                assert!(cut.violation(&point) > 0.0 && cut.violation(&apex).abs() < 1e-6);
                assert!(rays.iter().all(|ray| value(ray) > -1e-6), "seed {seed}");
                assert_eq!(
                    rank(rays.iter().filter(|ray| value(ray) < 1e-7), edges) + 1,
                    rank(rays.iter(), edges)
                );
                facets += 1;
            }
        }
    }
    assert!(facets > 20, "{facets}");
}

/// Section 4.4. Tiny variances give its idealised costs: a failure has probability ½ at load 3, and 0 below.
#[test]
fn the_worked_example() {
    let distance = |u, v| if v - u == 2 { 20.0 } else { 14.0 };
    let instance = Instance::from_fn(distance, vec![0.0, 1.0, 2.0, 1.0], 3.0).unwrap();
    let instance =
        instance.with_variances(vec![0.0, 1e-4, 2e-4, 1e-4]).unwrap().with_fleet(Fleet::Exactly(2));
    let problem = Problem::new(&instance, 128.0);
    assert_eq!(problem.scaled(1.0), 1.0);
    let mut polytope = polytope(&problem).unwrap();
    let normal = |terms: &[(usize, usize, f64)]| {
        let mut alpha = vec![0.0; 6];
        terms.iter().for_each(|&(u, v, value)| alpha[edge_index(u, v)] = value);
        alpha
    };
    let lagrangian = normal(&[(0, 1, 1.0), (0, 3, 1.0), (1, 2, -15.0), (1, 3, -2.0), (2, 3, -15.0)]);
    assert_eq!(polytope.support(&lagrangian, 1.0), 0.0);

    let cheapest_travel = Solution::new(&instance, vec![vec![2, 1], vec![3]]).unwrap();
    assert_eq!((cheapest_travel.travel_cost(), cheapest_travel.objective()), (76.0, 90.0));
    let point = Point { w: master_point(&problem, &cheapest_travel)[..6].to_vec(), theta: 0.0 };
    assert_eq!(Cut::supporting(&mut polytope, lagrangian.clone(), 1.0).unwrap().violation(&point), 12.0);

    // The paper's corner cut, −14 x₁₂ − 14 x₂₃ + θ ≥ 0, up to a multiple of x(δ(0)) = 4.
    let mut separator = separator(&polytope, &lagrangian, Root::Source);
    let cut = separate(&mut separator, &point).remove(0);
    let shift = cut.alpha[edge_index(0, 2)];
    let expected = normal(&[(1, 2, -14.0), (2, 3, -14.0)]);
    for ((u, v), expected) in problem.edges().zip(expected) {
        let coefficient = cut.alpha[edge_index(u, v)] - if u == 0 { shift } else { 0.0 };
        assert!((coefficient / cut.alpha0 - expected).abs() < 1e-6, "{cut:?}");
    }
    assert!((cut.rhs - 4.0 * shift).abs() < 1e-6);

    for method in [Method::Benders, Method::Lagrange, Method::Corner] {
        let settings = Settings { root_only: true, heuristic: false, ..Settings::new(method) };
        let outcome = solve(&instance, &settings, &Budget::unlimited(), |_| {}).unwrap();
        assert!((outcome.root_bound.unwrap() - 88.0).abs() < 1e-4, "{method}");
    }
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn the_papers_corner_has_12040_rays() {
    let instance = public_instance("parada/30_7_0.95_1.00_8.svrp");
    let problem = Problem::new(&instance, NO_CUTOFF);
    let polytope = polytope(&problem).unwrap();
    let rays = RouteCorner::new(&polytope, &problem.edge_costs(), Root::Source, RayScan::Sweep).all_rays();
    let network = polytope.flow().network();
    assert_eq!((network.node_count(), network.arc_count(), rays.len()), (608, 12647, 12040));
}
