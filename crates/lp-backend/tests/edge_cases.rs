//! Input on which the engines differ, abort or answer for another problem.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lp_backend::*;

const INF: f64 = f64::INFINITY;

fn lp(engine: Engine, columns: &[Column], rows: &[Row]) -> Lp {
    let mut lp = Lp::new(engine).unwrap();
    lp.add_columns(columns);
    lp.add_rows(rows);
    lp
}

fn columns<const N: usize>(data: [(f64, f64, f64); N]) -> [Column; N] {
    data.map(|(cost, lower, upper)| Column::new(cost, lower, upper))
}

/// The first `integers` columns are integer.
fn mip(columns: &[Column], integers: usize, rows: &[Row]) -> Mip {
    let mut mip = Mip::new();
    for (index, column) in columns.iter().enumerate() {
        mip.add_column(column.clone(), index < integers);
    }
    for row in rows {
        mip.add_row(row.clone());
    }
    mip
}

/// Infinity stands for infeasible.
fn assert_optimum(mip: &Mip, optimum: f64, context: &str) {
    for &engine in Engine::AVAILABLE {
        let outcome = mip.solve(engine, &Budget::unlimited());
        let right = outcome.as_ref().is_ok_and(|outcome| match outcome.status {
            MipStatus::Optimal => (outcome.bound - optimum).abs() < 1e-4,
            MipStatus::Infeasible => optimum == INF,
            _ => false,
        });
        assert!(right, "{engine}, {context}: expected {optimum}, got {outcome:?} for {mip:?}");
    }
}

#[test]
fn a_probe_without_rows() {
    for &engine in Engine::AVAILABLE {
        let mut lp = lp(engine, &[Column::new(1.0, 0.5, 3.0)], &[]);
        assert_eq!(lp.solve(&Budget::unlimited()), Ok(Status::Optimal));
        let probes = lp.probe(&[(0, 0.5)], 10, &Budget::unlimited());
        assert!((probes[0].up - 0.5).abs() < 1e-6, "{engine}: {probes:?}");
    }
}

#[test]
fn probes_go_on_after_a_split_with_no_feasible_side() {
    for &engine in Engine::AVAILABLE {
        let columns = [Column::new(1.0, 0.0, 1.0), Column::new(1.0, 0.0, 200.0)];
        let rows = [Row::equal(1.0, vec![(0, 2.0)]), Row::at_least(100.5, vec![(1, 1.0)])];
        let mut lp = lp(engine, &columns, &rows);
        assert_eq!(lp.solve(&Budget::unlimited()), Ok(Status::Optimal));
        let probes = lp.probe(&[(0, 0.5), (1, 100.5)], 100, &Budget::unlimited());
        assert!((probes[1].up - 0.5).abs() < 1e-6, "{engine}: {probes:?}");
    }
}

#[test]
fn integer_columns_with_fractional_bounds() {
    let rows = [Row::at_most(10.0, vec![(0, 1.0), (1, 1.0)])];
    for (cost, lower, upper, optimum) in [(-1.0, 0.0, 2.6, -2.0), (1.0, 0.4, 5.0, 1.0), (1.0, 0.2, 0.8, INF)]
    {
        let columns = [Column::new(cost, lower, upper), Column::new(1.0, 0.0, 1.0)];
        assert_optimum(&mip(&columns, 2, &rows), optimum, "fractional bounds");
    }
}

#[test]
fn a_coefficient_of_1e15_is_a_number() {
    for &engine in Engine::AVAILABLE {
        let mut lp = lp(engine, &[Column::new(1.0, 0.0, 9.0)], &[Row::at_least(2e15, vec![(0, 1e15)])]);
        assert_eq!(lp.solve(&Budget::unlimited()), Ok(Status::Optimal), "{engine}");
        assert!((lp.objective() - 2.0).abs() < 1e-6, "{engine}");
    }
}

#[test]
fn huge_costs_and_forced_values_are_errors_until_they_are_changed() {
    let budget = Budget::unlimited();
    for &engine in Engine::AVAILABLE {
        for (cost, lower) in [(1e25, 0.5), (1.0, 1e20), (1.0, INF)] {
            let mut lp = lp(engine, &[Column::new(cost, 0.0, 1.0)], &[Row::at_least(lower, vec![(0, 1.0)])]);
            assert!(lp.solve(&budget).is_err(), "{engine}");
            lp.set_cost(0, 2.0);
            lp.set_row_bounds(0, 0.25, INF);
            assert_eq!((lp.solve(&budget), lp.objective()), (Ok(Status::Optimal), 0.5), "{engine}");
            lp.set_cost(0, cost);
            lp.set_row_bounds(0, lower, INF);
            assert!(lp.solve(&budget).is_err(), "{engine}");
        }
    }
}

#[test]
fn a_bound_of_1e20_is_none() {
    for &engine in Engine::AVAILABLE {
        let mut lp = lp(engine, &[Column::new(-1.0, 0.0, 1e20)], &[Row::new(1.0, 1e30, vec![(0, 1.0)])]);
        assert_eq!(lp.solve(&Budget::unlimited()), Ok(Status::Unbounded), "{engine}");
        assert_eq!(lp.unbounded_ray(&Budget::unlimited()), Ok(Some(vec![1.0])), "{engine}");
    }
}

#[test]
fn a_refused_batch_of_columns_changes_nothing() {
    let mut lp = lp(Engine::default(), &[Column::new(1.0, 0.0, 1.0)], &[]);
    let batch = [Column::new(1.0, 0.0, 1.0), Column::new(f64::NAN, 0.0, 1.0)];
    assert!(catch_unwind(AssertUnwindSafe(|| lp.add_columns(&batch))).is_err());
    assert_eq!((lp.column_count(), lp.basis().columns.len()), (1, 1));
}

#[test]
fn a_repeated_index_is_summed() {
    let rows = [Row::at_most(4.0, vec![(0, -1.0), (0, 2.0)])];
    for integers in [0, 1] {
        assert_optimum(&mip(&[Column::new(-1.0, 0.0, 10.0)], integers, &rows), -4.0, "−x + 2x ≤ 4");
    }
}

#[test]
fn an_optimum_on_a_ray_that_costs_nothing_is_a_vertex() {
    let columns = [Column::new(0.0, 0.0, INF), Column::new(1.0, -INF, INF)];
    let rows = [
        Row::at_least(1.0, vec![(0, 1.0), (1, -1.0)]),
        Row::at_least(2.0, vec![(1, 1.0)]),
        Row::at_least(2.0, vec![(0, 1.0), (1, 1.0)]),
    ];
    for &engine in Engine::AVAILABLE {
        let mut lp = lp(engine, &columns, &rows);
        assert_eq!(
            lp.solve_with(&SolveOptions::new(Algorithm::Dual), &Budget::unlimited()),
            Ok(Status::Optimal)
        );
        assert_eq!(lp.values(), [3.0, 2.0], "{engine}");
    }
}

#[test]
fn free_columns_that_gain_for_ever_are_unbounded() {
    let free = |cost| Column::new(cost, -INF, INF);
    let fools_the_dual = (
        vec![free(1.0), free(1.0)],
        vec![Row::at_least(-2.0, vec![(0, -1.0)]), Row::at_least(2.0, vec![(0, -2.0), (1, -1.0)])],
    );
    let fools_presolve = (
        vec![free(-1.0), free(-1.0), free(0.0)],
        vec![
            Row::at_least(-1.0, vec![(0, -1.0), (1, -1.0), (2, 2.0)]),
            Row::at_least(-1.0, vec![(0, 1.0)]),
            Row::equal(-1.0, vec![(0, 2.0), (1, -2.0), (2, -2.0)]),
        ],
    );
    for (algorithm, (columns, rows)) in
        [(Algorithm::Dual, fools_the_dual), (Algorithm::Presolve, fools_presolve)]
    {
        for &engine in Engine::AVAILABLE {
            let status =
                lp(engine, &columns, &rows).solve_with(&SolveOptions::new(algorithm), &Budget::unlimited());
            assert_eq!(status, Ok(Status::Unbounded), "{engine}, {algorithm:?}");
        }
    }
}

#[test]
fn parallel_free_columns_are_not_mistaken_for_infeasibility() {
    let columns = [(-1.0, -INF), (1.0, 0.0), (0.0, -INF), (-2.0, -INF)]
        .map(|(cost, lower)| Column::new(cost, lower, INF));
    let twice = vec![(0, -2.0), (1, 3.0), (2, 1.0), (3, -1.0)];
    let rows = [
        Row::equal(2.0, vec![(1, -1.0), (2, -3.0), (3, 3.0)]),
        Row::equal(1.0, twice.clone()),
        Row::at_least(1.0, twice),
    ];
    for &engine in Engine::AVAILABLE {
        let status =
            lp(engine, &columns, &rows).solve_with(&SolveOptions::new(Algorithm::Dual), &Budget::unlimited());
        assert_eq!(status, Ok(Status::Unbounded), "{engine}");
    }
}

#[test]
fn a_mip_with_open_columns_keeps_its_optimum() {
    let columns = columns([(2.0, -1.0, 1.0), (-1.0, -1.0, 1.0), (-2.0, 0.0, INF), (1.0, 0.0, INF)]);
    let rows = [
        Row::at_least(1.5, vec![(1, 1.0), (2, 3.0)]),
        Row::at_least(0.5, vec![(0, 2.0), (1, 3.0), (2, -2.0), (3, -2.0)]),
        Row::at_least(-2.0, vec![(0, -3.0), (1, 1.0), (2, 1.0), (3, -3.0)]),
        Row::at_least(0.0, vec![(0, 3.0), (1, -2.0), (2, -3.0), (3, 3.0)]),
    ];
    assert_optimum(&mip(&columns, 2, &rows), -0.625, "open columns");
}

#[test]
fn a_mip_with_a_ray_that_costs_nothing_keeps_its_optimum() {
    let columns = columns([(2.0, -1.0, 1.0), (1.0, -1.0, 1.0), (2.0, -INF, INF), (-1.0, -INF, INF)]);
    let rows = [
        Row::new(1.0, 2.0, vec![(1, -1.0), (2, 2.0), (3, -1.0)]),
        Row::at_least(-1.5, vec![(0, 2.0), (1, -2.0), (2, 3.0), (3, -2.0)]),
    ];
    assert_optimum(&mip(&columns, 2, &rows), -3.0, "a costless ray");
}

#[test]
fn a_mip_with_an_unbounded_relaxation_can_be_infeasible() {
    let columns = columns([(-2.0, -1.0, 1.0), (1.0, -1.0, 1.0), (-2.0, 0.0, INF), (-2.0, 0.0, INF)]);
    let rows = [
        Row::at_least(-1.0, vec![(0, -2.0), (1, -2.0), (2, 2.0), (3, 3.0)]),
        Row::at_least(-1.5, vec![(0, 3.0), (1, 1.0), (2, -1.0)]),
        Row::equal(-0.5, vec![(0, 2.0), (1, -1.0)]),
    ];
    assert_optimum(&mip(&columns, 2, &rows), INF, "a row that no integers satisfy");
}
