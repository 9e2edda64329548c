//! Bases that outlive changes to the LP's rows and columns.

use std::rc::Rc;

use lp_backend::{Basis, BasisStatus, Lp};

use super::{Life, Relaxation, SharedRow};

/// A basis, as its departures from "every variable at its lower bound, every row slack".
pub struct WarmStart {
    basic: Box<[u32]>,
    at_upper: Box<[u32]>,
    tight: Box<[(Rc<SharedRow>, BasisStatus)]>,
}

/// A whole dense LP, which spares a node the rebuilding of its tableau. It is void once the LP is reloaded.
pub struct Snapshot {
    lp: Lp,
    /// With their ages.
    rows: Vec<(Rc<SharedRow>, u32)>,
}

impl Relaxation {
    pub(crate) fn snapshot(&self) -> Option<Snapshot> {
        let lp = self.lp.duplicate()?;
        Some(Snapshot { lp, rows: self.rows.iter().map(|row| (row.clone(), row.age.get())).collect() })
    }

    /// Goes back to an earlier state of this LP.
    pub(crate) fn resume(&mut self, Snapshot { lp, rows }: Snapshot) {
        self.past_iterations = self.iterations() - lp.iterations();
        self.lp = lp;
        for row in self.rows.drain(..) {
            row.position.set(None);
            row.age.set(0);
        }
        for (row, age) in rows {
            row.position.set(Some(self.rows.len()));
            row.age.set(age);
            self.rows.push(row);
        }
    }

    pub(crate) fn warm_start(&self) -> WarmStart {
        let basis = self.lp.basis();
        let variables = |wanted| {
            let statuses = self.variable_of.iter().zip(&basis.columns);
            statuses.filter(|&(_, &status)| status == wanted).map(|(&variable, _)| variable as u32).collect()
        };
        let rows = self.rows.iter().zip(basis.rows.iter().copied());
        let tight = rows.filter(|&(_, status)| status != BasisStatus::Basic);
        WarmStart {
            basic: variables(BasisStatus::Basic),
            at_upper: variables(BasisStatus::AtUpper),
            tight: tight.map(|(row, status)| (row.clone(), status)).collect(),
        }
    }

    /// Makes `branches` the LP's only branching rows.
    pub(crate) fn set_branching_rows(&mut self, branches: Vec<Rc<SharedRow>>) {
        let wanted = |row: &SharedRow| branches.iter().any(|branch| std::ptr::eq(&**branch, row));
        self.unload(|_, row| row.life == Life::Branch && !wanted(row));
        self.load(branches);
    }

    /// Loads the rows that were tight in `start`, and sets its basis.
    pub(crate) fn restore(&mut self, start: &WarmStart) {
        self.load(start.tight.iter().map(|(row, _)| row.clone()));
        let mut basis = Basis {
            columns: vec![BasisStatus::AtLower; self.variable_of.len()],
            rows: vec![BasisStatus::Basic; self.rows.len()],
        };
        for (variables, status) in
            [(&start.basic, BasisStatus::Basic), (&start.at_upper, BasisStatus::AtUpper)]
        {
            let columns = variables.iter().filter_map(|&variable| self.column_of[variable as usize]);
            columns.for_each(|column| basis.columns[column] = status);
        }
        for (row, status) in &start.tight {
            basis.rows[row.position.get().expect("just loaded")] = *status;
        }
        self.lp.set_basis(&basis);
    }
}
