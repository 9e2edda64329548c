//! Sparse columns that wait outside the dictionary, as in the revised simplex method.
//!
//! In a wide LP, most of a pivot's work is on columns that never enter. The dictionary's columns for
//! the rows are the inverse of the basis, so an entry of any other column is a short sum of theirs.

use super::dictionary::{Dictionary, GUIDE, OBJECTIVE, Slot, largest_pivot};
use super::program::Program;
use super::rebuild::{Place, places, push_column};
use super::tolerance;
use crate::sparse::{Lines, dot};

/// A sparse entry costs about as much as this many dense ones.
const SPARSE_COST: usize = 5;
/// With fewer rows, the whole tableau fits the cache.
pub const FEWEST_ROWS: usize = 64;
/// Between primal pivots, the dictionary keeps about this many columns, and recalls at most so many at a time.
const KEPT: usize = 200;
pub const RECALLED: usize = 64;
const PARKABLE: (f64, f64) = (0.0, f64::INFINITY);

/// The parked columns during one solve. They are at zero.
pub struct Parking {
    /// Every column of the LP, the shortest first: a loop over them then ends where the processor expects it to.
    columns: Lines,
    /// The LP's number of each of those, and the reverse.
    ids: Vec<usize>,
    positions: Vec<usize>,
    /// The reduced cost of each, which is infinite unless it is parked.
    costs: Vec<f64>,
    /// The entry of each in one row of the dictionary.
    entries: Vec<f64>,
    candidates: Vec<(usize, f64, f64)>,
}

impl Parking {
    /// Whether the columns of this LP may be parked.
    pub fn suits(program: &Program) -> bool {
        let (rows, columns) = (&program.rows, program.costs.len());
        rows.len() >= FEWEST_ROWS
            && program.bounds.iter().all(|&bounds| bounds == PARKABLE)
            && SPARSE_COST * rows.iter().map(|row| row.entries.len()).sum::<usize>() < rows.len() * columns
    }

    pub fn new(program: &Program, dictionary: &Dictionary) -> Self {
        let (rows, count) = (program.rows.iter().map(|row| row.entries.iter().copied()), program.costs.len());
        let (columns, places) = (rows.collect::<Lines>().transposed(count), places(dictionary, count));
        let (mut ids, mut positions): (Vec<_>, _) = ((0..count).collect(), vec![0; count]);
        ids.sort_by_key(|&id| columns.line(id).len());
        ids.iter().enumerate().for_each(|(at, &id)| positions[id] = at);
        Self {
            columns: ids.iter().map(|&id| columns.line(id).iter().copied()).collect(),
            costs: ids
                .iter()
                .map(|&id| if places[id] == Place::Outside { 0.0 } else { f64::INFINITY })
                .collect(),
            entries: vec![0.0; count],
            candidates: Vec::new(),
            ids,
            positions,
        }
    }

    /// The columns that are parked.
    pub fn parked(&self) -> impl Iterator<Item = usize> {
        self.ids.iter().zip(&self.costs).filter(|(_, cost)| cost.is_finite()).map(|(&id, _)| id)
    }

    /// Takes the reduced costs afresh from one of the dictionary's objectives.
    pub fn reprice(&mut self, program: &Program, dictionary: &Dictionary, objective: usize) -> Vec<Place> {
        let places = self.read_row(program, dictionary, objective);
        for ((cost, entry), &id) in self.costs.iter_mut().zip(&self.entries).zip(&self.ids) {
            *cost = if cost.is_finite() { program.costs[id] + entry } else { *cost };
        }
        places
    }

    /// Leaves in the dictionary only the best column for the dual ratio test, for `row` to move in `direction`.
    /// The reduced costs follow that pivot.
    pub fn offer(&mut self, program: &Program, dictionary: &mut Dictionary, row: usize, direction: f64) {
        self.park(dictionary, f64::NEG_INFINITY);
        let places = self.read_row(program, dictionary, row);
        let mut reach = f64::INFINITY;
        self.candidates.clear();
        for (at, (entry, &cost)) in self.entries.iter().zip(&self.costs).enumerate() {
            let size = direction * entry;
            // As one comparison, this is nearly always false. Half of the sizes are positive, in no pattern.
            let (over_least, within_reach) = (size - tolerance::PIVOT, reach * size - cost);
            if (if over_least < within_reach { over_least } else { within_reach }) > 0.0 {
                reach = reach.min((cost.max(0.0) + tolerance::DUAL) / size);
                self.candidates.push((at, size, cost.max(0.0)));
            }
        }
        dictionary.make_room(1);
        if let Some((at, _)) = largest_pivot(&self.candidates, reach) {
            self.push(program, dictionary, &places, at);
        }
        // A tight row's slack may be better still.
        if let Some(column) = dictionary.entering_column(row, direction) {
            let step = dictionary.row(GUIDE)[column] / dictionary.row(row)[column];
            self.costs.iter_mut().zip(&self.entries).for_each(|(cost, entry)| *cost -= step * entry);
        }
    }

    /// Brings back up to `count` of the cheapest columns, if they cost less than `limit`. Tells whether there were any.
    pub fn recall(
        &mut self,
        program: &Program,
        dictionary: &mut Dictionary,
        count: usize,
        limit: f64,
    ) -> bool {
        let places = self.reprice(program, dictionary, OBJECTIVE);
        let mut cheapest: Vec<_> = (0..self.ids.len()).filter(|&at| self.costs[at] < limit).collect();
        if cheapest.len() > count {
            cheapest.select_nth_unstable_by(count, |&a, &b| self.costs[a].total_cmp(&self.costs[b]));
            cheapest.truncate(count);
        }
        dictionary.make_room(cheapest.len());
        cheapest.iter().for_each(|&at| self.push(program, dictionary, &places, at));
        !cheapest.is_empty()
    }

    /// Parks all but the cheapest of the dictionary's columns, if it has many.
    pub fn thin(&mut self, dictionary: &mut Dictionary) {
        let columns = dictionary.nonbasic.iter().zip(dictionary.row(GUIDE));
        let mut costs: Vec<f64> =
            columns.filter(|(slot, _)| slot.id < self.ids.len()).map(|(_, &cost)| cost).collect();
        if costs.len() > 3 * KEPT / 2 {
            self.park(dictionary, costs.select_nth_unstable_by(KEPT, f64::total_cmp).1.max(0.0));
            dictionary.make_room(0);
        }
    }

    /// Parks the columns whose guiding cost is above `limit`.
    fn park(&mut self, dictionary: &mut Dictionary, limit: f64) {
        for column in (0..dictionary.nonbasic.len()).rev() {
            let (Slot { id, value, .. }, cost) = (dictionary.nonbasic[column], dictionary.row(GUIDE)[column]);
            if id < self.ids.len() && value == 0.0 && cost > limit {
                self.costs[self.positions[id]] = cost;
                dictionary.swap_remove_column(column);
            }
        }
    }

    fn push(&mut self, program: &Program, dictionary: &mut Dictionary, places: &[Place], at: usize) {
        let slot = Slot { id: self.ids[at], value: 0.0, lower: PARKABLE.0, upper: PARKABLE.1 };
        push_column(
            dictionary,
            &places[self.ids.len()..],
            slot,
            program.costs[slot.id],
            self.columns.line(at),
        );
        self.costs[at] = f64::INFINITY;
    }

    /// Finds what each column's coefficients add to a row of the dictionary.
    fn read_row(&mut self, program: &Program, dictionary: &Dictionary, row: usize) -> Vec<Place> {
        let places = places(dictionary, self.ids.len() + program.rows.len());
        let entries = dictionary.row(row);
        let factor = |&place: &Place| match place {
            Place::Column(column) => -entries[column],
            _ => f64::from(place == Place::Row(row)),
        };
        let factors: Vec<f64> = places[self.ids.len()..].iter().map(factor).collect();
        self.entries
            .iter_mut()
            .zip(self.columns.lines())
            .for_each(|(entry, column)| *entry = dot(column, &factors));
        places
    }
}
