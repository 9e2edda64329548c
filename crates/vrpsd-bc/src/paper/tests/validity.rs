//! Every cut of every family holds for every solution.

use lp_backend::Row;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use vrpsd_model::testing::{all_solutions, random_instance};
use vrpsd_model::{Instance, generate};

use super::{NO_CUTOFF, master_point, polytope, public_instance, with_search};
use crate::edges::Graph;
use crate::edges::Problem;
use crate::edges::cuts::{Cuts, no_good};
use crate::edges::recourse::RecourseCuts;
use crate::separation::Support;
use crate::separation::capacity::Effort;
use crate::{Method, Settings};

const ALWAYS: f64 = f64::NEG_INFINITY;

fn subsets(instance: &Instance) -> impl Iterator<Item = Vec<usize>> {
    let members = |bits: usize| instance.customers().filter(|v| bits >> (v - 1) & 1 == 1).collect();
    (0..1 << instance.customers().len()).map(members)
}

fn assert_valid(rows: &[Row], points: &[Vec<f64>], seed: u64) {
    for (row, point) in rows.iter().flat_map(|row| points.iter().map(move |point| (row, point))) {
        assert!(row.violation(point) < 1e-8, "seed {seed}: {row:?} cuts off {point:?}");
    }
}

#[test]
fn capacity_and_recourse_cuts_hold_for_every_solution() {
    let mut seen = [0; 2];
    for seed in 0..300 {
        let instance = random_instance(seed, 5 + usize::from(seed % 8 == 0));
        let problem = Problem::new(&instance, NO_CUTOFF);
        let (graph, mut recourse) = (Graph::new(problem), RecourseCuts::new(problem));
        let solutions = all_solutions(&instance);
        let points: Vec<_> = solutions.iter().map(|solution| master_point(&problem, solution)).collect();
        let Some(point) = points.first() else { continue };
        seen[usize::from(recourse.is_superadditive())] += 1;

        let mut rows = graph.degree_rows();
        for set in subsets(&instance).skip(1) {
            rows.push(graph.capacity_cut(&set));
            rows.extend(recourse.set_cut(&graph, &graph.support(point), point, &set, ALWAYS));
        }
        let routes = solutions.iter().flat_map(|solution| solution.routes());
        let paths: std::collections::BTreeSet<_> =
            routes.flat_map(|route| [&route[..], &route[1..]]).collect();
        rows.extend(
            paths
                .iter()
                .filter(|path| !path.is_empty())
                .flat_map(|path| recourse.path_cut(point, path, ALWAYS)),
        );
        assert_valid(&rows, &points, seed);

        // The cuts of a solution's own routes force all of its recourse, and its no-good cut nothing else.
        let mut unpaid = point.clone();
        unpaid[problem.theta(0)..].fill(0.0);
        let forced =
            |route: &Vec<usize>| recourse.path_cut(&unpaid, route, ALWAYS).unwrap().violation(&unpaid);
        assert!(
            (solutions[0].routes().iter().map(forced).sum::<f64>() - point[problem.theta(0)]).abs() < 1e-9
        );
        assert_eq!(no_good(solutions[0].routes()).violation(point), 1.0);
        assert_valid(&[no_good(solutions[0].routes())], &points[1..], seed);
    }
    assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
}

#[test]
fn benders_cuts_of_every_kind_hold_for_every_solution() {
    let mut separated = 0;
    for seed in 0..80 {
        let instance = random_instance(seed, 5);
        let problem = Problem::new(&instance, NO_CUTOFF);
        let points: Vec<_> =
            all_solutions(&instance).iter().map(|solution| master_point(&problem, solution)).collect();
        if points.is_empty() || polytope(&problem).is_none() {
            continue;
        }
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        for method in [Method::Benders, Method::Lagrange, Method::Corner, Method::Objective] {
            let mut settings = Settings::new(method);
            settings.paper.second_corner = true;
            with_search(&instance, &settings, |search| {
                let mut graph = Graph::new(problem);
                let mut strategy =
                    crate::paper::strategy(search, method, &settings.paper, &mut graph).unwrap();
                let mut rows = strategy.rows.clone();
                for round in 0..6 {
                    let [a, b] = [(); 2].map(|()| &points[rng.random_range(0..points.len())]);
                    let mut values: Vec<f64> = a.iter().zip(b).map(|(a, b)| 0.4 * a + 0.6 * b).collect();
                    values[problem.theta(0)] = 0.0;
                    // Leaving the degree equations calls for feasibility cuts and equalities.
                    values[0] += f64::from(round % 2);
                    let (cuts, _) = strategy.separate(search, &graph, &values).unwrap();
                    assert!(
                        cuts.is_empty() || cuts.iter().any(|cut| cut.violation(&values) > 0.0),
                        "seed {seed}"
                    );
                    separated += cuts.len();
                    rows.extend(cuts);
                }
                assert_valid(&rows, &points, seed);
            });
        }
    }
    assert!(separated > 500, "{separated}");
}

fn is_established(instance: &Instance) -> bool {
    RecourseCuts::new(Problem::new(instance, NO_CUTOFF)).is_superadditive()
}

fn is_supermodular(instance: &Instance) -> bool {
    let sets: Vec<_> = subsets(instance).collect();
    let failures = |set: &Vec<usize>| {
        instance.expected_failures(instance.load(set), set.iter().map(|&v| instance.variance(v)).sum())
    };
    let g: Vec<f64> = sets.iter().map(failures).collect();
    (0..sets.len()).filter(|&bits| instance.fits(instance.load(&sets[bits]))).all(|bits| {
        let members = || sets[bits].iter().map(|v| 1 << (v - 1));
        members().all(|a| {
            members().all(|b| a == b || g[bits] - g[bits ^ a] >= g[bits ^ b] - g[bits ^ a ^ b] - 1e-12)
        })
    })
}

#[test]
fn superadditivity_is_claimed_only_where_it_holds() {
    let (mut claimed, mut failing) = (0, 0);
    for seed in 0..600 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let base = generate(9, 1, 1.0, seed).unwrap();
        let means: Vec<f64> = (0..9).map(|v| base.mean(v) * rng.random_range(0.3..1.0)).collect();
        let spread = rng.random_range(0.05..2.5);
        let variances =
            means.iter().map(|mean| (mean * spread * rng.random_range(0.7..1.0)).powi(2)).collect();
        // A set that fills the vehicle exactly is the hardest case.
        let capacity = means[..rng.random_range(4..9)].iter().sum();
        let instance =
            Instance::from_fn(|_, _| 1.0, means, capacity).unwrap().with_variances(variances).unwrap();
        for (instance, counts) in [(instance, true), (random_instance(seed, 7), false)] {
            let (established, holds) = (is_established(&instance), is_supermodular(&instance));
            assert!(holds || !established, "seed {seed}");
            claimed += usize::from(counts && established);
            failing += usize::from(counts && !holds);
        }
    }
    assert!(claimed > 30 && failing > 30, "{claimed} {failing}");
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn superadditivity_is_established_for_the_public_sets() {
    for folder in ["jabali", "parada"] {
        let files =
            std::fs::read_dir(std::path::Path::new(&std::env::var("CORNER_DATA").unwrap()).join(folder));
        for name in files.unwrap().map(|file| format!("{folder}/{}", file.unwrap().file_name().display())) {
            assert!(is_established(&public_instance(&name)), "{name}");
        }
    }
}

#[test]
fn components_are_cut_where_no_capacity_cut_is_violated() {
    let instance = generate(7, 2, 0.9, 1).unwrap();
    let problem = Problem::new(&instance, NO_CUTOFF);
    let mut unpaid = master_point(&problem, &all_solutions(&instance)[0]);
    unpaid[problem.theta(0)..].fill(0.0);
    let mut rows = Vec::new();
    with_search(&instance, &Settings::default(), |search| {
        Cuts::new(Graph::new(problem)).separate(search, &unpaid, Effort::Quick, 10, &mut rows);
    });
    // An S-cut and a P-cut for each of the two routes.
    assert_eq!(rows.len(), 4);
}

#[test]
fn a_tree_with_a_fork_is_not_a_path() {
    let star =
        Support::new(5, [(1, 2, 0.5), (1, 3, 0.5), (1, 4, 1.0), (0, 2, 1.5), (0, 3, 1.5), (0, 4, 1.0)]);
    assert_eq!(star.as_path(&[1, 2, 3, 4], 0.0), None);
    let cycle = Support::new(4, [(1, 2, 1.0), (2, 3, 1.0), (1, 3, 1.0)]);
    assert_eq!(cycle.as_path(&[1, 2, 3], 0.0), None);
    let path = Support::new(4, [(0, 2, 1.0), (2, 1, 1.0), (1, 3, 0.5), (0, 1, 0.5), (0, 3, 1.5)]);
    assert_eq!(path.as_path(&[1, 2, 3], 0.0), Some(vec![2, 1, 3]));
}
