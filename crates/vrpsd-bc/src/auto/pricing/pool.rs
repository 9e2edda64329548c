//! An enumerated list of routes, which is priced by inspection.

use lp_backend::small::vectorised;

use crate::auto::master::Route;
use crate::auto::master::constraint::Stop;
use crate::auto::master::prices::Prices;

#[derive(Debug, Default)]
pub struct Pool {
    stops: Vec<Stop>,
    /// For each route: where its stops end, and its recourse.
    routes: Vec<(usize, f64)>,
}

impl Pool {
    pub fn push(&mut self, stops: &[Stop], recourse: f64) {
        self.stops.extend_from_slice(stops);
        self.routes.push((self.stops.len(), recourse));
    }

    pub fn len(&self) -> usize {
        self.routes.len()
    }

    /// The work of pricing it, in about the units of one label extension.
    pub fn work(&self) -> u64 {
        self.stops.len() as u64 / 3
    }

    fn get(&self, index: usize) -> (&[Stop], f64) {
        let start = index.checked_sub(1).map_or(0, |before| self.routes[before].0);
        (&self.stops[start..self.routes[index].0], self.routes[index].1)
    }

    pub fn route(&self, index: usize) -> Route {
        let (stops, recourse) = self.get(index);
        Route { stops: stops.into(), recourse }
    }

    pub fn part(&self, indices: impl Iterator<Item = usize>) -> Self {
        let mut pool = Self::default();
        indices.map(|index| self.get(index)).for_each(|(stops, recourse)| pool.push(stops, recourse));
        pool
    }

    pub fn filtered(&self, mut keep: impl FnMut(&[Stop], f64) -> bool) -> Self {
        self.part((0..self.len()).filter(|&index| keep(self.get(index).0, self.get(index).1)))
    }

    /// The reduced cost and index of each route that is below `threshold`.
    pub fn below(&self, prices: &Prices, threshold: f64) -> Vec<(f64, usize)> {
        let mut found = Vec::new();
        vectorised(
            #[inline(always)]
            || {
                for index in 0..self.len() {
                    let (stops, recourse) = self.get(index);
                    let cost = prices.reduced_cost(stops, recourse, threshold);
                    if cost < threshold {
                        found.push((cost, index));
                    }
                }
            },
        );
        found
    }
}
