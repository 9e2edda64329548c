//! The cut-generating LP of Algorithm 1, held as its dual.
//!
//! With q = candidate − apex and p = interior point − apex, the dual asks how far the candidate must
//! move along p to enter the cone:
//!
//! ```text
//! min t   subject to   Σ μ_r (Qr, d·r) + μ₀ (0, 1) − t p = q,   μ ≥ 0,   t ≥ 0.
//! ```
//!
//! The paper's z° is −1 − t, and its (α, α₀) are the negated duals. A ray is a column, so a new ray
//! keeps the basis primal feasible, and a new candidate keeps it dual feasible.
//!
//! Where a normal (α̂, 1) is known to support the corner, the last coordinate is θ + α̂·w. Duals of zero then stand
//! for that normal, which is a far better first guess than no normal at all.

use std::ops::Range;

use lp_backend::sparse::largest;
use lp_backend::{BasisStatus, Column, Engine, Error, Lp, Row};
use rustc_hash::FxHashSet;

use super::normal::Normal;
use super::tolerance;
use crate::hull::fingerprint;
use crate::{Point, Ray};

/// The column of t.
const STEP: usize = 0;
/// Up to this many coordinates, the dense tableau is faster than an engine.
const DENSE_DIMENSION: usize = 600;
/// A pivot takes time for every ray, so only this many for each row outlive a purge.
const RAYS_PER_ROW: usize = 2;
/// From this many rows on, finding a ray again takes so many pivots that twice as many stay, and a cold start is slow.
const MANY_ROWS: usize = 64;

pub(super) struct Cglp {
    pub lp: Lp,
    /// Whether the LP is on an engine only until it is warm.
    awaits_tableau: bool,
    apex: Point,
    /// α̂, or nothing.
    shear: Vec<f64>,
    /// The row of each coordinate, θ last. A coordinate gets one when it is first nonzero.
    row_of: Vec<Option<usize>>,
    /// While feasibility is sought, the columns +1 and −1 of each of the first rows.
    elastic: Range<usize>,
    known_rays: FxHashSet<u64>,
    /// The ray of each column that has one.
    ray_of: Vec<Option<u64>>,
    /// The optimum when rays last left.
    purged_at: f64,
}

impl Cglp {
    pub fn new(engine: Engine, apex: Point, interior: &Point, shear: Vec<f64>) -> Result<Self, Error> {
        // The interior point differs from the apex in every coordinate that the corner spans.
        let dimension = apex.w.iter().zip(&interior.w).filter(|(apex, interior)| apex != interior).count();
        let lp = if dimension < MANY_ROWS { Lp::dense(engine) } else { Lp::new(engine)? };
        let row_of = vec![None; apex.w.len() + 1];
        let mut cglp = Self {
            lp,
            awaits_tableau: (MANY_ROWS..=DENSE_DIMENSION).contains(&dimension),
            apex,
            shear,
            row_of,
            elastic: 0..0,
            known_rays: FxHashSet::default(),
            ray_of: Vec::new(),
            purged_at: f64::INFINITY,
        };
        cglp.add_step(interior);
        cglp.add_rays([Ray::new([], 1.0)].into_iter());
        // No corner would find the vertical ray again.
        cglp.ray_of.fill(None);
        Ok(cglp)
    }

    /// Moves the LP to the dense tableau if that suits it. A cold start is faster on an engine, while its bases are
    /// still sparse.
    pub fn end_cold_start(&mut self) {
        if std::mem::take(&mut self.awaits_tableau) {
            self.seek_optimality();
            let (old, mut new) = (&self.lp, Lp::dense(self.lp.engine()));
            let row = |row| Row::equal(old.row_bounds(row).0, Vec::new());
            new.add_rows(&(0..old.row_count()).map(row).collect::<Vec<_>>());
            new.add_columns(&(0..old.column_count()).map(|column| old.column(column)).collect::<Vec<_>>());
            if old.iterations() > 0 {
                new.set_basis(&old.basis());
            }
            self.lp = new;
        }
    }

    /// Adds t's column −p, scaled to length one: that keeps the duals above the engine's tolerance.
    fn add_step(&mut self, interior: &Point) {
        let mut entries = self.offset(interior);
        let length: f64 = entries.iter().map(|(_, value)| value.abs()).sum();
        entries.iter_mut().for_each(|(_, value)| *value /= -length);
        self.lp.add_columns(&[Column::non_negative(1.0, entries)]);
    }

    /// Returns the coordinates in which it is the first to leave the apex.
    pub fn set_candidate(&mut self, candidate: &Point) -> Vec<usize> {
        let known = self.lp.row_count();
        self.seek_optimality();
        self.purged_at = f64::INFINITY;
        let entries = self.offset(candidate);
        let mut sides = vec![0.0; self.lp.row_count()];
        entries.into_iter().for_each(|(row, value)| sides[row] = value);
        sides.into_iter().enumerate().for_each(|(row, side)| self.lp.set_row_bounds(row, side, side));
        (0..self.apex.w.len()).filter(|&coordinate| self.row_of[coordinate] >= Some(known)).collect()
    }

    /// Minimises the rows' infeasibility plus `step_cost` times t. At a cost of zero, the duals are a
    /// direction in which the CGLP is unbounded.
    pub fn seek_feasibility(&mut self, step_cost: f64) {
        let pair = |row| [1.0, -1.0].map(|sign| Column::non_negative(1.0, vec![(row, sign)]));
        let first = self.lp.column_count();
        self.lp.add_columns(&(0..self.lp.row_count()).flat_map(pair).collect::<Vec<_>>());
        self.elastic = first..self.lp.column_count();
        self.lp.set_cost(STEP, step_cost);
    }

    /// Keeps each α / α₀ within `share` of α̂'s largest entry from α̂. False if there is no such box.
    pub fn confine(&mut self, share: f64) -> bool {
        let is_theta = |entry: &(usize, f64)| self.row_of[self.apex.w.len()] == Some(entry.0);
        let rise = self.lp.column(STEP).entries.into_iter().find(is_theta).map_or(0.0, |entry| -entry.1);
        let step_cost = rise / (share * largest(&self.shear));
        if !(step_cost > 0.0 && step_cost.is_finite()) {
            return false;
        }
        if self.elastic.is_empty() {
            self.seek_feasibility(step_cost);
        } else {
            self.lp.set_cost(STEP, step_cost);
        }
        true
    }

    /// Whether the last solve left a row infeasible, which is to say that the box held the normal back.
    pub fn is_confined(&self) -> bool {
        self.lp.values()[self.elastic.clone()].iter().any(|&value| value > tolerance::ZERO_OBJECTIVE)
    }

    /// Minimises t again. What infeasibility is left moves into the candidate, so the basis stays feasible.
    pub fn seek_optimality(&mut self) {
        let elastic = std::mem::take(&mut self.elastic);
        if elastic.is_empty() {
            return;
        }
        let mut basis = self.lp.basis();
        for (row, column) in elastic.clone().step_by(2).enumerate() {
            if basis.columns[column..][..2].contains(&BasisStatus::Basic) {
                basis.rows[row] = BasisStatus::Basic;
                let side =
                    self.lp.row_bounds(row).0 - self.lp.values()[column] + self.lp.values()[column + 1];
                self.lp.set_row_bounds(row, side, side);
            }
        }
        basis.columns.drain(elastic.clone());
        self.ray_of.resize(self.lp.column_count(), None);
        self.ray_of.drain(elastic.clone());
        self.lp.delete_columns(&elastic.collect::<Vec<_>>());
        self.lp.set_basis(&basis);
        self.lp.set_cost(STEP, 1.0);
    }

    pub fn read_normal(&self, normal: &mut Normal) {
        let coefficient = |row: &Option<usize>| row.map_or(0.0, |row| -self.lp.duals()[row]);
        let (w, theta) = self.row_of.split_at(self.apex.w.len());
        let (alpha0, shear) = (coefficient(&theta[0]), self.shear.iter().chain(std::iter::repeat(&0.0)));
        normal.set(w.iter().zip(shear).map(|(row, shear)| coefficient(row) + alpha0 * shear), alpha0);
    }

    /// After an optimal solve, forgets the rays that are farthest from tight, if there are too many. It waits for
    /// the optimum to fall, or the same rays could come and go for ever.
    pub fn purge(&mut self) {
        let rows = self.lp.row_count();
        let kept = RAYS_PER_ROW * rows * if rows < MANY_ROWS { 1 } else { 2 } + 16;
        if 2 * self.ray_of.len() < 3 * kept
            || !self.elastic.is_empty()
            || self.lp.objective() >= self.purged_at
        {
            return;
        }
        self.purged_at = self.lp.objective() * (1.0 - 1e-6);
        let slacks = self.lp.reduced_costs();
        let is_slack = |&column: &usize| self.ray_of[column].is_some() && slacks[column] > 1e-6;
        let slack =
            self.lp.dearest_columns((0..self.ray_of.len()).filter(is_slack), self.ray_of.len() - kept);
        for &column in slack.iter().rev() {
            self.ray_of.remove(column).map(|ray| self.known_rays.remove(&ray));
        }
        self.lp.delete_columns(&slack);
    }

    /// Adds the rays that are new, and counts them. A known ray is violated only within the
    /// engine's tolerance, and adding it again would loop for ever.
    pub fn add_rays(&mut self, rays: impl Iterator<Item = Ray>) -> usize {
        let (mut columns, mut rows) = (Vec::new(), self.lp.row_count());
        self.ray_of.resize(self.lp.column_count(), None);
        for Ray { w, theta } in rays {
            let entries = self.sheared(w, theta);
            let ray = fingerprint(&entries);
            if self.known_rays.insert(ray) {
                self.ray_of.push(Some(ray));
                columns.push(Column::non_negative(0.0, self.in_rows(entries, &mut rows)));
            }
        }
        self.grow(rows);
        self.lp.add_columns(&columns);
        columns.len()
    }

    /// The nonzeros of `point` − apex, by row.
    fn offset(&mut self, point: &Point) -> Vec<(usize, f64)> {
        assert_eq!(point.w.len(), self.apex.w.len(), "a point must have the corner's dimension");
        let offsets = point.w.iter().zip(&self.apex.w).map(|(w, apex)| w - apex);
        let mut rows = self.lp.row_count();
        let entries = self.sheared(offsets.enumerate().collect(), point.theta - self.apex.theta);
        let entries = self.in_rows(entries, &mut rows);
        self.grow(rows);
        entries
    }

    /// The coordinates of the direction (w, θ).
    fn sheared(&self, mut w: Vec<(usize, f64)>, theta: f64) -> Vec<(usize, f64)> {
        let terms = w.iter().filter_map(|&(at, value)| Some(self.shear.get(at)? * value));
        let (sum, size) =
            terms.fold((theta, theta.abs()), |(sum, size), term| (sum + term, size + term.abs()));
        w.push((self.apex.w.len(), if sum.abs() < tolerance::NOISE * size { 0.0 } else { sum }));
        w
    }

    /// Turns coordinates into rows, numbering new ones from `rows` on.
    fn in_rows(&mut self, mut entries: Vec<(usize, f64)>, rows: &mut usize) -> Vec<(usize, f64)> {
        entries.retain(|&(_, value)| value != 0.0);
        for (index, _) in &mut entries {
            *index = *self.row_of[*index].get_or_insert_with(|| std::mem::replace(rows, *rows + 1));
        }
        entries
    }

    fn grow(&mut self, rows: usize) {
        self.lp.add_rows(&vec![Row::equal(0.0, Vec::new()); rows - self.lp.row_count()]);
    }
}
