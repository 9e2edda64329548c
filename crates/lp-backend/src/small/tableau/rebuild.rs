//! Bringing the dictionary up to date with the LP's rows, bounds and basis.

use super::dictionary::{Dictionary, GUIDE, OBJECTIVE, Slot};
use super::parking::Parking;
use super::{Tableau, tolerance};
use crate::{Basis, BasisStatus, Column};

/// Fixed columns leave the dictionary once they are this share of it.
const COMPACTION_SHARE: f64 = 0.1;

/// Where a variable of the LP is in the dictionary.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// A column that is fixed, or parked.
    Outside,
    Row(usize),
    Column(usize),
}

pub(super) fn places(dictionary: &Dictionary, count: usize) -> Vec<Place> {
    let mut places = vec![Place::Outside; count];
    let rows = dictionary.basic.iter().enumerate().map(|(row, slot)| (slot.id, Place::Row(row)));
    let others =
        dictionary.nonbasic.iter().enumerate().map(|(column, slot)| (slot.id, Place::Column(column)));
    rows.chain(others).filter(|&(id, _)| id < count).for_each(|(id, place)| places[id] = place);
    places
}

/// Appends a basic variable that equals `terms`, and finds its value from those of the LP's columns.
fn push_terms(
    dictionary: &mut Dictionary,
    places: &[Place],
    values: &[f64],
    mut slot: Slot,
    terms: &[(usize, f64)],
) {
    let (mut columns, mut rows) = (Vec::with_capacity(terms.len()), Vec::with_capacity(terms.len()));
    for &(id, coefficient) in terms {
        slot.value += coefficient * values[id];
        match places[id] {
            Place::Outside => {}
            Place::Row(row) => rows.push((row, coefficient)),
            Place::Column(column) => columns.push((column, coefficient)),
        }
    }
    dictionary.push_row(slot, &columns, &rows);
}

/// Appends a column of the LP at zero, given the places of the LP's rows. To hold a tight row's activity while the
/// column rises is to lower that activity in the LP without it.
pub(super) fn push_column(
    dictionary: &mut Dictionary,
    places: &[Place],
    slot: Slot,
    cost: f64,
    entries: &[(usize, f64)],
) {
    let (mut columns, mut rows) = (Vec::with_capacity(entries.len()), vec![(OBJECTIVE, cost), (GUIDE, cost)]);
    for &(row, value) in entries {
        match places[row] {
            Place::Row(row) => rows.push((row, value)),
            Place::Column(column) => columns.push((column, -value)),
            Place::Outside => unreachable!("a row never leaves the dictionary"),
        }
    }
    dictionary.push_column(slot, &columns, &rows);
}

impl Tableau {
    /// Makes the dictionary current and dual feasible. False if that took shifting the guiding costs.
    pub(super) fn prepare(&mut self, perturb: bool) -> bool {
        let columns = self.program.costs.len();
        if self.pending.is_none() {
            let outside = places(&self.dictionary, columns).into_iter().zip(&self.solution.values);
            let mut outside =
                outside.zip(&self.program.bounds).filter(|((place, _), _)| *place == Place::Outside);
            let may_park = Parking::suits(&self.program);
            if outside.any(|((_, &value), &bounds)| bounds != (value, value) && !(may_park && value == 0.0)) {
                self.outdate();
            }
        }
        let fresh = self.pending.take().map(|basis| self.rebuild(&basis)).is_some();
        for slot in self.dictionary.variables_mut() {
            let row = slot.id.checked_sub(columns).map(|row| &self.program.rows[row]);
            (slot.lower, slot.upper) =
                row.map_or_else(|| self.program.bounds[slot.id], |row| (row.lower, row.upper));
        }
        let feasible = self.settle(if fresh && perturb { self.perturbation() } else { 0.0 });
        self.read_values();

        let stays = |slot: &Slot| slot.id >= columns || slot.lower < slot.upper;
        let kept = self.dictionary.nonbasic.iter().filter(|slot| stays(slot)).count();
        if (kept as f64) < (1.0 - COMPACTION_SHARE) * self.dictionary.nonbasic.len() as f64 {
            self.keep_columns(stays);
        }
        feasible
    }

    pub(super) fn keep_columns(&mut self, stays: impl Fn(&Slot) -> bool) {
        let nonbasic = &self.dictionary.nonbasic;
        let kept: Vec<usize> = (0..nonbasic.len()).filter(|&column| stays(&nonbasic[column])).collect();
        self.spare.select(&self.dictionary, &kept);
        self.spare.pivots = self.dictionary.pivots;
        std::mem::swap(&mut self.dictionary, &mut self.spare);
    }

    fn perturbation(&self) -> f64 {
        let costs = &self.program.costs;
        tolerance::PERTURBATION * costs.iter().map(|cost| cost.abs()).sum::<f64>() / costs.len() as f64
    }

    /// Puts each non-basic variable on the bound that its reduced cost calls for, and raises that cost by
    /// about `perturbation`, which keeps a dual degenerate LP from stalling.
    fn settle(&mut self, perturbation: f64) -> bool {
        let mut feasible = true;
        for column in 0..self.dictionary.nonbasic.len() {
            let Slot { id, value, lower, upper } = self.dictionary.nonbasic[column];
            let cost = &mut self.dictionary.row_mut(GUIDE)[column];
            let wants_upper =
                if cost.abs() > tolerance::WRONG_SIGN { *cost < 0.0 } else { upper - value < value - lower };
            let (side, sign) = match (lower.is_finite(), upper.is_finite()) {
                (false, false) => (value, 0.0),
                (true, true) if wants_upper => (upper, -1.0),
                (false, true) => (upper, -1.0),
                (true, _) => (lower, 1.0),
            };
            // The golden ratio spreads the perturbations evenly.
            let spread = 1.0 + (id as f64 * 0.618_033_988_749_895).fract();
            let right = sign * (sign * *cost).max(0.0);
            feasible &= (right - *cost).abs() <= tolerance::WRONG_SIGN;
            *cost = right + sign * spread * perturbation;
            self.dictionary.shift(column, side);
        }
        feasible
    }

    /// Gauss–Jordan elimination on the tight rows; the slack ones are then combinations of those.
    fn rebuild(&mut self, basis: &Basis) {
        let is_basic = |id: usize| basis.columns.get(id) == Some(&BasisStatus::Basic);
        let start = |(&(lower, upper), &status): (&(f64, f64), &BasisStatus)| {
            let side = if status == BasisStatus::AtUpper { upper } else { lower };
            if side.is_finite() { side } else { 0f64.max(lower).min(upper) }
        };
        self.solution.values = self.program.bounds.iter().zip(&basis.columns).map(start).collect();
        let slots = self.program.bounds.iter().zip(&self.solution.values).enumerate();
        let slots = slots.map(|(id, (&(lower, upper), &value))| Slot { id, value, lower, upper });
        let (basic, others): (Vec<_>, Vec<_>) = slots.partition(|slot| is_basic(slot.id));
        let entering = basic.len();
        let parks = Parking::suits(&self.program);
        let others = others.into_iter().filter(|slot| slot.lower < slot.upper && !parks);
        self.dictionary.reset(basic.into_iter().chain(others));

        let objective: Vec<_> = self.program.costs.iter().copied().enumerate().collect();
        let places = places(&self.dictionary, objective.len());
        for _ in 0..2 {
            push_terms(&mut self.dictionary, &places, &self.solution.values, Slot::free(0.0), &objective);
        }
        let (slack, mut tight): (Vec<_>, Vec<_>) =
            (0..basis.rows.len()).partition(|&row| basis.rows[row] == BasisStatus::Basic);
        tight.sort_by_key(|&row| self.program.rows[row].entries.len());
        self.push_rows(tight.iter().copied());
        for (row, index) in (GUIDE + 1..).zip(tight) {
            let sizes = self.dictionary.row(row)[..entering].iter().map(|entry| entry.abs()).enumerate();
            let open = sizes.filter(|&(column, size)| {
                size > tolerance::PIVOT && is_basic(self.dictionary.nonbasic[column].id)
            });
            if let Some((column, _)) = open.max_by(|a, b| a.1.total_cmp(&b.1)) {
                let Slot { value, lower, upper, .. } = self.dictionary.basic[row];
                let side = if basis.rows[index] == BasisStatus::AtUpper { upper } else { lower };
                self.dictionary.pivot(row, column, if side.is_finite() { side } else { value });
            }
        }
        self.push_rows(slack.into_iter());
    }

    /// Adds the LP's last columns to the dictionary, as non-basic.
    pub(super) fn push_columns(&mut self, new: &[Column]) {
        let count = self.program.costs.len();
        let first = count - new.len();
        self.dictionary.variables_mut().filter(|slot| slot.id >= first).for_each(|slot| slot.id += new.len());
        let places = places(&self.dictionary, count + self.program.rows.len());
        self.dictionary.make_room(new.len());
        for (id, &Column { cost, lower, upper, ref entries }) in (first..).zip(new) {
            push_column(
                &mut self.dictionary,
                &places[count..],
                Slot { id, value: 0.0, lower, upper },
                cost,
                entries,
            );
        }
    }

    /// Adds rows of the LP to the dictionary, as basic.
    pub(super) fn push_rows(&mut self, rows: impl Iterator<Item = usize>) {
        self.read_values();
        let columns = self.program.costs.len();
        let places = places(&self.dictionary, columns);
        for index in rows {
            let row = &self.program.rows[index];
            let slot = Slot { id: columns + index, value: 0.0, lower: row.lower, upper: row.upper };
            push_terms(&mut self.dictionary, &places, &self.solution.values, slot, &row.entries);
        }
    }
}
