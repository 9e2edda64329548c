//! HiGHS as a [`Backend`].

// Every call has the same safety argument: the model owns the pointer, `Lp` has checked the indices,
// and each array has the length that the call is given or that the model reports.
#![allow(clippy::undocumented_unsafe_blocks)]

pub(crate) mod mip;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{self, null_mut};

use ::highs::{ColProblem, Model};
use highs_sys::*;

use crate::backend::{Backend, HUGE, Packed, Solution, gather, int};
use crate::{Algorithm, Basis, BasisStatus, Budget, Column, Row, SolveOptions, Status};

const DUAL_SIMPLEX: i32 = 1;
const PRIMAL_SIMPLEX: i32 = 4;
/// HiGHS refuses a row or column that is forced beyond this. It must still hold a place for one.
const FARTHEST: f64 = HUGE.next_down();

pub(crate) struct Highs(Model);

// A model may be solved from any thread, one at a time.
unsafe impl Send for Highs {}

extern "C" fn watch(
    _: c_int,
    _: *const c_char,
    _: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    budget: *mut c_void,
) {
    // The budget is set from a live reference before each solve.
    if let Some(reply) = unsafe { reply.as_mut() } {
        reply.user_interrupt = c_int::from(unsafe { &*budget.cast::<Budget>() }.check().is_err());
    }
}

impl Highs {
    pub fn new() -> Self {
        let mut model = Model::new(ColProblem::new());
        model.make_quiet();
        model.set_option("threads", 1);
        model.set_option("small_matrix_value", 1e-12);
        model.set_option("large_matrix_value", f64::INFINITY);
        Self(model)
    }

    /// Runs under `budget` and returns HiGHS's model status.
    fn run(&mut self, budget: &Budget) -> HighsInt {
        // Presolve does not call back, so the deadline is given as an option too. It counts over all runs.
        let spent = unsafe { Highs_getRunTime(self.0.as_ptr()) };
        self.0.set_option(
            "time_limit",
            budget.remaining().map_or(f64::INFINITY, |left| spent + left.as_secs_f64() + 0.01),
        );
        let model = self.0.as_mut_ptr();
        unsafe {
            Highs_setCallback(model, Some(watch), ptr::from_ref(budget).cast_mut().cast());
            for event in
                [kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt, kHighsCallbackMipInterrupt]
            {
                Highs_startCallback(model, event);
            }
            Highs_run(model);
            Highs_getModelStatus(model)
        }
    }

    fn ray(
        &mut self,
        length: usize,
        get: unsafe extern "C" fn(*const c_void, *mut HighsInt, *mut f64) -> HighsInt,
    ) -> Option<Vec<f64>> {
        let (mut found, mut ray) = (0, vec![0.0; length]);
        unsafe {
            // Finding a ray may solve again, after the last solve's budget has gone.
            Highs_setCallback(self.0.as_mut_ptr(), None, null_mut());
            get(self.0.as_mut_ptr(), &mut found, ray.as_mut_ptr());
        }
        (found != 0).then_some(ray)
    }
}

impl Backend for Highs {
    fn version(&self) -> String {
        unsafe { CStr::from_ptr(Highs_version()) }.to_string_lossy().into_owned()
    }

    fn add_rows(&mut self, rows: &[Row]) {
        let (lower, upper) =
            (gather(rows, |row| row.lower.min(FARTHEST)), gather(rows, |row| row.upper.max(-FARTHEST)));
        let Packed { starts, indices, values } = Packed::new(rows.iter().map(|row| &row.entries));
        let status = unsafe {
            Highs_addRows(
                self.0.as_mut_ptr(),
                int(rows.len()),
                lower.as_ptr(),
                upper.as_ptr(),
                int(values.len()),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        };
        assert_ne!(status, STATUS_ERROR, "HiGHS refused a row");
    }

    fn add_columns(&mut self, columns: &[Column]) {
        let costs = gather(columns, |column| column.cost);
        let (lower, upper) = (
            gather(columns, |column| column.lower.min(FARTHEST)),
            gather(columns, |column| column.upper.max(-FARTHEST)),
        );
        let Packed { starts, indices, values } = Packed::new(columns.iter().map(|column| &column.entries));
        let status = unsafe {
            Highs_addCols(
                self.0.as_mut_ptr(),
                int(columns.len()),
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                int(values.len()),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        };
        assert_ne!(status, STATUS_ERROR, "HiGHS refused a column");
    }

    fn delete_rows(&mut self, rows: &[c_int]) {
        unsafe { Highs_deleteRowsBySet(self.0.as_mut_ptr(), int(rows.len()), rows.as_ptr()) };
    }

    fn delete_columns(&mut self, columns: &[c_int]) {
        unsafe { Highs_deleteColsBySet(self.0.as_mut_ptr(), int(columns.len()), columns.as_ptr()) };
    }

    fn set_row_bounds(&mut self, row: c_int, lower: f64, upper: f64) {
        unsafe { Highs_changeRowBounds(self.0.as_mut_ptr(), row, lower, upper) };
    }

    fn set_column_bounds(&mut self, column: c_int, lower: f64, upper: f64) {
        unsafe { Highs_changeColBounds(self.0.as_mut_ptr(), column, lower, upper) };
    }

    fn set_cost(&mut self, column: c_int, cost: f64) {
        unsafe { Highs_changeColCost(self.0.as_mut_ptr(), column, cost) };
    }

    fn set_scaling(&mut self, on: bool) {
        self.0.set_option("simplex_scale_strategy", if on { 2 } else { 0 });
    }

    fn solve(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        if options.algorithm == Algorithm::Presolve {
            unsafe { Highs_clearSolver(self.0.as_mut_ptr()) };
        }
        let iterations =
            options.iteration_limit.map_or(i32::MAX, |limit| limit.try_into().unwrap_or(i32::MAX));
        self.0.set_option("presolve", if options.algorithm == Algorithm::Presolve { "on" } else { "off" });
        self.0.set_option(
            "simplex_strategy",
            if options.algorithm == Algorithm::Primal { PRIMAL_SIMPLEX } else { DUAL_SIMPLEX },
        );
        self.0.set_option("simplex_iteration_limit", iterations);
        self.0.set_option("objective_bound", options.cutoff.unwrap_or(f64::INFINITY));
        match self.run(budget) {
            MODEL_STATUS_OPTIMAL => Some(Status::Optimal),
            MODEL_STATUS_INFEASIBLE | MODEL_STATUS_OBJECTIVE_BOUND => Some(Status::Infeasible),
            MODEL_STATUS_UNBOUNDED => Some(Status::Unbounded),
            MODEL_STATUS_REACHED_ITERATION_LIMIT => Some(Status::IterationLimit),
            _ => budget.check().err().map(Status::Stopped),
        }
    }

    fn read_solution(&self, solution: &mut Solution) {
        let Solution { objective, values, reduced_costs, activities, duals } = solution;
        unsafe {
            Highs_getSolution(
                self.0.as_ptr(),
                values.as_mut_ptr(),
                reduced_costs.as_mut_ptr(),
                activities.as_mut_ptr(),
                duals.as_mut_ptr(),
            );
            *objective = Highs_getObjectiveValue(self.0.as_ptr());
        }
    }

    fn iterations(&self) -> u64 {
        unsafe { Highs_getSimplexIterationCount(self.0.as_ptr()) }.max(0) as u64
    }

    fn basis(&self) -> Basis {
        // HiGHS leaves these untouched when it has no basis, which then reads as the slack basis.
        let mut columns = vec![kHighsBasisStatusLower; self.0.num_cols()];
        let mut rows = vec![kHighsBasisStatusBasic; self.0.num_rows()];
        unsafe { Highs_getBasis(self.0.as_ptr(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
        #[allow(non_upper_case_globals)]
        let decode = |code| match code {
            kHighsBasisStatusBasic => BasisStatus::Basic,
            kHighsBasisStatusUpper => BasisStatus::AtUpper,
            kHighsBasisStatusZero => BasisStatus::Free,
            _ => BasisStatus::AtLower,
        };
        Basis {
            columns: columns.into_iter().map(decode).collect(),
            rows: rows.into_iter().map(decode).collect(),
        }
    }

    fn set_basis(&mut self, basis: &Basis) {
        let encode = |status: &BasisStatus| match status {
            BasisStatus::Basic => kHighsBasisStatusBasic,
            BasisStatus::AtLower => kHighsBasisStatusLower,
            BasisStatus::AtUpper => kHighsBasisStatusUpper,
            BasisStatus::Free => kHighsBasisStatusZero,
        };
        let columns: Vec<_> = basis.columns.iter().map(encode).collect();
        let rows: Vec<_> = basis.rows.iter().map(encode).collect();
        unsafe { Highs_setBasis(self.0.as_mut_ptr(), columns.as_ptr(), rows.as_ptr()) };
    }

    fn column_entries(&self, column: c_int) -> Vec<(usize, f64)> {
        let (mut count, mut length, mut start) = (0, 0, 0);
        let mut read = |rows: *mut HighsInt, values: *mut f64| unsafe {
            Highs_getColsByRange(
                self.0.as_ptr(),
                column,
                column,
                &mut count,
                null_mut(),
                null_mut(),
                null_mut(),
                &mut length,
                &mut start,
                rows,
                values,
            );
            length as usize
        };
        let length = read(null_mut(), null_mut());
        let (mut rows, mut values) = (vec![0; length], vec![0.0; length]);
        read(rows.as_mut_ptr(), values.as_mut_ptr());
        rows.into_iter().map(|row| row as usize).zip(values).collect()
    }

    fn unbounded_ray(&mut self) -> Option<Vec<f64>> {
        self.ray(self.0.num_cols(), Highs_getPrimalRay)
    }

    fn farkas_ray(&mut self) -> Option<Vec<f64>> {
        self.ray(self.0.num_rows(), Highs_getDualRay)
    }
}
