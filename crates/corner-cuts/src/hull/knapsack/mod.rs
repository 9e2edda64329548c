//! One row of integer variables.
//!
//! A variable of negative weight is counted down from its upper bound. That covers an opening variable too: to
//! close the knapsack is to pack one item that fills it.

mod lifting;
mod recursion;

use lp_backend::sparse::{dense_dot, dot, merged, scatter};
use lp_backend::{Mip, Row};

use self::recursion::{Offer, pack};
use super::{Found, Goal, Hull, nonzeros};
use crate::Error;
use crate::numerics::bounds::Bounds;

/// A load may exceed the capacity by this share of it, as 0.1 + 0.2 exceeds 0.3.
const OVERLOAD: f64 = 1e-12;
/// Sums of whole numbers are exact well beyond this range of a variable.
const WIDEST_RANGE: f64 = 1e9;

/// A move of one variable away from its lightest value. A general integer has one for each binary digit.
#[derive(Clone, Copy, Debug)]
struct Item {
    variable: usize,
    step: f64,
    weight: f64,
}

#[derive(Debug)]
pub(crate) struct Knapsack {
    lightest: Vec<f64>,
    /// What the lightest point leaves.
    capacity: f64,
    items: Vec<Item>,
}

impl Knapsack {
    /// The knapsack of the longest row, if it implies all others, as it does x ≤ y for an opening variable y.
    pub fn recognise(set: &Mip) -> Option<Self> {
        let longest = set.rows().iter().max_by_key(|row| row.entries.len())?;
        let knapsack = Self::new(set, longest)?;
        let mut others = set.rows().iter().filter(|&row| !std::ptr::eq(row, longest));
        others.all(|row| knapsack.implies(row)).then_some(knapsack)
    }

    fn new(set: &Mip, row: &Row) -> Option<Self> {
        let (sign, side) = match (row.lower.is_finite(), row.upper.is_finite()) {
            (false, true) => (1.0, row.upper),
            (true, false) => (-1.0, -row.lower),
            _ => return None,
        };
        let mut weights = vec![0.0; set.columns().len()];
        scatter(&row.entries, sign, &mut weights);
        let (mut lightest, mut ranges) = (Vec::new(), Vec::new());
        for (variable, (column, &weight)) in set.columns().iter().zip(&weights).enumerate() {
            let Bounds { lower, upper } = Bounds::from((column.lower, column.upper)).whole();
            let start = if weight < 0.0 { upper } else { lower };
            if !set.is_integer(variable) || start.abs() > WIDEST_RANGE || lower > upper {
                return None;
            }
            lightest.push(start);
            ranges.push(upper - lower);
        }
        let size: f64 = weights.iter().zip(&lightest).map(|(weight, value)| (weight * value).abs()).sum();
        let capacity = side - dense_dot(&weights, &lightest) + OVERLOAD * (side.abs() + size);
        let mut items = Vec::new();
        for (variable, (weight, range)) in weights.into_iter().zip(ranges).enumerate() {
            let mut left = if weight == 0.0 { range } else { range.min((capacity / weight.abs()).floor()) };
            if left > WIDEST_RANGE {
                return None;
            }
            let (mut digit, way) = (1.0, if weight < 0.0 { -1.0 } else { 1.0 });
            while left > 0.0 {
                let count = left.min(digit);
                items.push(Item { variable, step: way * count, weight: weight.abs() * count });
                (left, digit) = (left - count, 2.0 * digit);
            }
        }
        Some(Self { lightest, capacity, items })
    }

    fn implies(&self, row: &Row) -> bool {
        let terms = merged(row.entries.iter().copied());
        [(1.0, row.lower), (-1.0, -row.upper)].into_iter().all(|(sign, side)| {
            let mut costs = vec![0.0; self.lightest.len()];
            scatter(&terms, sign, &mut costs);
            side.is_infinite() || self.cheapest(&costs, Goal::CHEAPEST).bound >= side - 1e-9
        })
    }

    fn cheapest(&self, costs: &[f64], goal: Goal) -> Found {
        if self.capacity < 0.0 {
            return Found::bounded(Vec::new(), f64::INFINITY);
        }
        let profit = |item: &Item| -costs[item.variable] * item.step;
        let mut useful: Vec<&Item> = self.items.iter().filter(|item| profit(item) > 0.0).collect();
        // An item that fits only alone, as closing does, would blunt the recursion's bounds.
        let least_weight = useful.iter().map(|item| item.weight).fold(f64::INFINITY, f64::min);
        let alone = useful.extract_if(.., |item| item.weight + least_weight > self.capacity);
        let base = dense_dot(costs, &self.lightest);
        let alone = alone
            .max_by(|a, b| profit(a).total_cmp(&profit(b)))
            .filter(|item| base - profit(item) < goal.ceiling);
        useful.sort_unstable_by(|a, b| (profit(b) / b.weight).total_cmp(&(profit(a) / a.weight)));
        let offers: Vec<Offer> =
            useful.iter().map(|item| Offer { weight: item.weight, profit: profit(item) }).collect();
        let (packings, most) =
            pack(&offers, self.capacity, alone.map_or(base - goal.ceiling, profit), goal.any);

        let point = |items: &mut dyn Iterator<Item = &Item>| {
            let mut y = self.lightest.clone();
            items.for_each(|item| y[item.variable] += item.step);
            nonzeros(y)
        };
        let mut points = Vec::from_iter(alone.map(|item| point(&mut [item].into_iter())));
        for packing in packings {
            points.push(point(
                &mut useful.iter().zip(packing).filter_map(|(&item, packed)| packed.then_some(item)),
            ));
        }
        points.retain(|point| dot(point, costs) < goal.ceiling);
        Found::bounded(points, base - most)
    }
}

impl Hull for Knapsack {
    fn search(&self, costs: &[f64], goal: Goal) -> Result<Found, Error> {
        Ok(self.cheapest(costs, goal))
    }

    fn as_knapsack(&self) -> Option<&Knapsack> {
        Some(self)
    }
}
