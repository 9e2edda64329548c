//! Seeded checks against brute force, explicit rays and published values.

mod corners;
mod methods;
mod validity;

use vrpsd_model::{Instance, Solution, edge_index};

use super::polytope::Polytope;
use crate::edges::Problem;
use crate::search::Search;
use crate::{Budget, Settings};

/// A cutoff above the cost of every solution in these tests.
const NO_CUTOFF: f64 = 1e4;

fn polytope(problem: &Problem) -> Option<Polytope> {
    Polytope::new(problem, usize::MAX).ok()
}

fn with_search<T>(instance: &Instance, settings: &Settings, run: impl FnOnce(&Search) -> T) -> T {
    run(&Search::new(instance, settings, &Budget::unlimited(), &|_| {}))
}

/// A solution in the master's variables, each customer paying the recourse that arises at it.
fn master_point(problem: &Problem, solution: &Solution) -> Vec<f64> {
    let instance = problem.instance;
    let mut values = vec![0.0; problem.theta(instance.vertex_count())];
    for route in solution.routes() {
        let stops = [&[0], route.as_slice(), &[0]].concat();
        stops.windows(2).for_each(|pair| values[edge_index(pair[0], pair[1])] += 1.0);
        for (index, &v) in route.iter().enumerate() {
            let paid = instance.recourse_cost(&route[..=index]) - instance.recourse_cost(&route[..index]);
            values[problem.theta(v)] = problem.scaled(paid);
            values[problem.theta(0)] += problem.scaled(paid);
        }
    }
    values
}

fn public_instance(name: &str) -> Instance {
    let folder = std::env::var("CORNER_DATA").expect("CORNER_DATA names the public data");
    let path = std::path::Path::new(&folder).join(name);
    vrpsd_model::io::read_instance(&path, &Default::default()).unwrap().instance
}
