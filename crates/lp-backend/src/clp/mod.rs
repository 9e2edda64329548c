//! CLP as a [`Backend`].

// Every call has the same safety argument: the model lives until `drop`, `Lp` has checked the indices,
// and each array has the length that the call is given or that the model reports.
#![allow(clippy::undocumented_unsafe_blocks)]

mod ffi;
pub(crate) mod mip;

use std::ffi::{CStr, c_int, c_void};
use std::ptr;

use crate::backend::{Backend, HUGE, Packed, ROUNDING_NOISE, Solution, gather, int};
use crate::{Algorithm, Basis, BasisStatus, Budget, Column, Probe, Row, SolveOptions, Status};

/// Strong branching reports an infeasible side as a change above this.
const INFEASIBLE_CHANGE: f64 = 1e50;

pub(crate) struct Clp(*mut ffi::Model);

// A `ClpSimplex` keeps no state in the thread that made it.
unsafe impl Send for Clp {}

impl Clp {
    pub fn new() -> Self {
        Self(unsafe { ffi::shim_new() })
    }

    fn row_count(&self) -> usize {
        unsafe { ffi::shim_rows(self.0) as usize }
    }

    fn column_count(&self) -> usize {
        unsafe { ffi::shim_columns(self.0) as usize }
    }
}

impl Drop for Clp {
    fn drop(&mut self) {
        unsafe { ffi::shim_free(self.0) }
    }
}

extern "C" fn should_stop(budget: *const c_void) -> bool {
    // The pointer is set from a live reference before each solve.
    unsafe { &*budget.cast::<Budget>() }.check().is_err()
}

/// COIN-OR writes infinity as the largest finite number.
fn finite(bound: f64) -> f64 {
    match bound.abs() {
        // CLP compares an empty matrix's rows with zero exactly.
        ..ROUNDING_NOISE => 0.0,
        HUGE.. => f64::MAX.copysign(bound),
        _ => bound,
    }
}

impl Backend for Clp {
    fn version(&self) -> String {
        unsafe { CStr::from_ptr(ffi::shim_version()) }.to_string_lossy().into_owned()
    }

    fn add_rows(&mut self, rows: &[Row]) {
        let (lower, upper) = (gather(rows, |row| finite(row.lower)), gather(rows, |row| finite(row.upper)));
        let Packed { starts, indices, values } = Packed::new(rows.iter().map(|row| &row.entries));
        unsafe {
            ffi::shim_add_rows(
                self.0,
                int(rows.len()),
                lower.as_ptr(),
                upper.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        }
    }

    fn add_columns(&mut self, columns: &[Column]) {
        let costs = gather(columns, |column| column.cost);
        let lower = gather(columns, |column| finite(column.lower));
        let upper = gather(columns, |column| finite(column.upper));
        let Packed { starts, indices, values } = Packed::new(columns.iter().map(|column| &column.entries));
        unsafe {
            ffi::shim_add_columns(
                self.0,
                int(columns.len()),
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        }
    }

    fn delete_rows(&mut self, rows: &[c_int]) {
        unsafe { ffi::shim_delete_rows(self.0, int(rows.len()), rows.as_ptr()) }
    }

    fn delete_columns(&mut self, columns: &[c_int]) {
        unsafe { ffi::shim_delete_columns(self.0, int(columns.len()), columns.as_ptr()) }
    }

    fn set_row_bounds(&mut self, row: c_int, lower: f64, upper: f64) {
        unsafe { ffi::shim_set_row_bounds(self.0, row, finite(lower), finite(upper)) }
    }

    fn set_column_bounds(&mut self, column: c_int, lower: f64, upper: f64) {
        unsafe { ffi::shim_set_column_bounds(self.0, column, finite(lower), finite(upper)) }
    }

    fn set_cost(&mut self, column: c_int, cost: f64) {
        unsafe { ffi::shim_set_cost(self.0, column, cost) }
    }

    fn set_scaling(&mut self, on: bool) {
        unsafe { ffi::shim_set_scaling(self.0, on) }
    }

    fn solve(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        let method = match options.algorithm {
            Algorithm::Automatic | Algorithm::Dual => 0,
            Algorithm::Primal => 1,
            Algorithm::Presolve => 2,
        };
        let iterations =
            options.iteration_limit.map_or(c_int::MAX, |limit| limit.try_into().unwrap_or(c_int::MAX));
        let cutoff = options.cutoff.unwrap_or(f64::INFINITY);
        match unsafe {
            ffi::shim_solve(self.0, method, iterations, cutoff, should_stop, ptr::from_ref(budget).cast())
        } {
            0 => Some(Status::Optimal),
            1 => Some(Status::Infeasible),
            2 => Some(Status::Unbounded),
            3 if options.iteration_limit.is_some() => Some(Status::IterationLimit),
            _ => budget.check().err().map(Status::Stopped),
        }
    }

    fn read_solution(&self, solution: &mut Solution) {
        let Solution { objective, values, reduced_costs, activities, duals } = solution;
        *objective = unsafe {
            ffi::shim_solution(
                self.0,
                values.as_mut_ptr(),
                reduced_costs.as_mut_ptr(),
                activities.as_mut_ptr(),
                duals.as_mut_ptr(),
            )
        };
    }

    fn iterations(&self) -> u64 {
        unsafe { ffi::shim_iterations(self.0) }.max(0) as u64
    }

    fn basis(&self) -> Basis {
        let mut codes = vec![0; self.column_count() + self.row_count()];
        unsafe { ffi::shim_basis(self.0, codes.as_mut_ptr()) };
        let decode = |code: &u8| match code {
            1 => BasisStatus::Basic,
            2 => BasisStatus::AtUpper,
            3 | 5 => BasisStatus::AtLower,
            _ => BasisStatus::Free,
        };
        let (columns, rows) = codes.split_at(self.column_count());
        Basis { columns: columns.iter().map(decode).collect(), rows: rows.iter().map(decode).collect() }
    }

    fn set_basis(&mut self, basis: &Basis) {
        let encode = |status: &BasisStatus| match status {
            BasisStatus::Free => 0,
            BasisStatus::Basic => 1,
            BasisStatus::AtUpper => 2,
            BasisStatus::AtLower => 3,
        };
        let codes: Vec<u8> = basis.columns.iter().chain(&basis.rows).map(encode).collect();
        unsafe { ffi::shim_set_basis(self.0, codes.as_ptr()) }
    }

    fn column_entries(&self, column: c_int) -> Vec<(usize, f64)> {
        let (mut rows, mut values) = (ptr::null(), ptr::null());
        let length = unsafe { ffi::shim_column(self.0, column, &mut rows, &mut values) } as usize;
        (0..length).map(|at| unsafe { (*rows.add(at) as usize, *values.add(at)) }).collect()
    }

    fn unbounded_ray(&mut self) -> Option<Vec<f64>> {
        let mut ray = vec![0.0; self.column_count()];
        unsafe { ffi::shim_unbounded_ray(self.0, ray.as_mut_ptr()) }.then_some(ray)
    }

    fn farkas_ray(&mut self) -> Option<Vec<f64>> {
        let mut ray = vec![0.0; self.row_count()];
        unsafe { ffi::shim_farkas_ray(self.0, ray.as_mut_ptr()) }.then_some(ray)
    }

    fn probe(&mut self, splits: &[(usize, f64)], iterations: u32, budget: &Budget) -> Option<Vec<Probe>> {
        let columns: Vec<c_int> = splits.iter().map(|split| int(split.0)).collect();
        let mut down = gather(splits, |split| split.1.floor());
        let mut up = gather(splits, |split| split.1.floor() + 1.0);
        let iterations = iterations.try_into().unwrap_or(c_int::MAX);
        let done = unsafe {
            ffi::shim_probe(
                self.0,
                int(splits.len()),
                columns.as_ptr(),
                down.as_mut_ptr(),
                up.as_mut_ptr(),
                iterations,
                should_stop,
                ptr::from_ref(budget).cast(),
            )
        };
        let change = |raw: f64| if raw > INFEASIBLE_CHANGE { f64::INFINITY } else { raw.max(0.0) };
        done.then(|| {
            down.into_iter().zip(up).map(|(down, up)| Probe { down: change(down), up: change(up) }).collect()
        })
    }
}
