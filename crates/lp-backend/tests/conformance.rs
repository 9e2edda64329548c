//! One suite for every engine and kernel. Answers are checked by their certificates, or by enumeration.

use std::time::Duration;

use lp_backend::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const INF: f64 = f64::INFINITY;
const TOLERANCE: f64 = 1e-6;

/// Who holds an LP: an engine, or the dense tableau with that engine behind it.
#[derive(Clone, Copy, Debug)]
struct Holder {
    engine: Engine,
    dense: bool,
}

impl Holder {
    fn all() -> impl Iterator<Item = Self> {
        let engines = Engine::AVAILABLE.iter().map(|&engine| Self { engine, dense: false });
        engines.chain([Self { engine: Engine::default(), dense: true }])
    }

    fn lp(self) -> Lp {
        if self.dense { Lp::dense(self.engine) } else { Lp::new(self.engine).unwrap() }
    }
}

fn random_bounds(rng: &mut ChaCha8Rng) -> (f64, f64) {
    let at = f64::from(rng.random_range(-3..3));
    match rng.random_range(0..9) {
        0 => (at, at),
        1 => (-INF, INF),
        2 | 3 => (-INF, at + 5.0),
        4 | 5 => (at - 2.0, INF),
        _ => (at - 3.0, at + 4.0),
    }
}

fn random_entries(rng: &mut ChaCha8Rng, count: usize) -> Vec<(usize, f64)> {
    (0..count)
        .map(|index| (index, f64::from(rng.random_range(-3..4))))
        .filter(|entry| entry.1 != 0.0)
        .collect()
}

fn edit_at_random(lp: &mut Lp, rng: &mut ChaCha8Rng) {
    let (rows, columns) = (lp.row_count(), lp.column_count());
    let (lower, upper) = random_bounds(rng);
    let cost = f64::from(rng.random_range(-4..5));
    match rng.random_range(0..9) {
        0 | 1 => lp.add_rows(&[Row::new(lower, upper, random_entries(rng, columns))]),
        2 if rows > 0 => lp.delete_rows(&[rng.random_range(0..rows)]),
        3 if columns > 0 => lp.delete_columns(&[rng.random_range(0..columns)]),
        4 if rows > 0 => lp.set_row_bounds(rng.random_range(0..rows), lower, upper),
        5 if columns > 0 => lp.set_column_bounds(rng.random_range(0..columns), lower, upper),
        6 if columns > 0 => lp.set_cost(rng.random_range(0..columns), cost),
        _ => lp.add_columns(&[Column::new(cost, lower, upper).with_entries(random_entries(rng, rows))]),
    }
}

/// The least of `weight · t` over the bounds.
fn least(weight: f64, (lower, upper): (f64, f64)) -> f64 {
    if weight.abs() < TOLERANCE { 0.0 } else { (weight * lower).min(weight * upper) }
}

fn times(lp: &Lp, x: &[f64]) -> Vec<f64> {
    let mut rows = vec![0.0; lp.row_count()];
    for (column, x) in x.iter().enumerate() {
        lp.column(column).entries.iter().for_each(|&(row, a)| rows[row] += a * x);
    }
    rows
}

/// The Lagrangian bound of `y`, with the costs weighted.
fn dual_bound(lp: &Lp, y: &[f64], cost_weight: f64) -> f64 {
    let columns = (0..lp.column_count()).map(|index| lp.column(index)).map(|column| {
        let priced: f64 = column.entries.iter().map(|&(row, a)| a * y[row]).sum();
        least(cost_weight * column.cost - priced, (column.lower, column.upper))
    });
    columns.sum::<f64>() + y.iter().enumerate().map(|(row, &y)| least(y, lp.row_bounds(row))).sum::<f64>()
}

fn assert_within(lp: &Lp, x: &[f64], widen: impl Fn(f64) -> f64, context: &str) {
    let within =
        |t: f64, (lower, upper): (f64, f64)| widen(lower) - TOLERANCE <= t && t <= widen(upper) + TOLERANCE;
    assert!(x.iter().enumerate().all(|(column, &t)| within(t, lp.column_bounds(column))), "{context}");
    assert!(times(lp, x).iter().enumerate().all(|(row, &t)| within(t, lp.row_bounds(row))), "{context}");
}

/// Returns 0 for optimal, 1 for infeasible and 2 for unbounded.
fn assert_certified(lp: &mut Lp, status: Status, context: &str) -> usize {
    let budget = Budget::unlimited();
    let cost = |lp: &Lp, x: &[f64]| lp.costs().iter().zip(x).map(|(c, x)| c * x).sum::<f64>();
    match status {
        Status::Optimal => {
            assert_within(lp, lp.values(), |bound| bound, context);
            assert!((cost(lp, lp.values()) - lp.objective()).abs() < TOLERANCE, "{context}");
            assert!((dual_bound(lp, lp.duals(), 1.0) - lp.objective()).abs() < 1e-5, "{context}");
            0
        }
        Status::Infeasible => {
            let ray = lp.farkas_ray(&budget).unwrap().expect(context);
            assert!(dual_bound(lp, &ray, 0.0) > 0.0, "{context}");
            1
        }
        Status::Unbounded => {
            let ray = lp.unbounded_ray(&budget).unwrap().expect(context);
            assert_within(lp, &ray, |bound| if bound.is_finite() { 0.0 } else { bound }, context);
            assert!(cost(lp, &ray) < 0.0, "{context}");
            2
        }
        other => panic!("{context}: {other:?}"),
    }
}

#[test]
fn every_status_has_its_certificate_through_random_edits() {
    let budget = Budget::unlimited();
    for holder in Holder::all() {
        let mut seen = [0; 3];
        for seed in 0..400 {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let mut lp = holder.lp();
            lp.set_scaling(seed % 2 == 0);
            for step in 0..30 {
                edit_at_random(&mut lp, &mut rng);
                let context = format!("{holder:?}, seed {seed}, step {step}");
                let status = lp.solve(&budget).expect(&context);
                seen[assert_certified(&mut lp, status, &context)] += 1;
            }
        }
        assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
    }
}

/// Free columns and costless rays are where the engines' presolves and artificial bounds go wrong.
#[test]
fn every_algorithm_is_certified_from_a_cold_start_with_open_bounds() {
    for holder in Holder::all() {
        let mut seen = [0; 3];
        for seed in 0..3000 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let (columns, mut lp) = (rng.random_range(2..6), holder.lp());
            for _ in 0..columns {
                let lower = if rng.random_bool(0.5) { -INF } else { 0.0 };
                lp.add_columns(&[Column::new(f64::from(rng.random_range(-2..3)), lower, INF)]);
            }
            for _ in 0..rng.random_range(1..6) {
                let lower = f64::from(rng.random_range(-2..3));
                let width = [0.0, 1.0, INF, INF][rng.random_range(0..4)];
                lp.add_rows(&[Row::new(lower, lower + width, random_entries(rng, columns))]);
            }
            let algorithm = [Algorithm::Dual, Algorithm::Primal, Algorithm::Presolve][seed as usize % 3];
            let context = format!("{holder:?}, seed {seed}, {algorithm:?}");
            let status = lp.solve_with(&SolveOptions::new(algorithm), &Budget::unlimited()).expect(&context);
            seen[assert_certified(&mut lp, status, &context)] += 1;
            assert!(status != Status::Optimal || lp.values().iter().all(|x| x.abs() < 1e5), "{context}");
        }
        assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
    }
}

/// A covering problem that takes a few dozen pivots.
fn covering(holder: Holder) -> Lp {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    let mut lp = holder.lp();
    lp.add_columns(&(0..60).map(|_| Column::new(rng.random_range(1.0..2.0), 0.0, 1.0)).collect::<Vec<_>>());
    for _ in 0..40 {
        lp.add_rows(&[Row::at_least(
            1.0,
            (0..60).filter(|_| rng.random_bool(0.2)).map(|j| (j, 1.0)).collect(),
        )]);
    }
    lp
}

#[test]
fn an_optimal_basis_restarts_any_engine_without_pivots() {
    for from in Holder::all() {
        let mut solved = covering(from);
        solved.solve(&Budget::unlimited()).unwrap();
        assert!(solved.iterations() > 10);
        for &to in Engine::AVAILABLE {
            let mut lp = solved.copy_to(to).unwrap();
            lp.set_basis(&solved.basis());
            assert_eq!(lp.solve(&Budget::unlimited()), Ok(Status::Optimal));
            assert_eq!(lp.iterations(), 0, "{from:?} to {to}");
            assert!((lp.objective() - solved.objective()).abs() < TOLERANCE);
        }
    }
}

#[test]
fn limits_are_statuses_and_the_solve_resumes() {
    for holder in Holder::all() {
        let (mut lp, budget, dual) =
            (covering(holder), Budget::unlimited(), SolveOptions::new(Algorithm::Dual));
        assert_eq!(lp.solve_with(&dual.with_iteration_limit(2), &budget), Ok(Status::IterationLimit));
        assert_eq!(lp.solve(&budget.slice(Duration::ZERO)), Ok(Status::Stopped(Stop::TimeLimit)));
        assert_eq!(
            lp.solve(&Budget::unlimited().with_memory_limit(1)),
            Ok(Status::Stopped(Stop::MemoryLimit))
        );
        assert_eq!(lp.solve_with(&dual.with_cutoff(1e3), &budget), Ok(Status::Optimal));
        budget.clone().interrupt();
        assert_eq!(lp.solve(&budget), Ok(Status::Stopped(Stop::Interrupted)));
    }
}

#[test]
fn probes_equal_full_solves_and_leave_the_lp_alone() {
    let budget = Budget::unlimited();
    for holder in Holder::all() {
        let mut lp = covering(holder);
        lp.solve(&budget).unwrap();
        let root = lp.objective();
        let splits: Vec<_> =
            lp.values().iter().copied().enumerate().filter(|x| x.1 > 0.01 && x.1 < 0.99).collect();
        assert!(splits.len() > 5);
        let sums: Vec<_> = splits.iter().map(|split| [(split.0, 1.0)]).collect();
        let by_sums = lp.probe_sums(&sums.iter().map(|sum| &sum[..]).collect::<Vec<_>>(), 1000, 1e6, &budget);
        let by_columns = lp.probe(&splits, 1000, &budget);
        // The dense tableau's sketch takes near ties for ties.
        let probes = by_columns
            .into_iter()
            .map(|probe| (probe, 0.0))
            .chain(by_sums.into_iter().map(|probe| (probe, 0.03)));
        for (&(column, _), (probe, share)) in splits.iter().cycle().zip(probes) {
            for (side, rise) in [(0.0, probe.down), (1.0, probe.up)] {
                let mut child = covering(holder);
                child.set_column_bounds(column, side, side);
                child.solve(&budget).unwrap();
                assert!(
                    (child.objective() - root - rise).abs() < 1e-3 + share * (1.0 + rise),
                    "{holder:?}: {} against {rise}",
                    child.objective() - root
                );
            }
        }
        let pivots = lp.iterations();
        lp.solve(&budget).unwrap();
        assert!((lp.objective() - root).abs() < TOLERANCE && lp.iterations() == pivots);
    }
}

#[test]
fn the_sparse_kernel_is_certified_after_bounds_move() {
    let (budget, mut seen) = (Budget::unlimited(), [0; 2]);
    let mut lp = covering(Holder::all().next().unwrap());
    let mut matrix = sparse::Matrix::default();
    (0..lp.row_count()).for_each(|_| matrix.push_row([]));
    for column in 0..lp.column_count() {
        matrix.push_column();
        lp.column(column).entries.into_iter().for_each(|(row, value)| matrix.set(row, column, value));
    }
    lp.solve(&budget).unwrap();
    for seed in 0..200 {
        let (rng, context) = (&mut ChaCha8Rng::seed_from_u64(seed), format!("seed {seed}"));
        (0..lp.column_count())
            .for_each(|column| lp.set_column_bounds(column, 0.0, f64::from(rng.random_bool(0.4))));
        let columns = (0..lp.column_count()).map(|column| lp.column_bounds(column));
        let bounds: Vec<_> = columns.chain((0..lp.row_count()).map(|row| lp.row_bounds(row))).collect();
        match small::resolve(&matrix, lp.costs(), &bounds, &lp.basis(), &budget).expect(&context).1 {
            small::Resolved::Optimal(x, duals) => {
                assert_within(&lp, &x, |bound| bound, &context);
                assert!(
                    (sparse::dense_dot(lp.costs(), &x) - dual_bound(&lp, &duals, 1.0)).abs() < 1e-5,
                    "{context}"
                );
                seen[0] += 1;
            }
            small::Resolved::Infeasible(ray) => {
                assert!(dual_bound(&lp, &ray, 0.0) > 0.0, "{context}");
                seen[1] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn mips_equal_enumeration() {
    for seed in 0..700 {
        let (columns, rows) = (2 + seed as usize % 7, 1 + seed % 4);
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let costs: Vec<f64> = (0..columns).map(|_| rng.random_range(-5.0..5.0)).collect();
        let rows: Vec<_> = (0..rows).map(|_| Row::new(1.5, 3.5, random_entries(&mut rng, columns))).collect();
        let best = (0..1 << columns)
            .map(|bits| (0..columns).map(|j| f64::from(bits >> j & 1)).collect::<Vec<_>>())
            .filter(|x| rows.iter().all(|row| row.violation(x) <= 0.0))
            .map(|x| x.iter().zip(&costs).map(|(x, c)| x * c).sum::<f64>())
            .reduce(f64::min);
        let mut mip = Mip::new();
        for &cost in &costs {
            mip.add_column(Column::new(cost, 0.0, 1.0), true);
        }
        for row in rows {
            mip.add_row(row);
        }
        for &engine in Engine::AVAILABLE {
            let outcome = mip.solve(engine, &Budget::unlimited()).unwrap();
            match best {
                Some(best) => {
                    assert!(
                        (outcome.objective.unwrap() - best).abs() < TOLERANCE,
                        "{engine}, seed {seed}: {mip:?} {outcome:?}"
                    )
                }
                None => assert_eq!(outcome.status, MipStatus::Infeasible, "{engine}, seed {seed}"),
            }
            if let Some(best) = best.filter(|_| seed % 3 == 0) {
                let (cutoff, is_above) =
                    if seed % 2 == 0 { (best + 0.01, true) } else { (best - 0.01, false) };
                let mut options = MipOptions::default().with_cutoff(cutoff);
                options.start = outcome.values.filter(|_| seed % 4 < 2);
                let cut = mip.solve_with(engine, &options, &Budget::unlimited()).unwrap();
                assert_eq!(cut.status == MipStatus::Optimal, is_above, "{engine}, seed {seed}");
                assert!((cut.bound - best.min(cutoff)).abs() < TOLERANCE, "{engine}, seed {seed}");
            }
        }
    }
}

#[test]
fn an_empty_row_tolerates_rounding_in_its_bounds() {
    for (&engine, columns) in Engine::AVAILABLE.iter().flat_map(|engine| [(engine, 0), (engine, 1)]) {
        let mut lp = Lp::new(engine).unwrap();
        lp.add_columns(&vec![Column::new(1.0, 0.0, 1.0); columns]);
        lp.add_rows(&[Row::new(-3.5, -4e-16, vec![])]);
        assert_eq!(lp.solve(&Budget::unlimited()), Ok(Status::Optimal));
    }
}

#[test]
fn an_unbounded_mip_says_so() {
    let mut mip = Mip::new();
    mip.add_column(Column::new(-1.0, 0.0, INF), true);
    mip.add_row(Row::at_least(1.0, vec![(0, 2.0)]));
    for &engine in Engine::AVAILABLE {
        assert_eq!(mip.solve(engine, &Budget::unlimited()).unwrap().status, MipStatus::Unbounded);
    }
}
