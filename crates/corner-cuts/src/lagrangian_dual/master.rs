//! The Dantzig–Wolfe master: an LP in which some sets of variables are mixtures of their hulls' points.

use std::ops::Range;
use std::sync::Arc;

use lp_backend::sparse::{Lines, dot, merged};
use lp_backend::{Algorithm, Budget, Column, Engine, Lp, Row};
use rustc_hash::FxHashSet;

use crate::hull::{Hull, Nonzeros, fingerprint};
use crate::numerics::certified::{Solved, solve};
use crate::{Error, tolerance};

/// This many generators for each row outlive a purge.
const GENERATORS_PER_ROW: usize = 3;

/// Variables that must lie in a hull.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub columns: Vec<usize>,
    pub hull: Arc<dyn Hull>,
}

/// A point or a ray of a part.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Generator {
    pub part: usize,
    pub y: Nonzeros,
    pub is_point: bool,
}

impl Generator {
    fn key(&self) -> (usize, u64, bool) {
        (self.part, fingerprint(&self.y), self.is_point)
    }
}

pub(crate) struct Master {
    /// The columns are the direct variables, two tolls for each relaxed row, and the generators. The rows are the
    /// relaxed ones, and then one for each part, in which its points' weights sum to its share.
    pub(super) lp: Lp,
    pub(super) parts: Vec<Part>,
    pub(super) relaxed: usize,
    /// The variables that are not one part's alone.
    pub(super) direct: Vec<(usize, Column)>,
    /// The cost of each part's variables, and their entries in the relaxed rows.
    pub(super) images: Vec<(Vec<f64>, Lines)>,
    /// The cost of what was [taken](Self::take).
    pub(super) offset: f64,
    width: usize,
    generators: Vec<Generator>,
    known: FxHashSet<(usize, u64, bool)>,
}

impl Master {
    /// Relaxes `rows`. A variable of several parts stays in the master, with a further row for each of its copies.
    pub fn new(columns: &[Column], rows: &[Row], parts: &[Part], engine: Engine) -> Result<Self, Error> {
        let mut owners = vec![0; columns.len()];
        parts.iter().flat_map(|part| &part.columns).for_each(|&column| owners[column] += 1);
        let mut whole = columns.to_vec();
        for (index, row) in rows.iter().enumerate() {
            row.entries.iter().for_each(|&(column, value)| whole[column].entries.push((index, value)));
        }
        let mut sides: Vec<Row> = rows.iter().map(|row| Row::new(row.lower, row.upper, Vec::new())).collect();
        let mut images = vec![(Vec::new(), Lines::default()); parts.len()];
        for (part, (costs, entries)) in parts.iter().zip(&mut images) {
            for &column in &part.columns {
                if owners[column] == 1 {
                    costs.push(whole[column].cost);
                    entries.push(whole[column].entries.iter().copied());
                } else {
                    costs.push(0.0);
                    entries.push([(sides.len(), -1.0)]);
                    whole[column].entries.push((sides.len(), 1.0));
                    sides.push(Row::equal(0.0, Vec::new()));
                }
            }
        }
        let direct: Vec<_> =
            whole.into_iter().enumerate().filter(|&(column, _)| owners[column] != 1).collect();

        let mut lp = Lp::new(engine)?;
        lp.add_rows(&sides);
        lp.add_rows(&vec![Row::equal(1.0, Vec::new()); parts.len()]);
        lp.add_columns(&direct.iter().map(|(_, column)| column.clone()).collect::<Vec<_>>());
        let tolls = |row| [1.0, -1.0].map(|way| Column::non_negative(0.0, vec![(row, way)]));
        lp.add_columns(&(0..sides.len()).flat_map(tolls).collect::<Vec<_>>());
        let (width, relaxed, (offset, generators, known)) = (columns.len(), sides.len(), Default::default());
        Ok(Self { lp, parts: parts.to_vec(), relaxed, direct, images, offset, width, generators, known })
    }

    fn tolls(&self) -> Range<usize> {
        self.direct.len()..self.direct.len() + 2 * self.relaxed
    }

    /// Lets each row be missed at the tolls that hold its dual within `radius` of the `centre`.
    pub(super) fn set_tolls(&mut self, centre: &[f64], radius: f64) {
        let tolls = centre.iter().flat_map(|dual| [radius + dual, radius - dual]);
        self.tolls().zip(tolls).for_each(|(column, toll)| self.lp.set_cost(column, toll));
    }

    /// By how much the solution misses the rows, in all.
    pub(super) fn shortfall(&self) -> f64 {
        self.lp.values()[self.tolls()].iter().filter(|&&amount| amount > tolerance::PRIMAL).sum()
    }

    /// Returns its value, tolls included.
    pub(super) fn solve(&mut self, budget: &Budget) -> Result<f64, Error> {
        let before = self.lp.objective();
        loop {
            let Solved::Optimal = solve(&mut self.lp, Algorithm::Automatic, budget)? else {
                return Err(Error::Inexact("the Dantzig–Wolfe master has no optimum"));
            };
            // Without progress, the same generators could come and go for ever.
            if self.lp.objective() >= before || !self.purge() {
                return Ok(self.offset + self.lp.objective());
            }
        }
    }

    /// Drops the generators that are farthest from entering, if there are many.
    fn purge(&mut self) -> bool {
        let (first, kept) = (self.tolls().end, GENERATORS_PER_ROW * self.lp.row_count() + 100);
        if self.generators.len() < 2 * kept {
            return false;
        }
        let slacks = &self.lp.reduced_costs()[first..];
        let limit = slacks.to_vec().select_nth_unstable_by(kept, f64::total_cmp).1.max(1e-6);
        let leaving: Vec<usize> =
            (0..slacks.len()).filter(|&at| slacks[at] > limit).map(|at| first + at).collect();
        let mut leaves = slacks.iter().map(|&slack| slack > limit);
        for generator in self.generators.extract_if(.., |_| leaves.next() == Some(true)) {
            self.known.remove(&generator.key());
        }
        self.lp.delete_columns(&leaving);
        !leaving.is_empty()
    }

    /// The master's column of a generator.
    fn column(&self, Generator { part, y, is_point }: &Generator) -> Column {
        let (costs, entries) = &self.images[*part];
        let terms = y.iter().flat_map(|&(variable, amount)| {
            entries.line(variable).iter().map(move |&(row, value)| (row, amount * value))
        });
        Column::non_negative(
            dot(y, costs),
            merged(terms.chain(is_point.then_some((self.relaxed + part, 1.0)))),
        )
    }

    /// Adds the generators that are new and whose columns are `wanted`. False if there is none.
    pub(super) fn add(
        &mut self,
        generators: impl IntoIterator<Item = Generator>,
        wanted: impl Fn(&Column) -> bool,
    ) -> bool {
        let mut columns = Vec::new();
        for generator in generators {
            let column = self.column(&generator);
            if wanted(&column) && self.known.insert(generator.key()) {
                columns.push(column);
                self.generators.push(generator);
            }
        }
        self.lp.add_columns(&columns);
        !columns.is_empty()
    }

    /// How much of a part is not yet taken.
    pub(super) fn share(&self, part: usize) -> f64 {
        self.lp.row_bounds(self.relaxed + part).0
    }

    /// The generators in the master's solution, with their weights.
    pub fn weights(&self) -> impl Iterator<Item = (&Generator, f64)> {
        let weights = self.lp.values()[self.tolls().end..].iter().copied();
        self.generators.iter().zip(weights).filter(|&(_, weight)| weight > tolerance::PRIMAL)
    }

    /// The master's solution in the original variables.
    pub fn solution(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.width];
        for (Generator { part, y, .. }, weight) in self.weights() {
            y.iter().for_each(|&(variable, value)| x[self.parts[*part].columns[variable]] += weight * value);
        }
        self.direct.iter().zip(self.lp.values()).for_each(|((column, _), &value)| x[*column] = value);
        x
    }

    /// Takes the new bounds of the `changed` ones of `columns`. The parts that have one get a new `hull`, and their
    /// points outside the bounds get no weight. The parts' columns must be in rising order, and they have no rays.
    pub fn restrict(&mut self, columns: &[Column], changed: &[usize], hull: impl Fn(usize) -> Arc<dyn Hull>) {
        for (at, (index, column)) in self.direct.iter_mut().enumerate() {
            if changed.contains(index) {
                (column.lower, column.upper) = (columns[*index].lower, columns[*index].upper);
                self.lp.set_column_bounds(at, column.lower, column.upper);
            }
        }
        let has_changed =
            |part: &Part| changed.iter().any(|column| part.columns.binary_search(column).is_ok());
        let touched: Vec<usize> =
            (0..self.parts.len()).filter(|&part| has_changed(&self.parts[part])).collect();
        touched.iter().for_each(|&part| self.parts[part].hull = hull(part));
        let generators = (self.tolls().end..).zip(&self.generators);
        for (at, Generator { part, y, .. }) in generators.filter(|(_, point)| touched.contains(&point.part)) {
            let mut y = y.iter().peekable();
            let is_within = self.parts[*part].columns.iter().enumerate().all(|(variable, &column)| {
                let value = y.next_if(|entry| entry.0 == variable).map_or(0.0, |entry| entry.1);
                (columns[column].lower..=columns[column].upper).contains(&value)
            });
            self.lp.set_column_bounds(at, 0.0, if is_within { f64::INFINITY } else { 0.0 });
        }
    }

    /// Fixes `weight` of a point, so that the master decides only the rest. A negative weight gives it back.
    pub fn take(&mut self, generator: &Generator, weight: f64) {
        let column = self.column(generator);
        for &(row, value) in &column.entries {
            let shifted =
                |side: f64| Some(side - weight * value).filter(|side| side.abs() > 1e-9).unwrap_or(0.0);
            let (lower, upper) = self.lp.row_bounds(row);
            self.lp.set_row_bounds(row, shifted(lower), shifted(upper));
        }
        self.offset += weight * column.cost;
    }
}
