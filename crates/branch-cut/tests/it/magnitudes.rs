//! Steep rows and rounded sums, against optima known in closed form.

use std::convert::Infallible;

use branch_cut::{Application, End, Relaxation, Settings, Variable, search};
use lp_backend::{Budget, Engine, Row};

const INF: f64 = f64::INFINITY;

/// Accepts every integer point.
struct Best(f64);

impl Application for Best {
    type Error = Infallible;

    fn enforce(&mut self, lp: &Relaxation, _: &mut Vec<Row>) -> Result<(), Infallible> {
        self.0 = self.0.min(lp.objective());
        Ok(())
    }

    fn cutoff(&self) -> f64 {
        self.0
    }
}

/// The engine alone goes first, as a control.
fn assert_optimum(variables: &[Variable], rows: &[Row], optimum: f64) {
    for dense_cells in [0, Settings::default().dense_cells] {
        for &engine in Engine::AVAILABLE {
            let mut relaxation = Relaxation::new(engine, variables.to_vec()).unwrap();
            relaxation.add_constraints(rows.to_vec());
            let mut settings = Settings::default();
            settings.dense_cells = dense_cells;
            let mut best = Best(INF);
            let report = search(relaxation, &mut best, &settings, &Budget::unlimited()).unwrap();
            let context = format!("{engine}, dense_cells {dense_cells}: best {}, {report:?}", best.0);
            let slack = 1e-6 * (1.0 + optimum.abs());
            assert_eq!(report.end, End::Exhausted, "{context}");
            assert!(report.bound <= optimum + slack, "{context}");
            assert!((best.0 - optimum).abs() <= slack, "{context}");
        }
    }
}

/// θ ≥ 1e9 (x − ½). The child x = 1 is feasible and optimal.
#[test]
fn a_steep_cut_does_not_make_a_child_infeasible() {
    let variables = [Variable::integer(-9e8, 0.0, 1.0), Variable::continuous(1.0, 0.0, INF)];
    assert_optimum(&variables, &[Row::at_least(-5e8, vec![(0, -1e9), (1, 1.0)])], -4e8);
}

/// The same in the shape of a Benders master: θ is free, and bounded by a second row.
#[test]
fn a_steep_cut_on_a_free_theta_does_not_make_a_child_infeasible() {
    let variables = [Variable::integer(-9e8, 0.0, 1.0), Variable::continuous(1.0, -INF, INF)];
    let rows = [Row::at_least(0.0, vec![(1, 1.0)]), Row::at_least(-5e8, vec![(0, -1e9), (1, 1.0)])];
    assert_optimum(&variables, &rows, -4e8);
}

/// No coefficient exceeds 2e4, but two rows multiply to a slope of 2e8.
#[test]
fn two_moderate_rows_do_not_make_a_child_infeasible() {
    let variables = [
        Variable::integer(-1.5e5, 0.0, 1.0),
        Variable::continuous(0.0, -INF, INF),
        Variable::continuous(1e-3, 0.0, INF),
    ];
    let rows =
        [Row::at_least(-1e4, vec![(0, -2e4), (1, 1.0)]), Row::at_least(0.0, vec![(1, -1e4), (2, 1.0)])];
    assert_optimum(&variables, &rows, -5e4);
}

/// 100000.1 + 200000.2 misses 300000.3 by one unit in the last place, 5.8e-11.
#[test]
fn fixed_variables_satisfy_a_row_up_to_rounding() {
    let row = [Row::equal(300000.3, vec![(0, 100000.1), (1, 200000.2)])];
    let fixed = Variable::integer(1.0, 1.0, 1.0);
    assert_optimum(&[fixed, fixed], &row, 2.0);
}

/// The same with a column left, so that CLP sees an empty matrix.
#[test]
fn fixed_variables_satisfy_a_row_up_to_rounding_beside_another_column() {
    let row = [Row::equal(300000.3, vec![(0, 100000.1), (1, 200000.2)])];
    let fixed = Variable::integer(1.0, 1.0, 1.0);
    assert_optimum(&[fixed, fixed, Variable::integer(1.0, 0.0, 1.0)], &row, 2.0);
}
