//! The tableau as a [`Backend`]. An edit updates the dictionary where that is cheap, and outdates it where not.

use std::ffi::c_int;

use super::Tableau;
use super::dictionary::{GUIDE, Slot};
use crate::backend::{Backend, Solution, interval, remove};
use crate::{Basis, BasisStatus, Budget, Column, Probe, Row, SolveOptions, Status};

/// Where `index` is among the `doomed`, or else how many of them come before it.
fn rank(doomed: &[c_int], index: usize) -> Result<usize, usize> {
    doomed.binary_search_by_key(&index, |&doomed| doomed as usize)
}

impl Backend for Tableau {
    fn version(&self) -> String {
        env!("CARGO_PKG_VERSION").into()
    }

    fn is_certified(&self) -> bool {
        true
    }

    fn duplicate(&self) -> Option<Box<dyn Backend>> {
        Some(Box::new(Self {
            program: self.program.clone(),
            solution: self.solution.clone(),
            dictionary: self.dictionary.clone(),
            pending: self.pending.clone(),
            spare: Default::default(),
            sketch: Default::default(),
            ..*self
        }))
    }

    fn add_rows(&mut self, rows: &[Row]) {
        let first = self.program.rows.len();
        for row in rows {
            let (lower, upper) = interval(row.lower, row.upper);
            self.program.rows.push(Row::new(lower, upper, row.entries.clone()));
        }
        match &mut self.pending {
            Some(basis) => basis.rows.resize(self.program.rows.len(), BasisStatus::Basic),
            None => self.push_rows(first..self.program.rows.len()),
        }
    }

    fn add_columns(&mut self, columns: &[Column]) {
        for (index, column) in (self.program.costs.len()..).zip(columns) {
            self.program.costs.push(column.cost);
            self.program.bounds.push(interval(column.lower, column.upper));
            column
                .entries
                .iter()
                .for_each(|&(row, value)| self.program.rows[row].entries.push((index, value)));
        }
        self.solution.values.resize(self.program.costs.len(), 0.0);
        match &mut self.pending {
            Some(basis) => basis.columns.resize(self.program.costs.len(), BasisStatus::AtLower),
            None => self.push_columns(columns),
        }
    }

    fn delete_rows(&mut self, rows: &[c_int]) {
        let columns = self.program.costs.len();
        let rank = |slot: &Slot| rank(rows, slot.id.checked_sub(columns).ok_or(0usize)?);
        if self.pending.is_some() || self.dictionary.nonbasic.iter().any(|slot| rank(slot).is_ok()) {
            remove(&mut self.outdate().rows, rows);
        } else {
            for row in (0..self.dictionary.basic.len()).rev() {
                if rank(&self.dictionary.basic[row]).is_ok() {
                    self.dictionary.swap_remove_row(row);
                }
            }
            self.dictionary
                .variables_mut()
                .for_each(|slot| slot.id -= rank(slot).unwrap_or_else(|before| before));
        }
        remove(&mut self.program.rows, rows);
    }

    fn delete_columns(&mut self, columns: &[c_int]) {
        let stays = |slot: &Slot| rank(columns, slot.id).is_err();
        let is_idle = |&column: &c_int| self.solution.values[column as usize] == 0.0;
        if self.pending.is_some() || !self.dictionary.basic.iter().all(stays) || !columns.iter().all(is_idle)
        {
            remove(&mut self.outdate().columns, columns);
        } else {
            self.keep_columns(stays);
            self.dictionary
                .variables_mut()
                .for_each(|slot| slot.id -= rank(columns, slot.id).unwrap_or_else(|before| before));
        }
        let ranks: Vec<_> = (0..self.program.costs.len()).map(|column| rank(columns, column)).collect();
        for row in &mut self.program.rows {
            row.entries.retain_mut(|(column, _)| ranks[*column].map_err(|before| *column -= before).is_err());
        }
        remove(&mut self.program.costs, columns);
        remove(&mut self.program.bounds, columns);
        remove(&mut self.solution.values, columns);
    }

    fn set_row_bounds(&mut self, row: c_int, lower: f64, upper: f64) {
        let row = &mut self.program.rows[row as usize];
        (row.lower, row.upper) = (lower, upper);
    }

    fn set_column_bounds(&mut self, column: c_int, lower: f64, upper: f64) {
        self.program.bounds[column as usize] = (lower, upper);
    }

    fn set_cost(&mut self, column: c_int, cost: f64) {
        if std::mem::replace(&mut self.program.costs[column as usize], cost) != cost && self.pending.is_none()
        {
            self.outdate();
        }
    }

    fn set_scaling(&mut self, _on: bool) {}

    fn solve(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        let status = self.optimise(options, budget);
        if self.pending.is_none() && status != Some(Status::Optimal) {
            self.read_values();
        }
        status
    }

    fn read_solution(&self, solution: &mut Solution) {
        let copy = |target: &mut [f64], source: &[f64]| {
            target.iter_mut().zip(source).for_each(|(to, from)| *to = *from)
        };
        solution.objective = self.solution.objective;
        copy(&mut solution.values, &self.solution.values);
        copy(&mut solution.reduced_costs, &self.solution.reduced_costs);
        copy(&mut solution.activities, &self.solution.activities);
        copy(&mut solution.duals, &self.solution.duals);
    }

    fn iterations(&self) -> u64 {
        self.dictionary.pivots.into()
    }

    fn basis(&self) -> Basis {
        self.pending.clone().unwrap_or_else(|| {
            let columns = self.program.costs.len();
            let mut statuses = vec![BasisStatus::AtLower; columns + self.program.rows.len()];
            self.dictionary
                .basic
                .iter()
                .skip(GUIDE + 1)
                .for_each(|slot| statuses[slot.id] = BasisStatus::Basic);
            let at_upper = self.dictionary.nonbasic.iter().filter(|slot| slot.value > slot.lower);
            at_upper.for_each(|slot| statuses[slot.id] = BasisStatus::AtUpper);
            Basis { rows: statuses.split_off(columns), columns: statuses }
        })
    }

    fn set_basis(&mut self, basis: &Basis) {
        self.pending = Some(basis.clone());
    }

    fn column_entries(&self, column: c_int) -> Vec<(usize, f64)> {
        let rows = self.program.rows.iter().enumerate();
        let entries =
            rows.flat_map(|(index, row)| row.entries.iter().map(move |&(at, value)| (at, (index, value))));
        entries.filter(|&(at, _)| at == column as usize).map(|(_, entry)| entry).collect()
    }

    fn unbounded_ray(&mut self) -> Option<Vec<f64>> {
        None
    }

    fn farkas_ray(&mut self) -> Option<Vec<f64>> {
        Some(self.solution.duals.clone()).filter(|ray| ray.len() == self.program.rows.len())
    }

    fn probe_sums(&mut self, sums: &[&[(usize, f64)]], iterations: u32, gap: f64) -> Option<Vec<Probe>> {
        Some(self.probe_sketch(sums, iterations, gap))
    }
}
