//! Algorithm 1 and the normalised cut against plain LPs over all rays.

use lp_backend::{Budget, Column, Engine, Lp, Row, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    ExplicitCorner, NormalisedBenders, Point, Ray, ReversePolar, Separation, Subproblem, SubproblemColumn,
};

/// Rays that cost more than zero, so that the epigraph has no vertical line.
fn random_corner(rng: &mut ChaCha8Rng, dimension: usize) -> ExplicitCorner {
    let count = rng.random_range(0..4 * dimension);
    let mut ray = || {
        let terms: Vec<_> = (0..dimension).map(|row| (row, f64::from(rng.random_range(-1..3)))).collect();
        Ray::new(terms, f64::from(rng.random_range(1..9)))
    };
    ExplicitCorner::new(Point { w: vec![0.0; dimension], theta: 0.0 }, (0..count).map(|_| ray()).collect())
}

fn random_point(rng: &mut ChaCha8Rng, dimension: usize) -> Point {
    Point {
        w: (0..dimension).map(|_| rng.random_range(-0.5..3.0)).collect(),
        theta: rng.random_range(0.0..9.0),
    }
}

fn contains(corner: &ExplicitCorner, point: &Point) -> bool {
    let mut lp = Lp::new(Engine::default()).unwrap();
    lp.add_rows(&point.w.iter().map(|&w| Row::equal(w, Vec::new())).collect::<Vec<_>>());
    lp.add_columns(
        &corner.rays().iter().map(|ray| Column::non_negative(ray.theta, ray.w.clone())).collect::<Vec<_>>(),
    );
    lp.solve(&Budget::unlimited()).unwrap() == Status::Optimal && lp.objective() <= point.theta
}

fn rank<'a>(rays: impl Iterator<Item = &'a Ray>, dimension: usize) -> usize {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for ray in rays {
        let mut vector = vec![0.0; dimension + 1];
        ray.w.iter().chain(&[(dimension, ray.theta)]).for_each(|&(row, value)| vector[row] = value);
        for unit in &basis {
            let share: f64 = unit.iter().zip(&vector).map(|(a, b)| a * b).sum();
            vector.iter_mut().zip(unit).for_each(|(value, unit)| *value -= share * unit);
        }
        let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
        if length > 1e-7 {
            basis.push(vector.iter().map(|value| value / length).collect());
        }
    }
    basis.len()
}

#[test]
fn every_outcome_is_what_theorem_2_says() {
    for &engine in Engine::AVAILABLE {
        let mut seen = [0; 3];
        for seed in 0..120 {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let dimension = rng.random_range(1..6);
            let mut corner = random_corner(&mut rng, dimension);
            let mut rays = corner.rays().to_vec();
            rays.push(Ray::new([], 1.0));
            let interior = corner.interior_point();
            // Not even a normal that does not support the corner may change the outcome.
            let alpha = if seed % 2 == 0 { Vec::new() } else { random_point(&mut rng, dimension).w };
            let mut polar =
                ReversePolar::near(engine, &corner, &interior, &alpha).unwrap().with_rays_per_round(2);
            for _ in 0..8 {
                let point = random_point(&mut rng, dimension);
                let separation = polar.separate(&mut corner, &point, &Budget::unlimited()).unwrap();
                assert_eq!(separation == Separation::Member, contains(&corner, &point), "seed {seed}");
                let (cut, lost_dimensions) = match separation {
                    Separation::Equality(cut) => (cut, 0),
                    Separation::Facet(cut) => (cut, 1),
                    _ => {
                        seen[2] += 1;
                        continue;
                    }
                };
                seen[lost_dimensions] += 1;
                assert!(cut.violation(&point) > 0.0 && cut.rhs == 0.0);
                assert!(rays.iter().all(|ray| ray.value(&cut.alpha, cut.alpha0) > -1e-7));
                let tight = rays.iter().filter(|ray| ray.value(&cut.alpha, cut.alpha0) < 1e-7);
                assert_eq!(
                    rank(tight, dimension) + lost_dimensions,
                    rank(rays.iter(), dimension),
                    "seed {seed}"
                );
            }
            assert_eq!(polar.statistics().len(), 8);
        }
        assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
    }
}

#[test]
fn the_normalised_cut_separates_exactly_the_points_outside() {
    for &engine in Engine::AVAILABLE {
        for seed in 0..40 {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let dimension = rng.random_range(1..6);
            let mut corner = random_corner(&mut rng, dimension);
            let column = |ray: &Ray| SubproblemColumn {
                cost: ray.theta,
                lower: 0.0,
                upper: f64::INFINITY,
                linking: ray.w.clone(),
                own: Vec::new(),
            };
            let columns = corner.rays().iter().map(column).collect();
            let subproblem = Subproblem { columns, own_rows: Vec::new(), dimension };
            let mut benders = NormalisedBenders::new(engine, &subproblem).unwrap();
            for _ in 0..6 {
                let point = random_point(&mut rng, dimension);
                let cut = benders.separate(&mut corner, &point, &Budget::unlimited()).unwrap();
                assert_eq!(cut.is_none(), contains(&corner, &point), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_spent_budget_is_not_membership() {
    let mut corner = random_corner(&mut ChaCha8Rng::seed_from_u64(0), 3);
    let mut polar = ReversePolar::new(Engine::default(), &corner, &corner.interior_point()).unwrap();
    let budget = Budget::unlimited();
    budget.interrupt();
    let point = Point { w: vec![0.0; 3], theta: -1.0 };
    assert_eq!(polar.separate(&mut corner, &point, &budget), Ok(Separation::Stopped));
}
