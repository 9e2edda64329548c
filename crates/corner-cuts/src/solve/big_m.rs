//! Coefficient tightening, for the rows that big-M constraints lead to.
//!
//! In a·z + r(x, θ) ≥ b with a huge a, a value of z that passes for zero satisfies the row, and the tree cannot
//! cut the point off. If r is never below m, then any a ≥ b − m says the same about integer z.

use lp_backend::{Algorithm, Budget, Column, Engine, Lp, Row};

use crate::Error;
use crate::numerics::certified::{Solved, solve};

/// A coefficient is huge if it is this many times what the row asks for.
const HUGE: f64 = 100.0;

pub(super) struct Tightener {
    /// The root's master, over which m is found.
    lp: Lp,
    /// The bounds of each integer column.
    integers: Vec<Option<(f64, f64)>>,
}

impl Tightener {
    pub fn new(columns: &[Column], integer: &[bool], rows: &[Row], engine: Engine) -> Result<Self, Error> {
        let mut lp = Lp::new(engine)?;
        lp.add_columns(columns);
        lp.add_rows(rows);
        let bounds = |(index, column): (usize, &Column)| {
            (integer.get(index) == Some(&true)).then_some((column.lower, column.upper))
        };
        Ok(Self { lp, integers: columns.iter().enumerate().map(bounds).collect() })
    }

    /// A row with the same integer solutions. Only one-sided rows change.
    pub fn tighten(&mut self, mut row: Row, budget: &Budget) -> Result<Row, Error> {
        if row.lower.is_infinite() {
            row = Row::at_least(
                -row.upper,
                row.entries.iter().map(|&(column, value)| (column, -value)).collect(),
            );
        }
        // The bound at which an integer column helps the row least, and what is left to cover there.
        let worst = |&(column, value): &(usize, f64)| {
            let (lower, upper) = self.integers[column]?;
            Some(if value > 0.0 { lower } else { upper }).filter(|bound| bound.is_finite())
        };
        let need =
            row.lower - row.entries.iter().filter_map(|entry| Some(entry.1 * worst(entry)?)).sum::<f64>();
        let threshold = HUGE * need.abs().min(row.lower.abs()).max(1.0);
        let (huge, mut rest): (Vec<_>, Vec<_>) =
            row.entries.iter().partition(|entry| entry.1.abs() > threshold && worst(entry).is_some());
        if huge.is_empty() || row.upper.is_finite() {
            return Ok(row);
        }

        (0..self.lp.column_count()).for_each(|column| self.lp.set_cost(column, 0.0));
        rest.iter().for_each(|&(column, value)| self.lp.set_cost(column, value));
        let Solved::Optimal = solve(&mut self.lp, Algorithm::Automatic, budget)? else { return Ok(row) };
        let huge: Vec<_> = huge.into_iter().filter_map(|entry| Some((entry, worst(&entry)?))).collect();
        let mut lower = row.lower - huge.iter().map(|((_, value), bound)| value * bound).sum::<f64>();
        // Doubling leaves room for any error in m.
        let enough = (2.0 * (lower - self.lp.objective())).max(1.0);
        for ((column, value), bound) in huge {
            let value = value.clamp(-enough, enough);
            lower += value * bound;
            rest.push((column, value));
        }
        Ok(Row::at_least(lower, rest))
    }
}
