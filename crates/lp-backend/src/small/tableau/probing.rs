//! Strong branching on a sketch of the dictionary.
//!
//! A probe proves nothing and takes few pivots. So the sketch has single precision and only the cheap columns, and
//! a pivot leaves its table alone: it notes a change of rank one, which later pivots add to the one row and the one
//! column that they read.

use super::Tableau;
use super::aligned::Aligned;
use super::dictionary::{Dictionary, GUIDE};
use super::parking::Parking;
use super::rebuild::{Place, places};
use crate::Probe;
use crate::small::vectorised;
use crate::sparse::dot;

/// A few pivots seldom reach a column of high reduced cost, so the sketch keeps only this many.
const COLUMNS: usize = 192;
/// The sums that stay in registers at a time. Rows and columns are padded to a multiple of it.
const BLOCK: usize = 32;
/// Smaller entries may be rounding noise, and a variable with a smaller range is fixed.
const LEAST_PIVOT: f32 = 1e-4;
/// A row is feasible within this distance, squared, from its hyperplane.
const FEASIBLE: f32 = 1e-10;
/// The ratio test adds this share of the mean reduced cost to each, so that the larger pivot wins a near tie.
const TIE: f32 = 0.03;

impl Tableau {
    /// Estimates the rise of the optimum, up to `gap`, on both sides of each expression.
    pub(super) fn probe_sketch(&mut self, sums: &[&[(usize, f64)]], iterations: u32, gap: f64) -> Vec<Probe> {
        if !self.prepare(true) {
            return vec![Probe { down: 0.0, up: 0.0 }; sums.len()];
        }
        let Self { dictionary, sketch, solution, program, .. } = self;
        if Parking::suits(program) {
            Parking::new(program, dictionary).recall(program, dictionary, COLUMNS, f64::INFINITY);
        }
        let places = places(dictionary, program.costs.len());
        sketch.draw(dictionary);
        let probe = |&terms: &&[(usize, f64)]| {
            let value = dot(terms, &solution.values);
            let fraction = (value - value.floor()) as f32;
            let [down, up] = vectorised(
                #[inline(always)]
                || {
                    sketch.set_subject(terms, &places);
                    [
                        sketch.rise(f32::INFINITY, -fraction, iterations, gap as f32),
                        sketch.rise(fraction - 1.0, f32::INFINITY, iterations, gap as f32),
                    ]
                },
            )
            .map(|rise| f64::from(rise).max(0.0).min(gap));
            Probe { down, up }
        };
        sums.iter().map(probe).collect()
    }
}

/// What pivots change, apart from the table.
#[derive(Default)]
struct State {
    /// By row: how far its variable can fall and rise, and about the squared norm of the row.
    below: Vec<f32>,
    above: Vec<f32>,
    weights: Vec<f32>,
    /// By column: its reduced cost, and the signed move that takes its variable to the other bound.
    costs: Vec<f32>,
    moves: Vec<f32>,
}

#[derive(Default)]
pub struct Sketch {
    /// The dictionary's rows, with the expression that is probed in place of the objective.
    table: Aligned<f32>,
    /// Where each of the dictionary's columns is here.
    column_of: Vec<Option<usize>>,
    tie: f32,
    start: State,
    state: State,
    /// Each pivot has added the product of one of these columns and one of these rows to the table.
    pivot_columns: Aligned<f32>,
    pivot_rows: Aligned<f32>,
}

impl Sketch {
    fn draw(&mut self, dictionary: &Dictionary) {
        let (costs, slots) = (dictionary.row(GUIDE), &dictionary.nonbasic);
        let mut columns: Vec<usize> =
            (0..slots.len()).filter(|&at| slots[at].lower < slots[at].upper).collect();
        if columns.len() > COLUMNS {
            columns.select_nth_unstable_by(COLUMNS, |&a, &b| costs[a].abs().total_cmp(&costs[b].abs()));
            columns.truncate(COLUMNS);
        }
        let (height, width) =
            (dictionary.basic.len().next_multiple_of(BLOCK), columns.len().max(1).next_multiple_of(BLOCK));
        let padded = |values: &mut dyn Iterator<Item = f64>, count, padding| {
            values.map(|value| value as f32).chain(std::iter::repeat(padding)).take(count).collect::<Vec<_>>()
        };
        let moves = columns.iter().map(|&column| slots[column]).map(|slot| {
            if slot.value < slot.upper { slot.upper - slot.value } else { slot.lower - slot.value }
        });
        self.start = State {
            below: padded(
                &mut dictionary.basic.iter().map(|slot| slot.value - slot.lower),
                height,
                f32::INFINITY,
            ),
            above: padded(
                &mut dictionary.basic.iter().map(|slot| slot.upper - slot.value),
                height,
                f32::INFINITY,
            ),
            weights: vec![1.0; height],
            costs: padded(&mut columns.iter().map(|&column| costs[column]), width, 0.0),
            moves: padded(&mut { moves }, width, 0.0),
        };
        let mean_cost = self.start.costs.iter().map(|cost| cost.abs()).sum::<f32>() / width as f32;
        self.tie = (TIE * mean_cost).max(1e-12);
        self.column_of.splice(.., slots.iter().map(|_| None));
        columns.iter().enumerate().for_each(|(here, &column)| self.column_of[column] = Some(here));
        self.table.resize(0);
        self.table.resize(height * width);
        for row in GUIDE + 1..dictionary.basic.len() {
            let (source, entries) = (dictionary.row(row), &mut self.table[row * width..][..width]);
            entries.iter_mut().zip(&columns).for_each(|(entry, &column)| *entry = source[column] as f32);
            self.start.weights[row] = weight(entries);
        }
    }

    #[inline(always)]
    fn set_subject(&mut self, terms: &[(usize, f64)], places: &[Place]) {
        let width = self.start.costs.len();
        let (subject, others) = self.table.split_at_mut(width);
        subject.fill(0.0);
        for &(id, coefficient) in terms {
            match places[id] {
                Place::Row(row) => {
                    let entries = subject.iter_mut().zip(&others[(row - 1) * width..]);
                    entries.for_each(|(sum, entry)| *sum += coefficient as f32 * entry);
                }
                Place::Column(column) => {
                    self.column_of[column].into_iter().for_each(|at| subject[at] += coefficient as f32)
                }
                Place::Outside => {}
            }
        }
    }

    /// The gain of the dual simplex method once the subject has this room, or infinity if it is `gap` or more.
    #[inline(always)]
    fn rise(&mut self, room_below: f32, room_above: f32, iterations: u32, gap: f32) -> f32 {
        let Self { table, tie, start, state, pivot_columns, pivot_rows, .. } = self;
        let State { below, above, weights, costs, moves } = state;
        below.clone_from(&start.below);
        above.clone_from(&start.above);
        weights.clone_from(&start.weights);
        costs.clone_from(&start.costs);
        moves.clone_from(&start.moves);
        (below[0], above[0]) = (room_below, room_above);
        pivot_columns.resize(0);
        pivot_rows.resize(0);
        let (height, width, mut gain) = (below.len(), costs.len(), 0.0);
        for done in 0..iterations as usize {
            let slopes = below.iter().zip(&*above).zip(&*weights).map(|((&below, &above), weight)| {
                let room = if below < above { below } else { above };
                if room < 0.0 { room * room / weight } else { 0.0 }
            });
            let Some(r) = greatest(slopes, height, FEASIBLE) else { break };
            let shortfall = if below[r] < 0.0 { -below[r] } else { above[r] };

            pivot_rows.extend(table[r * width..][..width].iter().copied());
            let (earlier_rows, row) = pivot_rows.split_at_mut(done * width);
            add_lines(row, earlier_rows, pivot_columns.get(r..).unwrap_or_default(), height);
            let (sign, tie) = (shortfall.signum(), *tie);
            let merits = row.iter().zip(&*costs).zip(&*moves).map(|((entry, cost), &way)| {
                let (size, cost) = (sign * entry * 1f32.copysign(way), cost * 1f32.copysign(way));
                let merit = size / (tie + if cost > 0.0 { cost } else { 0.0 });
                if (size > LEAST_PIVOT) & (way.abs() > LEAST_PIVOT) { merit } else { 0.0 }
            });
            let Some(c) = greatest(merits, width, 0.0) else { return f32::INFINITY };
            let (pivot, step) = (row[c], shortfall / row[c]);
            gain += (step * costs[c]).max(0.0);
            if gain >= gap {
                return f32::INFINITY;
            }

            pivot_columns.extend(table.chunks_exact(width).map(|entries| entries[c]));
            let (earlier_columns, column) = pivot_columns.split_at_mut(done * height);
            add_lines(column, earlier_columns, earlier_rows.get(c..).unwrap_or_default(), width);
            let (range, way, reference) = (below[r] + above[r], moves[c], weight(row) / (pivot * pivot));
            for (((below, above), weight), entry) in
                below.iter_mut().zip(&mut *above).zip(&mut *weights).zip(&*column)
            {
                (*below, *above) = (*below + step * entry, *above - step * entry);
                // Devex weights (Harris, 1973): exact ones would need the whole table.
                let new = entry * entry * reference;
                *weight = if new > *weight { new } else { *weight };
            }
            (below[r], above[r], weights[r]) = (step - way.min(0.0), way.max(0.0) - step, reference);
            moves[c] = sign * range.max(0.0);

            column[r] += 1.0;
            row[c] -= 1.0;
            row.iter_mut().for_each(|entry| *entry *= -1.0 / pivot);
            let cost = costs[c];
            costs.iter_mut().zip(&*row).for_each(|(other, entry)| *other += cost * entry);
        }
        gain
    }
}

/// The position of the greatest of `count` values, if it is above `least`. No value may be negative.
#[inline(always)]
fn greatest(values: impl Iterator<Item = f32>, count: usize, least: f32) -> Option<usize> {
    // Such floats sort as their bits do. With the position in the lowest bits, the search is one vectorised maximum.
    let mask = count.next_power_of_two() as i32 - 1;
    let keys = values.enumerate().map(|(position, value)| value.to_bits() as i32 & !mask | position as i32);
    let best = keys.fold(0, i32::max);
    (f32::from_bits((best & !mask) as u32) > least).then_some((best & mask) as usize)
}

/// Adds to `sums` each of the `lines`, times every `stride`-th of the `factors`.
#[inline(always)]
fn add_lines(sums: &mut [f32], lines: &[f32], factors: &[f32], stride: usize) {
    let (blocks, lines) = (sums.as_chunks_mut::<BLOCK>().0, lines.as_chunks::<BLOCK>().0);
    let (count, length) = (lines.len() / blocks.len(), blocks.len());
    for (at, block) in blocks.iter_mut().enumerate() {
        let mut sum = *block;
        for index in 0..count {
            let (line, factor) = (&lines[index * length + at], factors[index * stride]);
            for lane in 0..BLOCK {
                sum[lane] += factor * line[lane];
            }
        }
        *block = sum;
    }
}

#[inline(always)]
fn weight(row: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for chunk in row.as_chunks::<8>().0 {
        sums = std::array::from_fn(|lane| sums[lane] + chunk[lane] * chunk[lane]);
    }
    1.0 + sums.iter().sum::<f32>()
}
