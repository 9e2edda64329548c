//! The LP relaxation, in the application's variables however many the engine still holds.

mod fixing;
mod pool;
mod warm_start;

use std::rc::Rc;

use lp_backend::{
    Algorithm, BasisStatus, Budget, Column, Engine, Error, Lp, Probe, Row, SolveOptions, Status,
};

use crate::tolerance;
pub(crate) use fixing::Bounds;
use fixing::Certificate;
use pool::Pool;
pub(crate) use pool::{Life, SharedRow};
pub(crate) use warm_start::{Snapshot, WarmStart};

/// At the root, a cut may leave the LP after this many solves in which it was slack.
const SLACK_SOLVES: u32 = 8;
/// Deleting rows costs about as much as a few pivots, so they leave in batches.
const PURGE_BATCH: usize = 10;

/// A variable of a minimisation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    cost: f64,
    lower: f64,
    upper: f64,
    integer: bool,
}

impl Variable {
    /// A variable that takes whole values between its bounds, which may be infinite.
    pub fn integer(cost: f64, lower: f64, upper: f64) -> Self {
        let (lower, upper) = (lower - tolerance::WHOLE_BOUND, upper + tolerance::WHOLE_BOUND);
        // Adding zero turns −0 into 0.
        Self { cost, lower: lower.ceil() + 0.0, upper: upper.floor(), integer: true }
    }

    /// A variable that takes any value between its bounds, which may be infinite.
    pub fn continuous(cost: f64, lower: f64, upper: f64) -> Self {
        Self { cost, lower, upper, integer: false }
    }
}

/// An LP with a cut pool. Slack cuts move to the pool, and fixed variables leave the engine's LP.
pub struct Relaxation {
    lp: Lp,
    engine: Engine,
    scaling: bool,
    /// The pivots of earlier solvers.
    past_iterations: u64,
    /// With the bounds that hold in the whole tree.
    variables: Vec<Variable>,
    column_of: Vec<Option<usize>>,
    variable_of: Vec<usize>,
    /// The cost of the variables that have left.
    offset: f64,
    rows: Vec<Rc<SharedRow>>,
    pool: Pool,
    values: Vec<f64>,
    certificates: Vec<Certificate>,
    /// The best optimum of the root's solves.
    root_bound: f64,
}

impl Relaxation {
    /// A relaxation with no rows yet.
    pub fn new(engine: Engine, variables: Vec<Variable>) -> Result<Self, Error> {
        Ok(Self::on(Lp::new(engine)?, variables))
    }

    /// The same on a [dense tableau](Lp::dense) from the root on, for an LP that will stay small.
    pub fn dense(engine: Engine, variables: Vec<Variable>) -> Self {
        Self::on(Lp::dense(engine), variables)
    }

    fn on(mut lp: Lp, variables: Vec<Variable>) -> Self {
        let (count, engine) = (variables.len(), lp.engine());
        let (variable_of, fixed): (Vec<_>, Vec<_>) =
            (0..count).partition(|&index| variables[index].lower != variables[index].upper);
        lp.add_columns(&columns(&variables, &variable_of));
        let mut relaxation = Self {
            lp,
            engine,
            scaling: true,
            past_iterations: 0,
            column_of: vec![Some(0); count],
            variable_of,
            offset: 0.0,
            rows: Vec::new(),
            pool: Pool::default(),
            values: vec![0.0; count],
            certificates: vec![Certificate::NONE; count],
            root_bound: f64::NEG_INFINITY,
            variables,
        };
        relaxation.drop_variables(&fixed);
        relaxation
    }

    /// Scaling is on at first. Re-solves are faster without it where the coefficients are near one.
    pub fn set_scaling(&mut self, on: bool) {
        self.scaling = on;
        self.lp.set_scaling(on);
    }

    /// Adds rows that never leave the LP.
    pub fn add_constraints(&mut self, rows: impl IntoIterator<Item = Row>) {
        let rows: Vec<_> = rows.into_iter().map(|row| SharedRow::new(row, Life::Constraint)).collect();
        self.load(rows);
    }

    /// Adds cuts that can be found again, and so may be forgotten. Counts those new to the LP.
    pub fn add_cuts(&mut self, cuts: impl IntoIterator<Item = Row>) -> usize {
        self.add_to_pool(cuts, Life::Ageing)
    }

    /// Adds cuts that stay in the pool for good. Counts those new to the LP.
    pub fn add_lasting_cuts(&mut self, cuts: impl IntoIterator<Item = Row>) -> usize {
        self.add_to_pool(cuts, Life::Lasting)
    }

    /// Brings pooled cuts that the solution violates back into the LP, and counts them.
    pub fn add_pooled_cuts(&mut self) -> usize {
        let violated = self.pool.scan(&self.values, tolerance::POOL_VIOLATION);
        self.load(violated)
    }

    /// Like [`Self::add_pooled_cuts`], but only those that are worth a re-solve at a node.
    pub(crate) fn add_deep_pooled_cuts(&mut self) -> usize {
        let violated = self.pool.scan(&self.values, tolerance::DEEP_VIOLATION);
        self.load(violated)
    }

    /// Moves cuts that have long been slack to the pool. The solution stays optimal.
    pub fn purge(&mut self) {
        self.purge_after(SLACK_SOLVES);
    }

    pub(crate) fn purge_after(&mut self, slack_solves: u32) {
        let old = |row: &SharedRow| {
            matches!(row.life, Life::Ageing | Life::Lasting) && row.age.get() >= slack_solves
        };
        if self.rows.iter().filter(|row| old(row)).count() >= PURGE_BATCH {
            let basis = self.lp.basis();
            self.unload(|position, row| old(row) && basis.rows[position] == BasisStatus::Basic);
        }
    }

    /// Solves the LP from its last basis.
    pub fn solve(&mut self, budget: &Budget) -> Result<Status, Error> {
        let status = self.solve_below(f64::INFINITY, budget)?;
        if status == Status::Optimal {
            self.root_bound = self.root_bound.max(self.objective());
            self.remember_reduced_costs();
        }
        Ok(status)
    }

    /// The objective value of the last optimal solve.
    pub fn objective(&self) -> f64 {
        self.lp.objective() + self.offset
    }

    /// The value of every variable in the last optimal solve.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether a variable is fixed for good. Its entries in rows then cost nothing.
    pub fn is_dropped(&self, variable: usize) -> bool {
        self.column_of[variable].is_none()
    }

    /// The rows that the engine holds now.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The variables that the engine holds now.
    pub fn column_count(&self) -> usize {
        self.variable_of.len()
    }

    /// The simplex pivots so far.
    pub fn iterations(&self) -> u64 {
        self.past_iterations + self.lp.iterations()
    }

    pub(crate) fn root_bound(&self) -> f64 {
        self.root_bound
    }

    /// Solves a node's LP, which counts as infeasible once its bound passes `cutoff`.
    pub(crate) fn solve_below(&mut self, cutoff: f64, budget: &Budget) -> Result<Status, Error> {
        let mut options = SolveOptions::new(Algorithm::Dual);
        options.cutoff = cutoff.is_finite().then_some(cutoff - self.offset);
        let status = self.lp.solve_with(&options, budget)?;
        if status == Status::Optimal {
            for (&variable, &value) in self.variable_of.iter().zip(self.lp.values()) {
                self.values[variable] = value;
            }
            for (row, dual) in self.rows.iter().zip(self.lp.duals()) {
                row.age.set(if dual.abs() > tolerance::DUAL { 0 } else { row.age.get().saturating_add(1) });
            }
        }
        Ok(status)
    }

    /// The integer variables that are not whole, with their values.
    pub(crate) fn fractional(&self) -> impl Iterator<Item = (usize, f64)> {
        self.integers().filter(|&(_, value)| fraction(value) > tolerance::INTEGRALITY)
    }

    /// The integer variable that is farthest from whole, with its value, unless all are exactly whole.
    pub(crate) fn least_whole(&self) -> Option<(usize, f64)> {
        let inexact = self.integers().filter(|&(_, value)| fraction(value) > 0.0);
        inexact.max_by(|a, b| fraction(a.1).total_cmp(&fraction(b.1)))
    }

    fn integers(&self) -> impl Iterator<Item = (usize, f64)> {
        let integers =
            self.variable_of.iter().enumerate().filter(|&(_, &index)| self.variables[index].integer);
        // A value just outside its bounds would give a child that equals its parent.
        integers.map(|(column, &index)| {
            let (lower, upper) = self.lp.column_bounds(column);
            (index, self.values[index].clamp(lower, upper))
        })
    }

    /// Estimates the rise of the bound, up to `gap`, on both sides of each expression.
    pub(crate) fn probe(
        &mut self,
        expressions: &[Vec<(usize, f64)>],
        iterations: u32,
        gap: f64,
        budget: &Budget,
    ) -> Vec<Probe> {
        let rows: Vec<_> =
            expressions.iter().map(|terms| self.in_columns(Row::equal(0.0, terms.clone()))).collect();
        self.lp.probe_sums(
            &rows.iter().map(|row| &row.entries[..]).collect::<Vec<_>>(),
            iterations,
            gap,
            budget,
        )
    }

    /// Gives the LP to a new solver: the dense one if rows times columns are within `dense_cells`.
    /// The basis and the node's bounds must be set afresh afterwards.
    pub(crate) fn reload(&mut self, dense_cells: usize) -> Result<(), Error> {
        let rows: Vec<_> =
            self.rows.iter().map(|shared| self.in_columns(shared.row.borrow().clone())).collect();
        let is_small = self.variable_of.len().max(1) * rows.len().max(1) <= dense_cells;
        self.past_iterations = self.iterations();
        self.lp = if is_small { Lp::dense(self.engine) } else { Lp::new(self.engine)? };
        self.lp.add_columns(&columns(&self.variables, &self.variable_of));
        self.lp.add_rows(&rows);
        self.set_scaling(self.scaling);
        Ok(())
    }

    fn add_to_pool(&mut self, cuts: impl IntoIterator<Item = Row>, life: Life) -> usize {
        let mut shared = Vec::new();
        for mut cut in cuts {
            substitute(&mut cut, &self.column_of, &self.values);
            shared.push(self.pool.intern(cut, life));
        }
        self.load(shared)
    }

    /// Puts into the LP those of `rows` that are not there, and counts them.
    fn load(&mut self, rows: impl IntoIterator<Item = Rc<SharedRow>>) -> usize {
        let mut batch = Vec::new();
        for shared in rows {
            if shared.position.get().is_none() {
                batch.push(self.in_columns(shared.row.borrow().clone()));
                shared.position.set(Some(self.rows.len()));
                shared.age.set(0);
                self.rows.push(shared);
            }
        }
        self.lp.add_rows(&batch);
        batch.len()
    }

    fn unload(&mut self, leaves: impl Fn(usize, &SharedRow) -> bool) {
        let leaving: Vec<_> = (0..self.rows.len()).filter(|&at| leaves(at, &self.rows[at])).collect();
        self.lp.delete_rows(&leaving);
        for &position in &leaving {
            self.rows[position].position.set(None);
            self.rows[position].age.set(0);
        }
        self.rows.retain(|row| row.position.get().is_some());
        self.rows.iter().enumerate().for_each(|(position, row)| row.position.set(Some(position)));
    }

    /// A row in the engine's numbering.
    fn in_columns(&self, mut row: Row) -> Row {
        substitute(&mut row, &self.column_of, &self.values);
        for (index, _) in &mut row.entries {
            *index = self.column_of[*index].expect("dropped variables were substituted");
        }
        row
    }
}

fn columns(variables: &[Variable], chosen: &[usize]) -> Vec<Column> {
    let chosen = chosen.iter().map(|&index| variables[index]);
    chosen.map(|Variable { cost, lower, upper, .. }| Column::new(cost, lower, upper)).collect()
}

fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// Moves the terms of dropped variables into the row's bounds.
fn substitute(row: &mut Row, column_of: &[Option<usize>], values: &[f64]) {
    let (mut constant, mut size) = (0.0, 0.0);
    row.entries.retain(|&(variable, coefficient)| {
        let dropped = column_of[variable].is_none();
        if dropped {
            constant += coefficient * values[variable];
            size += (coefficient * values[variable]).abs();
        }
        !dropped
    });
    // The engines have next to no tolerance for a row that has become empty.
    for bound in [&mut row.lower, &mut row.upper] {
        *bound =
            if (*bound - constant).abs() <= tolerance::CANCELLED * size { 0.0 } else { *bound - constant };
    }
}
