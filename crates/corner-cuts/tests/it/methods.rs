//! Every method against the plain extensive form.

use corner_cuts::lp_backend::MipStatus;
use corner_cuts::{Engine, Method, Settings, Status};
use rand::RngExt;

use crate::random::{close, rng};
use crate::twin::{Shape, Twin};

/// Returns how many problems were optimal, infeasible and unbounded.
fn compare(seeds: std::ops::Range<u64>, shape: impl Fn(u64) -> Shape) -> [usize; 3] {
    let mut seen = [0; 3];
    for seed in crate::random::seeds(seeds) {
        let (rng, shape) = (&mut rng(seed), shape(seed));
        let twin = Twin::new(rng, shape);
        let expected = twin.plain_optimum();
        let (kind, status) = match expected.status {
            MipStatus::Optimal => (0, Status::Optimal),
            MipStatus::Infeasible => (1, Status::Infeasible),
            _ => (2, Status::Unbounded),
        };
        seen[kind] += 1;
        let has_no_mip = shape.oracles && shape.integers;
        for &method in Method::ALL.iter().filter(|&&method| method != Method::Extensive || !has_no_mip) {
            let mut settings = Settings::new(method);
            settings.engine = Engine::AVAILABLE[rng.random_range(0..Engine::AVAILABLE.len())];
            if method == Method::Extensive && shape.integers {
                // CBC 2.10 aborts on some MIPs of two rows.
                settings.engine = *Engine::AVAILABLE.last().unwrap();
            }
            settings.stabilise = rng.random_bool(0.7);
            settings.theta_limit = rng.random_bool(0.3).then_some(2);
            let context = format!("seed {seed}, {settings:?}");
            let outcome = twin.problem.solve(&settings).unwrap_or_else(|error| panic!("{context}: {error}"));
            assert_eq!(outcome.status, status, "{context}");
            if let Some(optimum) = expected.objective.filter(|_| status == Status::Optimal) {
                let solution = outcome.solution.unwrap();
                assert!(
                    close(solution.objective, optimum) && close(outcome.bound, optimum),
                    "{context}: {optimum} {}",
                    solution.objective
                );
                let recosted =
                    twin.plain_cost(&solution).unwrap_or_else(|| panic!("{context}: not feasible"));
                assert!(close(recosted, solution.objective), "{context}");
            }
        }
    }
    seen
}

fn shape(seed: u64, integers: bool, oracles: bool) -> Shape {
    Shape { blocks: seed as usize % 4, integers, oracles, alike: false }
}

#[test]
fn linear_and_network_blocks() {
    let seen = compare(0..150, |seed| shape(seed, false, false));
    assert!(seen.iter().all(|&count| count >= 3), "{seen:?}");
}

#[test]
fn an_integer_first_stage() {
    let seen = compare(100_000..100_100, |seed| shape(seed, true, false));
    assert!(seen[0] > 30, "{seen:?}");
}

#[test]
fn oracles() {
    let seen = compare(200_000..200_100, |seed| shape(seed, seed % 3 == 0, true));
    assert!(seen[0] > 30, "{seen:?}");
}

#[test]
fn many_scenarios() {
    let seen = compare(300_000..300_012, |seed| Shape {
        blocks: 70,
        integers: seed % 2 == 0,
        oracles: false,
        alike: true,
    });
    assert!(seen[0] > 3, "{seen:?}");
}

#[test]
fn threads_change_nothing() {
    for (seed, method) in
        (0..9).zip([Method::Auto, Method::Corner, Method::IteratedCorner].into_iter().cycle())
    {
        let twin =
            Twin::new(&mut rng(seed), Shape { blocks: 70, integers: true, oracles: false, alike: true });
        let [one, three] = [1, 3].map(|threads| {
            let mut settings = Settings::new(method);
            settings.threads = threads;
            let outcome = twin.problem.solve(&settings).unwrap();
            (outcome.status, outcome.solution, outcome.cuts, outcome.nodes)
        });
        assert_eq!(one, three);
    }
}
