//! Sparse columns that wait outside the dictionary, as in the revised simplex method.
//!
//! In a wide LP on equations, most of a pivot's work is on columns that never enter. The dictionary's columns for
//! the rows are the inverse of the basis, so an entry of any other column is a short sum of theirs.

use super::dictionary::{Dictionary, GUIDE, OBJECTIVE, Slot, largest_pivot};
use super::program::Program;
use super::rebuild::{Place, places, push_column};
use super::tolerance;
use crate::sparse::Lines;

/// A sparse entry costs about as much as this many dense ones.
const SPARSE_COST: usize = 5;
/// With fewer rows, the whole tableau fits the cache.
pub const FEWEST_ROWS: usize = 64;
const PARKABLE: (f64, f64) = (0.0, f64::INFINITY);

/// The parked columns during one solve. They are at zero.
pub struct Parking {
    columns: Lines,
    pub parked: Vec<usize>,
    /// For each column of the LP, its entries in two rows of the dictionary.
    entries: Vec<[f64; 2]>,
    candidates: Vec<(usize, f64, f64)>,
}

impl Parking {
    /// Whether the columns of this LP may be parked.
    pub fn suits(program: &Program) -> bool {
        let (rows, columns) = (&program.rows, program.costs.len());
        rows.len() >= FEWEST_ROWS
            && rows.iter().all(|row| row.lower == row.upper)
            && program.bounds.iter().all(|&bounds| bounds == PARKABLE)
            && SPARSE_COST * rows.iter().map(|row| row.entries.len()).sum::<usize>() < rows.len() * columns
    }

    pub fn new(program: &Program, dictionary: &Dictionary) -> Self {
        let (rows, count) = (program.rows.iter().map(|row| row.entries.iter().copied()), program.costs.len());
        let places = places(dictionary, count);
        Self {
            columns: rows.collect::<Lines>().transposed(count),
            parked: (0..count).filter(|&id| places[id] == Place::Outside).collect(),
            entries: Vec::new(),
            candidates: Vec::new(),
        }
    }

    /// Parks every non-basic column of the LP.
    fn park(&mut self, program: &Program, dictionary: &mut Dictionary) {
        for column in (0..dictionary.nonbasic.len()).rev() {
            let Slot { id, value, .. } = dictionary.nonbasic[column];
            if id < program.costs.len() && value == 0.0 {
                dictionary.swap_remove_column(column);
                self.parked.push(id);
            }
        }
    }

    /// Leaves in the dictionary only the column that the dual ratio test would choose, for `row` to move in `direction`.
    pub fn offer(&mut self, program: &Program, dictionary: &mut Dictionary, row: usize, direction: f64) {
        self.park(program, dictionary);
        let places = self.price(program, dictionary, [row, GUIDE]);
        let mut reach = f64::INFINITY;
        self.candidates.clear();
        for (at, &id) in self.parked.iter().enumerate() {
            let (size, cost) = (direction * self.entries[id][0], self.entries[id][1].max(0.0));
            if (size > tolerance::PIVOT) & (cost <= reach * size) {
                reach = reach.min((cost + tolerance::DUAL) / size);
                self.candidates.push((at, size, cost));
            }
        }
        dictionary.make_room(1);
        if let Some((at, _)) = largest_pivot(&self.candidates, reach) {
            let id = self.parked.swap_remove(at);
            self.push(program, dictionary, &places, id);
        }
    }

    /// Brings back the columns that would lower the objective, and tells whether there were any.
    pub fn recall(&mut self, program: &Program, dictionary: &mut Dictionary) -> bool {
        let places = self.price(program, dictionary, [OBJECTIVE; 2]);
        let entries = &self.entries;
        let improving: Vec<_> = self.parked.extract_if(.., |id| entries[*id][1] < -tolerance::DUAL).collect();
        dictionary.make_room(improving.len());
        improving.iter().for_each(|&id| self.push(program, dictionary, &places, id));
        !improving.is_empty()
    }

    fn push(&self, program: &Program, dictionary: &mut Dictionary, places: &[Place], id: usize) {
        let (slot, rows) =
            (Slot { id, value: 0.0, lower: PARKABLE.0, upper: PARKABLE.1 }, &places[program.costs.len()..]);
        push_column(dictionary, rows, slot, program.costs[id], self.columns.line(id));
    }

    /// Finds each column's entries in two rows, of which the second is an objective.
    fn price(&mut self, program: &Program, dictionary: &Dictionary, rows: [usize; 2]) -> Vec<Place> {
        let count = program.costs.len();
        let places = places(dictionary, count + program.rows.len());
        self.entries.clear();
        self.entries.extend(program.costs.iter().map(|&cost| [0.0, cost]));
        for (row, &place) in program.rows.iter().zip(&places[count..]) {
            let factors = rows.map(|at| match place {
                Place::Column(column) => -dictionary.row(at)[column],
                _ => f64::from(place == Place::Row(at)),
            });
            if factors != [0.0; 2] {
                for &(id, value) in &row.entries {
                    let sums = &mut self.entries[id];
                    *sums = [sums[0] + factors[0] * value, sums[1] + factors[1] * value];
                }
            }
        }
        places
    }
}
