//! The lower bounds L₁ and L₂ on the recourse of a set, for a supermodular g.
//!
//! A path's recourse is least when it visits its customers by falling distance from the depot: the
//! dearest failures then get the smallest increments of g.

use rustc_hash::FxHashMap;
use vrpsd_model::{Instance, LoadGrid, least_totals};

/// L₂ is left at zero where its recursion would take more steps than this.
const MAX_STEPS: usize = 2_000_000;
/// The remembered bounds are forgotten when there are this many.
const MAX_REMEMBERED: usize = 200_000;

pub struct SetBounds<'a> {
    instance: &'a Instance,
    grid: Option<LoadGrid>,
    /// By weight, the expected failures of a set with the least variance that the weight allows.
    failures: Vec<f64>,
    remembered: FxHashMap<Vec<usize>, f64>,
}

impl<'a> SetBounds<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let grid = LoadGrid::exact(instance).map(|grid| grid.reduced());
        let grid = grid.filter(|grid| grid.capacity() <= MAX_STEPS.isqrt());
        let failures = grid.as_ref().map_or(Vec::new(), |grid| least_failures(instance, grid));
        Self { instance, grid, failures, remembered: FxHashMap::default() }
    }

    /// The least recourse of `set` when it is split into `vehicles` paths, the fewest that can carry it.
    pub fn get(&mut self, set: &[usize], vehicles: usize) -> f64 {
        let depth = |v: usize| self.instance.distance(0, v);
        let mut order = set.to_vec();
        order.sort_unstable_by(|&u, &v| depth(v).total_cmp(&depth(u)).then(u.cmp(&v)));
        if vehicles == 1 {
            return self.instance.recourse_cost(&order);
        }
        if let Some(&bound) = self.remembered.get(&order) {
            return bound;
        }
        if self.remembered.len() >= MAX_REMEMBERED {
            self.remembered.clear();
        }
        let bound = self.l2(&order, vehicles).unwrap_or(0.0);
        self.remembered.insert(order, bound);
        bound
    }

    /// Number the paths by their nearest customer. The j-th then avoids the j − 1 nearest of the
    /// set, and a knapsack recursion finds its least recourse for each load.
    fn l2(&self, order: &[usize], vehicles: usize) -> Option<f64> {
        let grid = self.grid.as_ref()?;
        let capacity = grid.capacity();
        let spare = (vehicles * capacity).checked_sub(order.iter().map(|&v| grid.weight(v)).sum())?;
        if order.len() * capacity + vehicles * spare * spare.min(capacity) > MAX_STEPS {
            return None;
        }
        let mut by_load = vec![f64::INFINITY; capacity + 1];
        by_load[0] = 0.0;
        // The least recourse of the paths so far, by the capacity that they leave unused.
        let mut by_spare = vec![f64::INFINITY; spare + 1];
        by_spare[0] = 0.0;
        for (index, &v) in order.iter().enumerate() {
            let (weight, trip) = (grid.weight(v), 2.0 * self.instance.distance(0, v));
            for load in (weight..=capacity).rev() {
                let cost =
                    by_load[load - weight] + trip * (self.failures[load] - self.failures[load - weight]);
                by_load[load] = by_load[load].min(cost);
            }
            if index + vehicles >= order.len() {
                for total in (0..=spare).rev() {
                    let splits =
                        (0..=total.min(capacity)).map(|own| by_spare[total - own] + by_load[capacity - own]);
                    by_spare[total] = splits.fold(f64::INFINITY, f64::min);
                }
            }
        }
        // An infinite bound means that the set cannot be packed, and then any finite one is valid.
        Some(by_spare[spare].max(0.0))
    }
}

/// In falling order, a path's recourse is a sum of g over its prefixes with no negative weight. A lower
/// bound on g therefore gives a lower bound on the recourse.
fn least_failures(instance: &Instance, grid: &LoadGrid) -> Vec<f64> {
    let variances = least_totals(instance, grid.weights(), grid.capacity(), |v| instance.variance(v));
    let failures = |(load, &variance): (usize, &f64)| {
        if variance.is_finite() { instance.expected_failures(grid.mean_load(load), variance) } else { 0.0 }
    };
    variances.iter().enumerate().map(failures).collect()
}
