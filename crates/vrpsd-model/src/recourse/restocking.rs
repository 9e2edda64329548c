//! Optimal restocking, by the recursion of Yee and Golden (1980).

use super::RestockRule;
use super::units::{Counting, Masses, Units};
use crate::Instance;

/// A driver restocks only if that is better by this share, so that rounding does not decide ties.
const TIE: f64 = 1e-12;

/// The expected [surcharge](Instance::surcharge) of the rest of a route, for each load left.
///
/// Loads are whole numbers of [units](Self::unit), from 0 to [`levels`](Self::levels). With Aᵥ(q) the cost on
/// arriving at v with q units, and Lᵥ(q) that on leaving it for w:
///
/// - Lᵥ(q) = min(A_w(q), detour by the depot + A_w(full)), and 0 at the last stop;
/// - Aᵥ(q) = E\[trips · round trip + Lᵥ(q + trips · full − demand)\], with the fewest trips that meet the demand.
///
/// Nothing here assumes symmetry or the triangle inequality, so A need not fall as q rises. Demands are taken as
/// independent.
#[derive(Clone, Debug, PartialEq)]
pub struct Restocking {
    units: Units,
    demands: Vec<Masses>,
}

/// The cost L of leaving a stop with each load.
#[derive(Clone, Copy, Debug)]
pub struct Leaving<'a> {
    ahead: &'a [f64],
    direct: f64,
    restock: f64,
}

impl Leaving<'_> {
    /// The cost with this many units left.
    #[inline]
    pub fn at(&self, level: usize) -> f64 {
        let onward = self.direct + self.ahead[level];
        if onward < self.restock { onward } else { self.restock }
    }

    /// The least cost over all loads, given the least of the costs ahead.
    #[inline]
    pub fn least(&self, least_ahead: f64) -> f64 {
        (self.direct + least_ahead).min(self.restock)
    }
}

impl Restocking {
    pub(crate) fn new(instance: &Instance) -> Self {
        let units = Units::new(instance);
        Self { units, demands: (0..instance.vertex_count()).map(|v| units.masses(instance, v)).collect() }
    }

    /// The amount of demand that counts as one unit.
    pub fn unit(&self) -> f64 {
        self.units.load(1.0)
    }

    /// The units in a full vehicle.
    pub fn levels(&self) -> usize {
        self.units.levels
    }

    /// Whether the capacity and all demands are whole numbers of units. If not, a demand counts as the number just
    /// below or just above it, with the chances that keep its mean, and a negative one as 0.
    pub fn is_exact(&self) -> bool {
        self.units.counting == Counting::Exact
    }

    /// A sampled demand as the recursion counts it, given a uniform number in \[0, 1).
    pub(crate) fn counted(&self, demand: f64, uniform: f64) -> f64 {
        self.units.load((self.units.count(demand) + uniform).floor())
    }

    /// Leaving `v` for `next`, where arriving costs `ahead`. At the depot that is zero for every load.
    #[inline]
    pub fn leave<'a>(&self, instance: &Instance, v: usize, next: usize, ahead: &'a [f64]) -> Leaving<'a> {
        let [direct, by_depot] = instance.ways(v, next);
        Leaving { ahead, direct, restock: by_depot + ahead[self.levels()] }
    }

    /// The cost A of arriving at `v` with each load.
    pub fn arrive(&self, instance: &Instance, v: usize, leaving: &Leaving) -> Vec<f64> {
        let (levels, trip, demand) = (self.levels(), instance.round_trip(v), &self.demands[v]);
        // The cost for each balance q − demand, from the lowest that can occur.
        let short = demand.least + demand.masses.len() - 1;
        let mut balances = Vec::with_capacity(short + levels + 1);
        balances.extend((levels + 1..=short).rev().map(|lack| 2.0 * trip + leaving.at(2 * levels - lack)));
        balances.extend((1..=short.min(levels)).rev().map(|lack| trip + leaving.at(levels - lack)));
        balances.extend((0..=levels).map(|level| leaving.at(level)));
        convolve(&balances, &demand.masses, vec![trip * demand.whole_loads; levels + 1])
    }

    /// P(D + the demand of `v` ≥ x) for x from 0 to `levels`, given the same `tail` of an independent D.
    pub fn add_demand(&self, v: usize, tail: &[f64]) -> Vec<f64> {
        let demand = &self.demands[v];
        let certain = std::iter::repeat_n(1.0, demand.least + demand.masses.len() - 1);
        convolve(
            &certain.chain(tail.iter().copied()).collect::<Vec<_>>(),
            &demand.masses,
            vec![0.0; tail.len()],
        )
    }

    /// The surcharge of a route. Shows `visit` how each stop is left, the last first.
    pub(super) fn solve(&self, instance: &Instance, route: &[usize], mut visit: impl FnMut(&Leaving)) -> f64 {
        let (mut ahead, mut next) = (vec![0.0; self.levels() + 1], 0);
        for &v in route.iter().rev() {
            let leaving = self.leave(instance, v, next, &ahead);
            visit(&leaving);
            (ahead, next) = (self.arrive(instance, v, &leaving), v);
        }
        ahead[self.levels()]
    }

    pub(super) fn rule(&self, leaving: &Leaving) -> RestockRule {
        let pays = |ahead: &f64| leaving.restock < (1.0 - TIE) * (leaving.direct + ahead);
        let (mut threshold, mut further, mut level) = (0.0, Vec::new(), 0);
        for run in leaving.ahead.chunk_by(|a, b| pays(a) == pays(b)) {
            let loads = self.units.load(level as f64)..self.units.load((level + run.len()) as f64);
            match (pays(&run[0]), level) {
                (true, 0) => threshold = loads.end,
                (true, _) => further.push(loads),
                (false, _) => {}
            }
            level += run.len();
        }
        RestockRule::new(threshold, further)
    }
}

/// Adds Σₖ `masses[k] · values[x + masses.len() − 1 − k]` to each `sums[x]`.
fn convolve(values: &[f64], masses: &[f64], mut sums: Vec<f64>) -> Vec<f64> {
    let count = sums.len();
    let shifted = |k: usize| &values[masses.len() - 1 - k..][..count];
    // Four masses at a time save most of the loads and stores of the sums.
    let (fours, rest) = masses.as_chunks::<4>();
    for (k, [a, b, c, d]) in (0..).step_by(4).zip(fours) {
        let (first, second, third, fourth) = (shifted(k), shifted(k + 1), shifted(k + 2), shifted(k + 3));
        for (x, sum) in sums[..count].iter_mut().enumerate() {
            *sum += (a * first[x] + b * second[x]) + (c * third[x] + d * fourth[x]);
        }
    }
    for (k, mass) in (4 * fours.len()..).zip(rest) {
        sums.iter_mut().zip(shifted(k)).for_each(|(sum, value)| *sum += mass * value);
    }
    sums
}
