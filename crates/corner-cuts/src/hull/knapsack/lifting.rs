//! Cuts from a few of a knapsack's variables, and their sequential lifting (Padberg, 1975).
//!
//! Unpacking never leaves the knapsack. So a cut of the face on which some items stay unpacked holds everywhere, and
//! each of those items can then be given the largest coefficient that keeps it valid.

use lp_backend::sparse::dense_dot;

use super::{Item, Knapsack};
use crate::tolerance;

/// Lifting gives up on a frontier this long, which takes fractional or huge weights.
const LONGEST_FRONTIER: usize = 1 << 16;

impl Knapsack {
    /// The variables that matter to `points`, in rising order: all but the single items that none of them packs.
    pub fn support(&self, points: &[&[f64]]) -> Vec<usize> {
        let is_packed =
            |at: usize| points.iter().any(|y| (y[at] - self.lightest[at]).abs() > tolerance::PRIMAL);
        let variables = self
            .items
            .chunk_by(|a, b| a.variable == b.variable)
            .map(|items| (items[0].variable, items.len()));
        let mut matters: Vec<bool> = (0..self.lightest.len()).map(is_packed).collect();
        variables.for_each(|(variable, items)| matters[variable] |= items > 1);
        (0..matters.len()).filter(|&variable| matters[variable]).collect()
    }

    /// The knapsack in the rising `variables` alone.
    pub fn face(&self, variables: &[usize]) -> Self {
        let renumbered =
            |item: &Item| Some(Item { variable: variables.binary_search(&item.variable).ok()?, ..*item });
        let lightest = variables.iter().map(|&variable| self.lightest[variable]).collect();
        Self { lightest, capacity: self.capacity, items: self.items.iter().filter_map(renumbered).collect() }
    }

    /// The normals of the cuts that `y` violates in which the heaviest item that it packs excludes another. For an
    /// opening variable, these are x ≤ y. One call finds what would take a round of separation for each.
    pub fn conflicts(&self, y: &[f64]) -> Vec<Vec<f64>> {
        let share = |item: &Item| item.step * (y[item.variable] - self.lightest[item.variable]);
        let singles = self.items.chunk_by(|a, b| a.variable == b.variable).filter(|items| items.len() == 1);
        let packed: Vec<&Item> = singles.map(|items| &items[0]).filter(|item| share(item) > 0.0).collect();
        let Some(heaviest) = packed.iter().max_by(|a, b| a.weight.total_cmp(&b.weight)) else {
            return Vec::new();
        };
        let clashes = |item: &&&Item| {
            item.variable != heaviest.variable
                && item.weight + heaviest.weight > self.capacity
                && share(item) + share(heaviest) > 1.001
        };
        let normal = |item: &&Item| {
            let mut normal = vec![0.0; y.len()];
            [item, heaviest].into_iter().for_each(|item| normal[item.variable] = -item.step);
            normal
        };
        packed.iter().filter(clashes).map(normal).collect()
    }

    /// Lifts the single items that `normal` leaves out, in rising order of `regrets`. Returns the least
    /// `normal`·y over the knapsack, unless that is too hard to prove.
    pub fn lift(&self, normal: &mut [f64], regrets: &[f64]) -> Option<f64> {
        let mut frontier =
            Frontier { packings: vec![(0.0, 0.0)], spare: Vec::new(), capacity: self.capacity };
        let mut absent = Vec::new();
        for items in self.items.chunk_by(|a, b| a.variable == b.variable) {
            match items {
                [item] if normal[item.variable] == 0.0 => absent.push(item),
                _ => items
                    .iter()
                    .try_for_each(|item| frontier.offer(item.weight, -normal[item.variable] * item.step))?,
            }
        }
        let most = frontier.best_within(self.capacity);
        absent.sort_by(|a, b| regrets[a.variable].total_cmp(&regrets[b.variable]));
        for item in absent {
            let profit = most - frontier.best_within(self.capacity - item.weight);
            if profit > tolerance::PRICING * most {
                normal[item.variable] = -profit * item.step;
                frontier.offer(item.weight, profit)?;
            }
        }
        Some(dense_dot(normal, &self.lightest) - frontier.best_within(self.capacity))
    }

    /// How much more than the cheapest point the cheapest one that packs each single item costs, or less.
    pub fn regrets(&self, costs: &[f64]) -> Vec<f64> {
        let mut frontier =
            Frontier { packings: vec![(0.0, 0.0)], spare: Vec::new(), capacity: self.capacity };
        let mut regrets = vec![0.0; costs.len()];
        if self
            .items
            .iter()
            .try_for_each(|item| frontier.offer(item.weight, -costs[item.variable] * item.step))
            .is_some()
        {
            for item in &self.items {
                let displaced =
                    frontier.best_within(self.capacity) - frontier.best_within(self.capacity - item.weight);
                regrets[item.variable] = costs[item.variable] * item.step + displaced;
            }
        }
        regrets
    }
}

/// The undominated packings, as weight and profit, both rising.
struct Frontier {
    packings: Vec<(f64, f64)>,
    spare: Vec<(f64, f64)>,
    capacity: f64,
}

impl Frontier {
    fn best_within(&self, room: f64) -> f64 {
        self.packings[self.packings.partition_point(|packing| packing.0 <= room).max(1) - 1].1
    }

    fn offer(&mut self, weight: f64, profit: f64) -> Option<()> {
        if profit > 0.0 {
            std::mem::swap(&mut self.packings, &mut self.spare);
            self.packings.clear();
            let with = self.spare.iter().map(|packing| (packing.0 + weight, packing.1 + profit));
            let (mut with, mut without) = (
                with.take_while(|packing| packing.0 <= self.capacity).peekable(),
                self.spare.iter().copied().peekable(),
            );
            while let Some(next) =
                with.next_if(|new| without.peek().is_none_or(|old| new.0 < old.0)).or_else(|| without.next())
            {
                if self.packings.last().is_none_or(|last| next.1 > last.1) {
                    self.packings.push(next);
                }
            }
        }
        (self.packings.len() <= LONGEST_FRONTIER).then_some(())
    }
}
