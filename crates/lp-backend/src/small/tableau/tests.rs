//! The tableau against an engine, through random changes. Most solves must not need that engine.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Tableau;
use super::parking::FEWEST_ROWS;
use crate::backend::Backend;
use crate::sparse::merged;
use crate::{Budget, Column, Engine, Row, SolveOptions, Status};

const COLUMNS: usize = 14;

fn random_row(rng: &mut ChaCha8Rng) -> Row {
    let entries =
        (0..COLUMNS).map(|j| (j, f64::from(rng.random_range(-2..5)))).filter(|entry| entry.1 != 0.0);
    let (entries, side) = (entries.collect(), f64::from(rng.random_range(0..14)));
    match rng.random_range(0..6) {
        0 => Row::equal(side, entries),
        1 | 2 => Row::at_most(side + 6.0, entries),
        _ => Row::at_least(side, entries),
    }
}

#[test]
fn parked_columns_change_no_answer() {
    let (engine, budget, rows) = (Engine::default(), Budget::unlimited(), FEWEST_ROWS);
    let (mut optimal, mut infeasible, mut parked, mut by_engine) = (0, 0, 0, 0);
    for seed in 0..10 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut tableau = Tableau::new(engine);
        tableau.add_rows(&vec![Row::equal(0.0, Vec::new()); rows]);
        for round in 0..30 {
            let mut column = |_| {
                let entries = [0; 3].map(|_| (rng.random_range(0..rows), f64::from(rng.random_range(-2..3))));
                Column::non_negative(rng.random_range(0.0..1.0), merged(entries))
            };
            tableau.add_columns(&(0..30).map(&mut column).collect::<Vec<_>>());
            match round {
                20 => tableau.delete_columns(&[1, 5, 8]),
                14 => tableau.set_basis(&tableau.basis()),
                // A new row must count the columns that are parked.
                27 => tableau.add_rows(&[random_row(rng)]),
                // Nothing may stay parked once a column has other bounds.
                28 => tableau.set_column_bounds(3, 0.0, 2.0),
                _ => tableau.program.rows[..rows].iter_mut().for_each(|row| {
                    row.lower = f64::from(rng.random_range(-2..3));
                    row.upper =
                        row.lower + if seed % 2 == 0 { 0.0 } else { f64::from(rng.random_range(0..3)) };
                }),
            }
            let mut lp = tableau.program.to_lp(engine).unwrap();
            let expected = lp.solve(&budget).unwrap();
            assert_eq!(tableau.solve(&SolveOptions::default(), &budget), Some(expected), "seed {seed}");
            if expected == Status::Optimal {
                assert!((tableau.solution.objective - lp.objective()).abs() < 1e-6, "seed {seed}");
            }
            *(if expected == Status::Optimal { &mut optimal } else { &mut infeasible }) += 1;
            parked += usize::from(tableau.dictionary.nonbasic.len() < tableau.program.costs.len() / 2);
        }
        by_engine += tableau.engine_solves;
    }
    assert!(
        optimal > 80 && infeasible > 30 && parked > 80 && by_engine < 6,
        "{optimal} {infeasible} {parked} {by_engine}"
    );
}

#[test]
fn it_agrees_with_an_engine_after_any_change() {
    let (engine, budget) = (Engine::default(), Budget::unlimited());
    let (mut optimal, mut infeasible, mut by_engine) = (0, 0, 0);
    for seed in 0..40 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut tableau = Tableau::new(engine);
        let column = |j| match j {
            0 | 1 => Column::non_negative(f64::from(rng.random_range(0..3)), Vec::new()),
            _ => Column::new(f64::from(rng.random_range(-2..3)), 0.0, 2.0),
        };
        tableau.add_columns(&(0..COLUMNS).map(column).collect::<Vec<_>>());
        for _ in 0..40 {
            let rows = tableau.program.rows.len() as i32;
            match rng.random_range(0..10) {
                0..3 => tableau.add_rows(&[random_row(rng)]),
                3 if rows > 2 => tableau.delete_rows(&[rng.random_range(0..rows - 1), rows - 1]),
                4 => tableau.set_basis(&tableau.basis()),
                5 => {
                    let entries =
                        (0..rows as usize).map(|row| (row, f64::from(rng.random_range(0..3)))).collect();
                    tableau.add_columns(&[Column::non_negative(0.5, entries)]);
                }
                6 if tableau.program.costs.len() > COLUMNS => tableau.delete_columns(&[COLUMNS as i32]),
                _ => {
                    let lower = rng.random_range(0..2);
                    let bounds = (f64::from(lower), f64::from(rng.random_range(lower..3)));
                    tableau.program.bounds[rng.random_range(2..COLUMNS)] = bounds;
                }
            }
            let mut lp = tableau.program.to_lp(engine).unwrap();
            let expected = lp.solve(&budget).unwrap();
            let cutoff = if rng.random_bool(0.2) { 0.123 } else { f64::INFINITY };
            if tableau.solve(&SolveOptions::default().with_cutoff(cutoff), &budget).unwrap()
                == Status::Optimal
            {
                assert!(
                    expected == Status::Optimal && (tableau.solution.objective - lp.objective()).abs() < 1e-6
                );
                optimal += 1;
            } else {
                assert!(expected == Status::Infeasible || lp.objective() > cutoff, "seed {seed}");
                infeasible += 1;
            }
        }
        by_engine += tableau.engine_solves;
    }
    assert!(optimal > 400 && infeasible > 200 && by_engine < 16, "{optimal} {infeasible} {by_engine}");
}
