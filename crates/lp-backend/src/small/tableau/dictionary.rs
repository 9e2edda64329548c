//! The simplex methods on a dense dictionary: each basic variable in terms of the non-basic ones.

use super::aligned::Aligned;
use super::tolerance;
use crate::small::vectorised;
use crate::sparse::dot;

/// Rows are padded to a multiple of this, so that their loops have no remainder.
const LANES: usize = 8;
/// The row of the true objective.
pub const OBJECTIVE: usize = 0;
/// The row of the perturbed objective, which guides the pivots.
pub const GUIDE: usize = 1;

/// A column, or a row's activity.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub id: usize,
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
}

impl Slot {
    pub fn free(value: f64) -> Self {
        Self { id: usize::MAX, value, lower: f64::NEG_INFINITY, upper: f64::INFINITY }
    }

    /// The move that would bring it within its bounds.
    fn shortfall(&self) -> f64 {
        self.value.max(self.lower).min(self.upper) - self.value
    }
}

/// Why the pivots ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Optimal,
    /// No variable can move this row towards its bounds.
    Infeasible(usize),
    Unbounded,
    Cutoff,
    Limit,
}

#[derive(Clone, Default)]
pub struct Dictionary {
    /// One for each row of the table, the two objectives first.
    pub basic: Vec<Slot>,
    pub nonbasic: Vec<Slot>,
    width: usize,
    table: Aligned<f64>,
    pivot_row: Aligned<f64>,
    /// During primal pivots: one plus the squared norm of each column, and its product with the one that enters.
    norms: Aligned<f64>,
    products: Aligned<f64>,
    /// The candidates of a ratio test: row or column, pivot size and slack.
    candidates: Vec<(usize, f64, f64)>,
    pub pivots: u32,
}

impl Dictionary {
    /// Starts again with these columns and no row.
    pub fn reset(&mut self, nonbasic: impl Iterator<Item = Slot>) {
        self.nonbasic.clear();
        self.nonbasic.extend(nonbasic);
        self.width = self.nonbasic.len().max(1).next_multiple_of(LANES);
        self.basic.clear();
        self.table.resize(0);
    }

    /// Becomes the part of `other` in the given columns. The others keep their values.
    pub fn select(&mut self, other: &Self, columns: &[usize]) {
        self.reset(columns.iter().map(|&column| other.nonbasic[column]));
        self.basic.clone_from(&other.basic);
        for (row, source) in other.table.chunks_exact(other.width).enumerate() {
            self.table.extend(columns.iter().map(|&column| source[column]));
            self.table.resize((row + 1) * self.width);
        }
    }

    /// Every slot but the objectives'.
    pub fn variables_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.basic.iter_mut().skip(GUIDE + 1).chain(&mut self.nonbasic)
    }

    /// Guides the pivots by the true objective again.
    pub fn reset_guide(&mut self) {
        self.table.copy_within(..self.width, GUIDE * self.width);
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.table[row * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.table[row * self.width..][..self.width]
    }

    /// Appends a basic variable that is a combination of non-basic columns and of other rows.
    pub fn push_row(&mut self, slot: Slot, columns: &[(usize, f64)], rows: &[(usize, f64)]) {
        let (start, width) = (self.table.len(), self.width);
        self.table.resize(start + width);
        let (table, new) = self.table.split_at_mut(start);
        columns.iter().for_each(|&(column, value)| new[column] += value);
        vectorised(
            #[inline(always)]
            || {
                for &(row, factor) in rows {
                    add_multiple(new, factor, &table[row * width..][..width]);
                }
            },
        );
        self.basic.push(slot);
    }

    /// Makes room for `count` more columns, and gives up room that is far more than that.
    pub fn make_room(&mut self, count: usize) {
        let (old, new) = (self.width, (self.nonbasic.len() + count).max(1).next_multiple_of(LANES));
        if new > old {
            self.table.resize(self.basic.len() * new);
            for row in (0..self.basic.len()).rev() {
                self.table.copy_within(row * old..(row + 1) * old, row * new);
                self.table[row * new..][old..new].fill(0.0);
            }
            self.width = new;
        } else if new + LANES < old {
            (0..self.basic.len())
                .for_each(|row| self.table.copy_within(row * old..row * old + new, row * new));
            self.table.resize(self.basic.len() * new);
            self.width = new;
        }
    }

    /// Removes a column, and puts the last one in its place.
    pub fn swap_remove_column(&mut self, column: usize) {
        self.nonbasic.swap_remove(column);
        let last = self.nonbasic.len();
        for entries in self.table.chunks_exact_mut(self.width) {
            entries[column] = entries[last];
            entries[last] = 0.0;
        }
    }

    /// Appends a non-basic variable at zero, which acts like a combination of other columns and adds to some rows.
    pub fn push_column(&mut self, slot: Slot, columns: &[(usize, f64)], rows: &[(usize, f64)]) {
        let new = self.nonbasic.len();
        self.table.chunks_exact_mut(self.width).for_each(|entries| entries[new] = dot(columns, entries));
        rows.iter().for_each(|&(row, value)| self.row_mut(row)[new] += value);
        self.nonbasic.push(slot);
    }

    /// Removes a row, and puts the last one in its place.
    pub fn swap_remove_row(&mut self, row: usize) {
        self.basic.swap_remove(row);
        let last = self.basic.len() * self.width;
        self.table.copy_within(last.., row * self.width);
        self.table.resize(last);
    }

    /// Moves a non-basic variable, and the basic ones with it.
    pub fn shift(&mut self, column: usize, value: f64) {
        let step = value - std::mem::replace(&mut self.nonbasic[column].value, value);
        if step != 0.0 {
            for (slot, row) in self.basic.iter_mut().zip(self.table.chunks_exact(self.width)) {
                slot.value += step * row[column];
            }
        }
    }

    /// Exchanges a basic and a non-basic variable, moving the first to `value`.
    pub fn pivot(&mut self, row: usize, column: usize, value: f64) {
        self.exchange::<false>(row, column, value);
    }

    /// A pivot that may also keep the `NORMS` of the columns (Goldfarb and Reid, 1977), in the same pass over the table.
    fn exchange<const NORMS: bool>(&mut self, row: usize, column: usize, value: f64) {
        let inverse = 1.0 / self.row(row)[column];
        let step = (value - self.basic[row].value) * inverse;
        let Self { basic, table, pivot_row, norms, products, width, .. } = self;
        let (table, own) = (&mut **table, row * *width..(row + 1) * *width);
        pivot_row.resize(0);
        pivot_row.extend(table[own.clone()].iter().map(|entry| -entry * inverse));
        pivot_row[column] = inverse;
        products.resize(0);
        products.resize(if NORMS { *width } else { 0 });
        let (pivot_row, products) = (&**pivot_row, &mut **products);
        vectorised(
            #[inline(always)]
            || {
                for (at, (slot, entries)) in basic.iter_mut().zip(table.chunks_exact_mut(*width)).enumerate()
                {
                    let factor = entries[column];
                    if factor.abs() > tolerance::ZERO {
                        slot.value += factor * step;
                        if NORMS && at > GUIDE {
                            add_multiple(products, factor, entries);
                        }
                        add_multiple(entries, factor, pivot_row);
                    }
                    entries[column] = factor * inverse;
                }
                if NORMS {
                    let entering = 1.0 + products[column];
                    for ((norm, product), ratio) in norms.iter_mut().zip(&*products).zip(pivot_row) {
                        let (new, least) =
                            (*norm + ratio * (2.0 * product + ratio * entering), 1.0 + ratio * ratio);
                        *norm = if new > least { new } else { least };
                    }
                    norms[column] = entering * inverse * inverse;
                }
            },
        );
        table[own].copy_from_slice(pivot_row);
        self.basic[row].value = value;
        self.nonbasic[column].value += step;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    /// Pivots at most `limit` times, from a dual feasible dictionary. Before each ratio test, `offer` is told the
    /// row and its direction, and may change the columns.
    pub fn run_dual(
        &mut self,
        limit: u32,
        cutoff: f64,
        mut offer: impl FnMut(&mut Self, usize, f64),
    ) -> Halt {
        for _ in 0..limit {
            let Some(row) = self.leaving_row() else { return Halt::Optimal };
            let Slot { value, lower, upper, .. } = self.basic[row];
            let (direction, bound) = if value < lower { (1.0, lower) } else { (-1.0, upper) };
            offer(self, row, direction);
            let Some(column) = self.entering_column(row, direction) else { return Halt::Infeasible(row) };
            self.pivot(row, column, bound);
            self.pivots += 1;
            if self.basic[OBJECTIVE].value > cutoff {
                return Halt::Cutoff;
            }
        }
        Halt::Limit
    }

    /// Pivots at most `limit` times, from a primal feasible dictionary, by Harris's ratio test.
    pub fn run_primal(&mut self, limit: u32) -> Halt {
        self.norms.resize(0);
        for _ in 0..limit {
            let Some((column, direction)) = self.improving_column() else { return Halt::Optimal };
            let Slot { value, lower, upper, .. } = self.nonbasic[column];
            let end = if direction > 0.0 { upper } else { lower };
            let mut reach = (end - value).abs();
            self.candidates.clear();
            for (row, (slot, entries)) in
                self.basic.iter().zip(self.table.chunks_exact(self.width)).enumerate()
            {
                let rate = direction * entries[column];
                let room =
                    if rate > 0.0 { slot.upper - slot.value } else { slot.value - slot.lower }.max(0.0);
                if (rate.abs() > tolerance::PIVOT) & (room < reach * rate.abs()) {
                    reach = reach.min((room + tolerance::DUAL) / rate.abs());
                    self.candidates.push((row, rate.abs(), room));
                }
            }
            match largest_pivot(&self.candidates, reach) {
                Some((row, _)) => {
                    let Slot { lower, upper, .. } = self.basic[row];
                    self.exchange::<true>(
                        row,
                        column,
                        if direction * self.row(row)[column] > 0.0 { upper } else { lower },
                    );
                }
                None if end.is_finite() => self.shift(column, end),
                None => return Halt::Unbounded,
            }
            self.pivots += 1;
        }
        Halt::Limit
    }

    /// The steepest edge that lowers the true objective, and the way in which its variable moves.
    fn improving_column(&mut self) -> Option<(usize, f64)> {
        let Self { nonbasic, table, norms, width, .. } = self;
        let improving = nonbasic.iter().zip(table.iter()).enumerate().filter(|&(_, (slot, &cost))| {
            (cost < -tolerance::DUAL) & (slot.value < slot.upper)
                | (cost > tolerance::DUAL) & (slot.value > slot.lower)
        });
        if norms.is_empty() {
            improving.clone().next()?;
            norms.extend(std::iter::repeat_n(1.0, *width));
            let norms = &mut **norms;
            vectorised(
                #[inline(always)]
                || {
                    for entries in table.chunks_exact(*width).skip(GUIDE + 1) {
                        for (norm, entry) in norms.iter_mut().zip(entries) {
                            *norm += entry * entry;
                        }
                    }
                },
            );
        }
        let slopes =
            improving.map(|(column, (_, cost))| (cost * cost / norms[column], column, -cost.signum()));
        slopes.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, column, direction)| (column, direction))
    }

    /// The steepest edge, with exact norms: only the infeasible rows need one.
    fn leaving_row(&self) -> Option<usize> {
        vectorised(
            #[inline(always)]
            || {
                let mut best = (0.0, None);
                for (row, slot) in self.basic.iter().enumerate() {
                    let square = slot.shortfall().powi(2);
                    if square > tolerance::PRIMAL.powi(2) && square > best.0 {
                        let slope = square / (1.0 + squared_norm(self.row(row)));
                        if slope > best.0 {
                            best = (slope, Some(row));
                        }
                    }
                }
                best.1
            },
        )
    }

    /// Harris's ratio test: the largest pivot among those that keep the reduced costs nearly feasible.
    pub fn entering_column(&mut self, row: usize, direction: f64) -> Option<usize> {
        let (entries, costs) = (&self.table[row * self.width..], &self.table[GUIDE * self.width..]);
        let mut reach = f64::INFINITY;
        self.candidates.clear();
        for (column, ((slot, &entry), &cost)) in self.nonbasic.iter().zip(entries).zip(costs).enumerate() {
            // Few columns pass, so testing without short-circuits saves mispredicted branches.
            let (size, rises) = (entry.abs(), direction * entry > 0.0);
            let movable = (rises & (slot.value < slot.upper)) | (!rises & (slot.value > slot.lower));
            if movable & (size > tolerance::PIVOT) & (cost.abs() <= reach * size) {
                let cost = if rises { cost } else { -cost }.max(0.0);
                reach = reach.min((cost + tolerance::DUAL) / size);
                self.candidates.push((column, size, cost));
            }
        }
        let (column, cost) = largest_pivot(&self.candidates, reach)?;
        if cost == 0.0 {
            self.row_mut(GUIDE)[column] = 0.0;
        }
        Some(column)
    }
}

/// Of the candidates whose ratio is within `reach`, the one with the largest pivot, and its slack.
pub fn largest_pivot(candidates: &[(usize, f64, f64)], reach: f64) -> Option<(usize, f64)> {
    let eligible = candidates.iter().filter(|&&(_, size, slack)| slack <= reach * size);
    eligible.max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(index, _, slack)| (index, slack))
}

#[inline(always)]
fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.as_chunks_mut::<LANES>().0.iter_mut().zip(source.as_chunks::<LANES>().0) {
        *target = std::array::from_fn(|lane| target[lane] + factor * source[lane]);
    }
}

#[inline(always)]
fn squared_norm(row: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for chunk in row.as_chunks::<LANES>().0 {
        sums = std::array::from_fn(|lane| sums[lane] + chunk[lane] * chunk[lane]);
    }
    sums.iter().sum()
}
